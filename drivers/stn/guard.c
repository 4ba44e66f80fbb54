// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps foreign pixels off the port, where they would be random CP, LOAD and
 * FRM pulses.
 *
 * A bridge's own check sees only mode sets, never a page flip, a cursor or a
 * gamma table, and DRM cannot lease an output to a client in the kernel. So
 * this check is put in front of the SoC driver's. It lets anyone switch our
 * output off, as compositors do with those that they do not use, and it does
 * not look at other outputs.
 */

#include <drm/drm_blend.h>

#include "guard.h"
#include "include/compat.h"

static bool kyo_guard_plane_ok(struct kyo_guard *guard, const struct drm_plane_state *p,
			       const struct drm_display_mode *mode)
{
	return kyo_frames_own(guard->frames, p->fb) &&
	       !p->src_x && !p->src_y && !p->crtc_x && !p->crtc_y &&
	       p->src_w == mode->hdisplay << 16 && p->src_h == mode->vdisplay << 16 &&
	       p->crtc_w == mode->hdisplay && p->crtc_h == mode->vdisplay &&
	       p->rotation == DRM_MODE_ROTATE_0 && p->alpha == DRM_BLEND_ALPHA_OPAQUE;
}

static bool kyo_guard_crtc_ok(struct kyo_guard *guard, struct drm_atomic_state *state,
			      const struct drm_crtc_state *new)
{
	const struct drm_display_mode *mode = READ_ONCE(guard->mode);
	struct drm_plane *plane = new->crtc->primary;

	if (!new->active ||
	    !(new->connector_mask & drm_connector_mask(guard->output->connector)))
		return true;

	/* The CRTC's lock, which this commit holds, also keeps its planes still. */
	return mode && drm_mode_equal(&new->mode, mode) &&
	       !new->gamma_lut && !new->degamma_lut && !new->ctm &&
	       new->plane_mask == drm_plane_mask(plane) &&
	       kyo_guard_plane_ok(guard, drm_atomic_get_new_plane_state(state, plane) ?:
				  plane->state, &new->mode);
}

static int kyo_guard_check(struct drm_device *soc, struct drm_atomic_state *state)
{
	struct kyo_guard *guard = container_of(soc->mode_config.funcs, struct kyo_guard, funcs);
	struct drm_crtc_state *new;
	struct drm_crtc *crtc;
	int i;

	for_each_new_crtc_in_state(state, crtc, new, i) {
		if (!kyo_guard_crtc_ok(guard, state, new)) {
			dev_warn_ratelimited(soc->dev, "%s carries STN signals, and takes no other picture\n",
					     guard->output->connector->name);
			return -EPERM;
		}
	}

	return guard->soc_funcs->atomic_check(soc, state);
}

int kyo_guard_install(struct kyo_guard *guard, const struct kyo_output *output,
		      const struct kyo_frames *frames)
{
	struct drm_mode_config *config = &output->soc->mode_config;

	if (!drm_drv_uses_atomic_modeset(output->soc) || !config->funcs->atomic_check)
		return -EOPNOTSUPP;
	if (config->funcs->atomic_check == kyo_guard_check)
		return -EBUSY;

	guard->output = output;
	guard->frames = frames;
	guard->funcs = *config->funcs;
	guard->funcs.atomic_check = kyo_guard_check;
	WRITE_ONCE(guard->soc_funcs, config->funcs);
	/* A commit that finds the new table must find it filled in. */
	smp_store_release(&config->funcs, &guard->funcs);

	return 0;
}

/* Only as the SoC's device is destroyed, when no commit can be under way. */
void kyo_guard_remove(struct kyo_guard *guard)
{
	if (guard->soc_funcs)
		guard->output->soc->mode_config.funcs = guard->soc_funcs;
	guard->soc_funcs = NULL;
}
