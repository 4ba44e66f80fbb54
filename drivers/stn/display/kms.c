// SPDX-License-Identifier: GPL-2.0-only
/* The KMS device that applications see: one CRTC, at the panel's real size. */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "buffer.h"
#include "commit.h"
#include "include/mode.h"
#include "kms.h"
#include "planes.h"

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
	kyo_timing_to_mode(&panel->timing, 0, &kms->mode);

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
	      kyo_vblank_init(&kms->vblank, &kms->crtc, &panel->timing);
	if (ret)
		return ret;

	drm_mode_config_reset(&kms->drm);

	return 0;
}
