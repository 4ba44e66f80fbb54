// SPDX-License-Identifier: GPL-2.0-only
/*
 * The KMS device that applications see: three planes, one CRTC and one connector, at the
 * panel's real size. The primary, overlay and cursor planes are alike. Each takes any format,
 * position, rotation and reflection, but none scales. A commit programs no hardware. It only
 * tells picture.c where the planes are and what has changed in them.
 *
 * The device has its own atomic_commit, for two reasons. drm_atomic_helper_commit() waits for
 * a fence without a time limit, with every later commit behind it, even one that switches the
 * panel off. And the helper's asynchronous path lets the cursor move while a flip is pending,
 * but not appear or disappear.
 */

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

#define KYO_MAX_FB_SIZE		4096
/* How long a commit waits for its fences: longer than GPU drivers give a job before a reset. */
#define KYO_FENCE_MS		2000
#define KYO_FENCE_POLL_MS	20

static struct kyo_kms *to_kms(struct drm_device *drm)
{
	return container_of(drm, struct kyo_kms, drm);
}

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
	int ret;

	if (!new->fb)
		return 0;

	ret = drm_gem_plane_helper_prepare_fb(plane, new);
	if (ret)
		return ret;

	ret = kyo_picture_reserve(to_kms(plane->dev)->picture, new);
	if (ret)
		return ret;

	return kyo_buffer_pin(new->fb);
}

static void kyo_plane_cleanup(struct drm_plane *plane, struct drm_plane_state *old)
{
	if (old->fb)
		kyo_buffer_unpin(old->fb);
}

/*
 * There is no atomic_update. kyo_commit_planes() updates all planes under one lock, so that no
 * frame shows half of a commit.
 */
static const struct drm_plane_helper_funcs kyo_plane_helpers = {
	.atomic_check = kyo_plane_check,
	.prepare_fb = kyo_plane_prepare,
	.cleanup_fb = kyo_plane_cleanup,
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

	ret = drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						 DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK);
	if (ret)
		return ret;

	ret = drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI));
	if (ret)
		return ret;

	return drm_plane_create_zpos_immutable_property(plane, drm_plane_index(plane));
}

static void kyo_commit_wait_for_fence(struct kyo_kms *kms, struct dma_fence *fence,
				      unsigned long deadline)
{
	long ret;

	while (time_before(jiffies, deadline) && !READ_ONCE(kms->going_off)) {
		/* A signal also ends the wait, and the freezer's is how a suspend begins. */
		ret = dma_fence_wait_timeout(fence, true, msecs_to_jiffies(KYO_FENCE_POLL_MS));
		if (ret)
			return;
	}
}

/*
 * Waits a limited time for the planes' fences. A framebuffer that is not finished by then is shown
 * as it is, and the picture reads it again once its fence has signalled.
 */
static void kyo_commit_wait_for_fences(struct kyo_kms *kms, struct drm_atomic_state *state)
{
	unsigned long deadline = jiffies + msecs_to_jiffies(KYO_FENCE_MS);
	struct drm_crtc_state *crtc = drm_atomic_get_new_crtc_state(state, &kms->crtc);
	struct drm_plane_state *new;
	struct drm_plane *plane;
	int i;

	if (!crtc || !crtc->active)
		return;

	for_each_new_plane_in_state(state, plane, new, i)
		if (new->fence)
			kyo_commit_wait_for_fence(kms, new->fence, deadline);
}

static void kyo_commit_planes(struct kyo_kms *kms, struct drm_atomic_state *state)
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
	bool has_vblank = false;

	if (!crtc || !crtc->event)
		return;

	spin_lock_irq(&kms->drm.event_lock);
	if (crtc->active)
		has_vblank = drm_crtc_vblank_get(&kms->crtc) == 0;
	if (has_vblank)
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
	kyo_commit_planes(to_kms(drm), state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	kyo_commit_arm_event(to_kms(drm), state);
	drm_atomic_helper_commit_hw_done(state);

	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
	drm_atomic_helper_commit_cleanup_done(state);
	drm_atomic_state_put(state);
}

/*
 * Updates the cursor plane's current state in place, so that a commit that is under way sees
 * the change too. @new is left with the old framebuffer, for the caller to clean up.
 */
static void kyo_commit_cursor_plane(struct kyo_kms *kms, struct drm_plane_state *new)
{
	struct drm_plane_state *now = new->plane->state;
	struct drm_crtc_state *crtc = kms->crtc.state;

	drm_modeset_lock_assert_held(&new->plane->mutex);
	drm_modeset_lock_assert_held(&kms->crtc.mutex);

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

/* Commits a legacy cursor update. It overtakes a pending flip, but waits for a mode set. */
static int kyo_commit_cursor(struct kyo_kms *kms, struct drm_atomic_state *state)
{
	struct drm_crtc_state *now = kms->crtc.state;
	int ret;

	if (drm_atomic_crtc_needs_modeset(now)) {
		ret = drm_crtc_commit_wait(now->commit);
		if (ret)
			return ret;
	}

	ret = drm_atomic_helper_prepare_planes(&kms->drm, state);
	if (ret)
		return ret;

	kyo_commit_cursor_plane(kms, drm_atomic_get_new_plane_state(state, kms->crtc.cursor));
	drm_atomic_helper_unprepare_planes(&kms->drm, state);

	return 0;
}

/* Waits until earlier commits have updated the picture, and makes @state the current state. */
static int kyo_commit_swap_state(struct drm_atomic_state *state, bool nonblock)
{
	int ret;

	ret = drm_atomic_helper_setup_commit(state, nonblock);
	if (ret)
		return ret;

	ret = drm_atomic_helper_prepare_planes(state->dev, state);
	if (ret)
		return ret;

	ret = drm_atomic_helper_swap_state(state, true);
	if (ret)
		drm_atomic_helper_unprepare_planes(state->dev, state);

	return ret;
}

static int kyo_atomic_commit(struct drm_device *drm, struct drm_atomic_state *state, bool nonblock)
{
	struct kyo_kms *kms = to_kms(drm);
	struct drm_crtc_state *crtc = drm_atomic_get_new_crtc_state(state, &kms->crtc);
	bool off = crtc && !crtc->active;
	int ret;

	if (state->legacy_cursor_update && crtc)
		return kyo_commit_cursor(kms, state);

	if (off) {
		drm_modeset_lock_assert_held(&kms->crtc.mutex);
		WRITE_ONCE(kms->going_off, true);
	}
	ret = kyo_commit_swap_state(state, nonblock);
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

/* The carrier is computed for the panel's mode, so no other mode would really be sent. */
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

	if (new->gamma_lut && drm_color_lut_size(new->gamma_lut) != KYO_GAMMA_SIZE)
		return -EINVAL;

	return 0;
}

static void kyo_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct kyo_kms *kms = to_kms(crtc->dev);

	kyo_vblank_start(&kms->vblank);
	kyo_pump_set_blanked(kms->pump, false);
}

static void kyo_crtc_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct kyo_kms *kms = to_kms(crtc->dev);

	kyo_pump_set_blanked(kms->pump, true);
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
	.atomic_commit = kyo_atomic_commit,
};

static int kyo_kms_init_crtc(struct kyo_kms *kms)
{
	static const enum drm_plane_type types[KYO_LAYERS] = {
		DRM_PLANE_TYPE_PRIMARY, DRM_PLANE_TYPE_OVERLAY, DRM_PLANE_TYPE_CURSOR
	};
	int i, ret;

	for (i = 0; i < KYO_LAYERS; i++) {
		ret = kyo_plane_init(&kms->drm, &kms->planes[i], types[i]);
		if (ret)
			return ret;
	}

	ret = drm_crtc_init_with_planes(&kms->drm, &kms->crtc, &kms->planes[0],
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

	ret = drm_connector_set_orientation_from_panel(&kms->connector, &kms->panel->base);
	if (ret)
		return ret;

	return drm_connector_attach_encoder(&kms->connector, &kms->encoder);
}

/*
 * Switches the CRTC off if it has no planes and the last program has closed the device. It
 * would otherwise stay on and show black.
 */
void kyo_kms_disable_if_unused(struct kyo_kms *kms)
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

	ret = kyo_kms_init_crtc(kms);
	if (ret)
		return ret;

	ret = kyo_kms_init_output(kms);
	if (ret)
		return ret;

	ret = kyo_vblank_init(&kms->vblank, &kms->crtc, &panel->settings.timing);
	if (ret)
		return ret;

	drm_mode_config_reset(&kms->drm);

	return 0;
}
