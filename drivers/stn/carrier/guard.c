// SPDX-License-Identifier: GPL-2.0-only
/*
 * Foreign pixels on the port would be random CP, LOAD and FRM pulses, in frames
 * whose pace the watchdog would find right. So nobody else may change what our
 * CRTC shows. Other outputs are not looked at.
 */

#include "commit.h"
#include "guard.h"
#include "include/commit.h"
#include "stn/foreign.h"

static bool kyo_guard_unchanged(struct drm_atomic_state *state, const struct drm_crtc_state *old,
				const struct drm_crtc_state *new)
{
	struct drm_plane_state *unused;
	struct drm_plane *plane;
	int i;

	for_each_new_plane_in_state(state, plane, unused, i)
		if ((old->plane_mask | new->plane_mask) & drm_plane_mask(plane))
			return false;

	return old->active && old->connector_mask == new->connector_mask &&
	       drm_mode_equal(&old->mode, &new->mode) && !new->color_mgmt_changed;
}

/*
 * Compositors and the console switch off the CRTCs that they do not use. That gains
 * them nothing if no other output can have ours, so the panel need not blink for it.
 * We have released it before the SoC's own suspend, shutdown or unbind.
 */
static bool kyo_guard_keeps(const struct kyo_port *port, struct drm_crtc *crtc,
			    const struct drm_crtc_state *old, const struct drm_crtc_state *new)
{
	struct drm_encoder *encoder;

	if (!port->claimed || !(old->connector_mask & drm_connector_mask(port->connector)))
		return false;
	if (new->active || (new->enable && !old->active))
		return false;

	drm_for_each_encoder(encoder, crtc->dev)
		if (encoder != port->encoder && drm_encoder_crtc_ok(encoder, crtc))
			return false;

	return true;
}

static int kyo_guard_check(struct drm_atomic_state *state, void *context)
{
	const struct kyo_port *port = context;
	u32 ours = drm_connector_mask(port->connector);
	struct drm_crtc_state *old, *new;
	struct drm_crtc *crtc;
	int i, ret;

	for_each_oldnew_crtc_in_state(state, crtc, old, new, i) {
		bool foreign = !kyo_port_commit_is_ours(port);

		if (foreign && kyo_guard_keeps(port, crtc, old, new)) {
			ret = kyo_port_keep(port, state, crtc);
			if (ret)
				return ret;
		} else if (foreign && new->active && new->connector_mask & ours &&
			   !kyo_guard_unchanged(state, old, new)) {
			dev_warn_ratelimited(crtc->dev->dev, "%s carries STN signals, and takes no other picture\n",
					     port->connector->name);
			return -EPERM;
		}

		/*
		 * A flip of ours is nearly always pending. It would fail a commit that does
		 * not block with EBUSY; and a CRTC that is switched off under it would leave
		 * it waiting for a frame. The commit holds the CRTC's lock, so none can follow.
		 */
		if (old->commit && old->connector_mask & ours)
			wait_for_completion_timeout(&old->commit->cleanup_done,
						    msecs_to_jiffies(KYO_FLIP_WAIT_MS));
	}

	return 0;
}

/* For the rest of the life of the SoC's device. */
int kyo_guard_install(struct kyo_port *port)
{
	return kyo_foreign_add_check(port->soc, kyo_guard_check, port);
}
