// SPDX-License-Identifier: GPL-2.0-only
/* The KMS device that applications see: one CRTC, at the panel's real size. */

#include <linux/dma-fence.h>
#include <linux/sched/signal.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "buffer.h"
#include "include/mode.h"
#include "kms.h"
#include "stn/fourcc.h"

/* All three are alike: any format, anywhere, turned any way, but not scaled. */

static int kyo_plane_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc = NULL;

	if (new->crtc)
		crtc = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true, true);
}

static int kyo_plane_prepare(struct drm_plane *plane, struct drm_plane_state *new)
{
	if (!new->fb)
		return 0;

	return drm_gem_plane_helper_prepare_fb(plane, new) ?:
	       kyo_picture_reserve(to_kms(plane->dev)->picture, new) ?: kyo_buffer_pin(new->fb);
}

static void kyo_plane_clean_up(struct drm_plane *plane, struct drm_plane_state *old)
{
	if (old->fb)
		kyo_buffer_unpin(old->fb);
}

/* No update: a commit shows all its planes at once, so that no frame has half of it. */
static const struct drm_plane_helper_funcs kyo_plane_helpers = {
	.atomic_check = kyo_plane_check,
	.prepare_fb = kyo_plane_prepare,
	.cleanup_fb = kyo_plane_clean_up,
};

static const struct drm_plane_funcs kyo_plane_funcs = {
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static int kyo_plane_init(struct drm_device *drm, struct drm_plane *plane, enum drm_plane_type type)
{
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	u32 formats[KYO_NUM_FORMATS];
	int i, ret;

	for (i = 0; i < KYO_NUM_FORMATS; i++)
		formats[i] = kyo_fourcc(i);

	ret = drm_universal_plane_init(drm, plane, BIT(0), &kyo_plane_funcs, formats,
				       KYO_NUM_FORMATS, modifiers, type, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &kyo_plane_helpers);
	drm_plane_enable_fb_damage_clips(plane);

	return drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK) ?:
	       drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI)) ?:
	       drm_plane_create_zpos_immutable_property(plane, drm_plane_index(plane));
}

int kyo_planes_init(struct drm_device *drm, struct drm_plane planes[KYO_LAYERS])
{
	return kyo_plane_init(drm, &planes[0], DRM_PLANE_TYPE_PRIMARY) ?:
	       kyo_plane_init(drm, &planes[1], DRM_PLANE_TYPE_OVERLAY) ?:
	       kyo_plane_init(drm, &planes[2], DRM_PLANE_TYPE_CURSOR);
}

/*
 * DRM's own helper will not do. It waits for a fence for ever, with every later
 * commit behind it; and it lets a cursor move past a flip, but not come or go.
 */

/* Longer than GPU drivers give a job before they reset it. */
#define KYO_FENCE_MS		2000
#define KYO_FENCE_POLL_MS	20

/* What is not finished by then is shown as it is, and read again once it is. */
static void kyo_commit_wait_for_fences(struct kyo_kms *kms, struct drm_atomic_state *state)
{
	unsigned long deadline = jiffies + msecs_to_jiffies(KYO_FENCE_MS);
	struct drm_crtc_state *crtc = drm_atomic_get_new_crtc_state(state, &kms->crtc);
	struct drm_plane_state *new;
	struct drm_plane *plane;
	int i;

	if (!crtc || !crtc->active)
		return;

	/* A signal, which is also how a suspend starts, ends the wait as an error. */
	for_each_new_plane_in_state(state, plane, new, i)
		while (new->fence && time_before(jiffies, deadline) && !READ_ONCE(kms->going_off))
			if (dma_fence_wait_timeout(new->fence, true,
						   msecs_to_jiffies(KYO_FENCE_POLL_MS)))
				break;
}

static void kyo_commit_show(struct kyo_kms *kms, struct drm_atomic_state *state)
{
	struct drm_crtc_state *crtc = drm_atomic_get_new_crtc_state(state, &kms->crtc);
	struct drm_plane_state *old, *new;
	struct drm_plane *plane;
	int i;

	mutex_lock(&kms->picture->lock);
	for_each_oldnew_plane_in_state(state, plane, old, new, i)
		kyo_picture_set_plane(kms->picture, old, new);
	if (crtc && crtc->color_mgmt_changed)
		kyo_picture_set_gamma(kms->picture, crtc->gamma_lut);
	mutex_unlock(&kms->picture->lock);
}

static void kyo_commit_arm_event(struct kyo_kms *kms, struct drm_atomic_state *state)
{
	struct drm_crtc_state *crtc = drm_atomic_get_new_crtc_state(state, &kms->crtc);

	if (!crtc || !crtc->event)
		return;

	spin_lock_irq(&kms->drm.event_lock);
	if (crtc->active && !drm_crtc_vblank_get(&kms->crtc))
		drm_crtc_arm_vblank_event(&kms->crtc, crtc->event);
	else
		drm_crtc_send_vblank_event(&kms->crtc, crtc->event);
	crtc->event = NULL;
	spin_unlock_irq(&kms->drm.event_lock);
}

static void kyo_commit_work(struct work_struct *work)
{
	struct drm_atomic_state *state = container_of(work, struct drm_atomic_state, commit_work);
	struct drm_device *drm = state->dev;

	kyo_commit_wait_for_fences(to_kms(drm), state);
	drm_atomic_helper_wait_for_dependencies(state);

	drm_atomic_helper_commit_modeset_disables(drm, state);
	kyo_commit_show(to_kms(drm), state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	kyo_commit_arm_event(to_kms(drm), state);
	drm_atomic_helper_commit_hw_done(state);

	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
	drm_atomic_helper_commit_cleanup_done(state);
	drm_atomic_state_put(state);
}

/* In place, where a commit that is under way finds it too. @new gets the old buffer. */
static void kyo_commit_cursor_plane(struct kyo_kms *kms, struct drm_plane_state *new)
{
	struct drm_plane_state *now = new->plane->state;
	struct drm_crtc_state *crtc = kms->crtc.state;

	mutex_lock(&kms->picture->lock);
	kyo_picture_set_plane(kms->picture, NULL, new);
	swap(now->fb, new->fb);
	now->crtc = new->crtc;
	now->crtc_x = new->crtc_x;
	now->crtc_y = new->crtc_y;
	now->crtc_w = new->crtc_w;
	now->crtc_h = new->crtc_h;
	now->src_x = new->src_x;
	now->src_y = new->src_y;
	now->src_w = new->src_w;
	now->src_h = new->src_h;
	now->src = new->src;
	now->dst = new->dst;
	now->visible = new->visible;
	if (now->crtc)
		crtc->plane_mask |= drm_plane_mask(new->plane);
	else
		crtc->plane_mask &= ~drm_plane_mask(new->plane);
	mutex_unlock(&kms->picture->lock);
}

static int kyo_commit_cursor(struct kyo_kms *kms, struct drm_atomic_state *state)
{
	struct drm_crtc_state *now = kms->crtc.state;
	int ret = 0;

	/* It may pass a flip, but not a mode set. */
	if (drm_atomic_crtc_needs_modeset(now))
		ret = drm_crtc_commit_wait(now->commit);

	ret = ret ?: drm_atomic_helper_prepare_planes(&kms->drm, state);
	if (ret)
		return ret;

	kyo_commit_cursor_plane(kms, drm_atomic_get_new_plane_state(state, kms->crtc.cursor));
	drm_atomic_helper_unprepare_planes(&kms->drm, state);

	return 0;
}

static int kyo_commit_take_turn(struct drm_atomic_state *state, bool nonblock)
{
	int ret = drm_atomic_helper_setup_commit(state, nonblock) ?:
		  drm_atomic_helper_prepare_planes(state->dev, state);

	if (ret)
		return ret;

	ret = drm_atomic_helper_swap_state(state, true);
	if (ret)
		drm_atomic_helper_unprepare_planes(state->dev, state);

	return ret;
}

int kyo_display_commit(struct drm_device *drm, struct drm_atomic_state *state, bool nonblock)
{
	struct kyo_kms *kms = to_kms(drm);
	struct drm_crtc_state *crtc = drm_atomic_get_new_crtc_state(state, &kms->crtc);
	bool off = crtc && !crtc->active;
	int ret;

	if (state->legacy_cursor_update && crtc)
		return kyo_commit_cursor(kms, state);

	/* Under the CRTC's lock. */
	if (off)
		WRITE_ONCE(kms->going_off, true);
	ret = kyo_commit_take_turn(state, nonblock);
	if (off)
		WRITE_ONCE(kms->going_off, false);
	if (ret)
		return ret;

	drm_atomic_state_get(state);
	INIT_WORK(&state->commit_work, kyo_commit_work);
	if (nonblock)
		queue_work(system_long_wq, &state->commit_work);
	else
		kyo_commit_work(&state->commit_work);

	return 0;
}

#define KYO_MAX_FB_SIZE	4096

/* The carrier is made for the panel's mode, so any other would be a lie. */
static enum drm_mode_status kyo_crtc_mode_valid(struct drm_crtc *crtc,
						const struct drm_display_mode *mode)
{
	if (mode->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN))
		return MODE_PANEL;

	return drm_mode_match(mode, &to_kms(crtc->dev)->mode,
			      DRM_MODE_MATCH_TIMINGS | DRM_MODE_MATCH_CLOCK) ? MODE_OK : MODE_PANEL;
}

static int kyo_crtc_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	return new->gamma_lut && drm_color_lut_size(new->gamma_lut) != KYO_GAMMA_SIZE ? -EINVAL : 0;
}

static void kyo_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct kyo_kms *kms = to_kms(crtc->dev);

	kyo_vblank_start(&kms->vblank);
	kyo_pump_darken(kms->pump, KYO_DARK_BLANKED, false);
}

static void kyo_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct kyo_kms *kms = to_kms(crtc->dev);

	kyo_pump_darken(kms->pump, KYO_DARK_BLANKED, true);
	kyo_vblank_stop(&kms->vblank);
}

static int kyo_crtc_enable_vblank(struct drm_crtc *crtc)
{
	kyo_vblank_enable(&to_kms(crtc->dev)->vblank);

	return 0;
}

static void kyo_crtc_disable_vblank(struct drm_crtc *crtc)
{
	kyo_vblank_disable(&to_kms(crtc->dev)->vblank);
}

static u32 kyo_crtc_vblank_count(struct drm_crtc *crtc)
{
	return kyo_vblank_last(&to_kms(crtc->dev)->vblank).count;
}

static bool kyo_crtc_vblank_time(struct drm_crtc *crtc, int *max_error, ktime_t *time, bool in_irq)
{
	*time = kyo_vblank_last(&to_kms(crtc->dev)->vblank).time;

	return true;
}

static const struct drm_crtc_helper_funcs kyo_crtc_helpers = {
	.mode_valid = kyo_crtc_mode_valid,
	.atomic_check = kyo_crtc_check,
	.atomic_enable = kyo_crtc_enable,
	.atomic_disable = kyo_crtc_disable,
};

static const struct drm_crtc_funcs kyo_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = kyo_crtc_enable_vblank,
	.disable_vblank = kyo_crtc_disable_vblank,
	.get_vblank_counter = kyo_crtc_vblank_count,
	.get_vblank_timestamp = kyo_crtc_vblank_time,
};

static const struct drm_encoder_funcs kyo_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int kyo_connector_get_modes(struct drm_connector *connector)
{
	int count, idx;

	if (!drm_dev_enter(connector->dev, &idx))
		return 0;
	count = drm_panel_get_modes(&to_kms(connector->dev)->panel->base, connector);
	drm_dev_exit(idx);

	return count;
}

static enum drm_connector_status kyo_connector_detect(struct drm_connector *connector, bool force)
{
	return kyo_pump_connected(to_kms(connector->dev)->pump) ? connector_status_connected :
								  connector_status_disconnected;
}

static const struct drm_connector_helper_funcs kyo_connector_helpers = {
	.get_modes = kyo_connector_get_modes,
};

static const struct drm_connector_funcs kyo_connector_funcs = {
	.detect = kyo_connector_detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_funcs kyo_mode_config_funcs = {
	.fb_create = kyo_buffer_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = kyo_display_commit,
};

static int kyo_kms_init_crtc(struct kyo_kms *kms)
{
	int ret;

	ret = kyo_planes_init(&kms->drm, kms->planes) ?:
	      drm_crtc_init_with_planes(&kms->drm, &kms->crtc, &kms->planes[0],
					&kms->planes[KYO_LAYERS - 1], &kyo_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&kms->crtc, &kyo_crtc_helpers);
	drm_crtc_enable_color_mgmt(&kms->crtc, 0, false, KYO_GAMMA_SIZE);

	return drm_mode_crtc_set_gamma_size(&kms->crtc, KYO_GAMMA_SIZE);
}

static int kyo_kms_init_output(struct kyo_kms *kms)
{
	int ret;

	ret = drm_encoder_init(&kms->drm, &kms->encoder, &kyo_encoder_funcs,
			       DRM_MODE_ENCODER_DPI, NULL);
	if (ret)
		return ret;
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);

	ret = drm_connector_init(&kms->drm, &kms->connector, &kyo_connector_funcs,
				 DRM_MODE_CONNECTOR_DPI);
	if (ret)
		return ret;
	drm_connector_helper_add(&kms->connector, &kyo_connector_helpers);

	return drm_connector_set_orientation_from_panel(&kms->connector, &kms->panel->base) ?:
	       drm_connector_attach_encoder(&kms->connector, &kms->encoder);
}

/* A CRTC without planes shows black. With nobody left to give it one, it goes off. */
void kyo_kms_tidy(struct kyo_kms *kms)
{
	struct drm_device *drm = &kms->drm;
	struct drm_modeset_acquire_ctx ctx;
	int ret;

	if (atomic_read(&drm->open_count))
		return;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	if (kms->crtc.state->enable && !kms->crtc.state->plane_mask)
		ret = drm_atomic_helper_disable_all(drm, &ctx);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);
}

int kyo_kms_init(struct kyo_kms *kms, struct kyo_panel *panel, struct kyo_picture *picture,
		 struct kyo_pump *pump)
{
	struct drm_mode_config *config = &kms->drm.mode_config;
	int ret;

	kms->panel = panel;
	kms->picture = picture;
	kms->pump = pump;
	kyo_timing_to_mode(&panel->settings.timing, 0, &kms->mode);

	ret = drmm_mode_config_init(&kms->drm);
	if (ret)
		return ret;

	config->min_width = 1;
	config->min_height = 1;
	config->max_width = KYO_MAX_FB_SIZE;
	config->max_height = KYO_MAX_FB_SIZE;
	config->preferred_depth = 24;
	config->funcs = &kyo_mode_config_funcs;

	ret = kyo_kms_init_crtc(kms) ?: kyo_kms_init_output(kms) ?:
	      kyo_vblank_init(&kms->vblank, &kms->crtc, &panel->settings.timing);
	if (ret)
		return ret;

	drm_mode_config_reset(&kms->drm);

	return 0;
}
