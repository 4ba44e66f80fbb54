// SPDX-License-Identifier: GPL-2.0-only
/*
 * The port is the SoC's RGB output. The first half of this file makes the atomic commits that
 * start the carrier on one of the SoC's CRTCs, flip its frames and stop it. DRM's client
 * helpers cannot do that: they switch every other output off, and they give way to a DRM
 * master.
 *
 * The second half is the guard, which sees every commit on the SoC's device and keeps other
 * clients from changing what our CRTC shows. Their pixels would reach the panel as random CP,
 * LOAD and FRM pulses, and the panel's check of the frame rate would notice nothing. The guard
 * leaves the other outputs alone.
 */

#include <drm/drm_atomic_uapi.h>
#include <drm/drm_blend.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_property.h>
#include <drm/drm_vblank.h>

#include "include/commit.h"
#include "port.h"
#include "stn/foreign.h"

/* How long to wait for a vblank, or for a flip to finish. */
#define KYO_FRAME_WAIT_MS	200

/* The arguments of one commit. */
struct kyo_request {
	struct kyo_port *port;
	const struct drm_display_mode *mode;
	struct drm_framebuffer *fb;
	bool keep;				/* a stop leaves the CRTC enabled, but inactive */
	struct drm_crtc_commit *pending;	/* returns a flip that does not block */
};

/* Makes @plane show all of @fb on @crtc, or disables the plane if @fb is NULL. */
static int kyo_set_plane(struct drm_atomic_state *state, struct drm_plane *plane,
			 struct drm_crtc *crtc, struct drm_framebuffer *fb)
{
	struct drm_plane_state *p = drm_atomic_get_plane_state(state, plane);

	if (IS_ERR(p))
		return PTR_ERR(p);

	drm_atomic_set_fb_for_plane(p, fb);
	if (fb) {
		p->src_x = 0;
		p->src_y = 0;
		p->src_w = fb->width << 16;
		p->src_h = fb->height << 16;
		p->crtc_x = 0;
		p->crtc_y = 0;
		p->crtc_w = fb->width;
		p->crtc_h = fb->height;
		p->rotation = DRM_MODE_ROTATE_0;
		p->alpha = DRM_BLEND_ALPHA_OPAQUE;
	}

	return drm_atomic_set_crtc_for_plane(p, fb ? crtc : NULL);
}

/*
 * Sets up @crtc, and drops the planes and colour tables that a former user has left on it.
 * With @mode and @fb, the CRTC runs. With only @mode, it is enabled but not active. With
 * neither, it is disabled and free for other outputs.
 */
static int kyo_set_crtc(struct drm_atomic_state *state, struct drm_connector_state *conn,
			struct drm_crtc *crtc, const struct drm_display_mode *mode,
			struct drm_framebuffer *fb)
{
	struct drm_crtc_state *s = drm_atomic_get_crtc_state(state, crtc);
	struct drm_plane *plane;
	u64 planes;	/* Raspberry Pi's kernel has more than 32 */
	int ret;

	if (IS_ERR(s))
		return PTR_ERR(s);

	planes = s->plane_mask;
	drm_for_each_plane_mask(plane, crtc->dev, planes) {
		ret = kyo_set_plane(state, plane, crtc, NULL);
		if (ret)
			return ret;
	}

	s->color_mgmt_changed |= drm_property_replace_blob(&s->gamma_lut, NULL);
	s->color_mgmt_changed |= drm_property_replace_blob(&s->degamma_lut, NULL);
	s->color_mgmt_changed |= drm_property_replace_blob(&s->ctm, NULL);
	s->active = fb;

	ret = drm_atomic_set_mode_for_crtc(s, mode);
	if (ret)
		return ret;

	ret = drm_atomic_set_crtc_for_connector(conn, mode ? crtc : NULL);
	if (ret)
		return ret;

	if (!fb)
		return 0;

	return kyo_set_plane(state, crtc->primary, crtc, fb);
}

static struct drm_crtc *kyo_find_free_crtc(struct drm_atomic_state *state,
					   struct drm_encoder *encoder)
{
	struct drm_crtc *crtc;
	int ret;

	drm_for_each_crtc(crtc, state->dev) {
		if (!drm_encoder_crtc_ok(encoder, crtc))
			continue;
		ret = drm_modeset_lock(&crtc->mutex, state->acquire_ctx);
		if (ret)
			return ERR_PTR(ret);
		if (!crtc->state->enable)
			return crtc;
	}

	return ERR_PTR(-EBUSY);
}

/* Starts the carrier or, if the request has no framebuffer, only reserves the CRTC. */
static int kyo_commit_start(struct drm_atomic_state *state, void *context)
{
	struct kyo_request *r = context;
	struct drm_connector_state *conn;
	struct drm_crtc *crtc;
	int ret;

	conn = drm_atomic_get_connector_state(state, r->port->connector);
	if (IS_ERR(conn))
		return PTR_ERR(conn);

	crtc = conn->crtc;
	if (!crtc)
		crtc = kyo_find_free_crtc(state, r->port->encoder);
	if (IS_ERR(crtc))
		return PTR_ERR(crtc);

	kyo_foreign_set_bus_flags(r->port->connector);
	ret = kyo_set_crtc(state, conn, crtc, r->mode, r->fb);
	if (ret)
		return ret;

	kyo_commit_without_event(state);
	ret = drm_atomic_commit(state);
	if (ret)
		return ret;

	WRITE_ONCE(r->port->crtc, r->fb ? crtc : NULL);
	r->port->claimed = true;

	return 0;
}

static int kyo_commit_evict(struct drm_atomic_state *state, void *context)
{
	return kyo_foreign_evict(state, kyo_commit_start, context);
}

static int kyo_commit_stop(struct drm_atomic_state *state, void *context)
{
	struct kyo_request *r = context;
	const struct drm_display_mode *mode;
	struct drm_connector_state *conn;
	struct drm_crtc *crtc;
	int ret;

	conn = drm_atomic_get_connector_state(state, r->port->connector);
	if (IS_ERR(conn))
		return PTR_ERR(conn);

	crtc = conn->crtc;
	r->port->claimed = crtc && r->keep;
	if (!crtc)
		return 0;

	ret = drm_modeset_lock(&crtc->mutex, state->acquire_ctx);
	if (ret)
		return ret;

	kyo_commit_unblock(crtc);
	mode = r->keep ? &crtc->state->mode : NULL;
	ret = kyo_set_crtc(state, conn, crtc, mode, NULL);
	if (ret)
		return ret;

	return drm_atomic_commit(state);
}

/* This does not wait for a vblank, so that the SoC's locks are free for most of each frame. */
static int kyo_commit_flip(struct drm_atomic_state *state, void *context)
{
	struct kyo_request *r = context;
	struct drm_crtc *crtc = r->port->crtc;
	struct drm_crtc_state *s = drm_atomic_get_crtc_state(state, crtc);
	int ret;

	if (IS_ERR(s))
		return PTR_ERR(s);

	/* Another client has switched the CRTC off, and may have given it to another output. */
	if (!s->active || !(s->connector_mask & drm_connector_mask(r->port->connector)))
		return -ENOLINK;

	ret = kyo_set_plane(state, crtc->primary, crtc, r->fb);
	if (ret)
		return ret;

	if (kyo_foreign_needs_cursor_flips(crtc->primary)) {
		kyo_commit_without_event(state);
		return drm_atomic_commit(state);
	}

	ret = drm_atomic_nonblocking_commit(state);
	if (!ret && s->commit)
		r->pending = drm_crtc_commit_get(s->commit);

	return ret;
}

static int kyo_port_commit(struct kyo_request *r, kyo_build_fn *build)
{
	int ret;

	WRITE_ONCE(r->port->committer, current);
	ret = kyo_commit(r->port->soc, build, r);
	WRITE_ONCE(r->port->committer, NULL);

	return ret;
}

/*
 * Enables a CRTC but leaves it inactive, on a SoC whose other outputs could otherwise take a
 * resource that the CRTC needs. An output that has already taken it is switched off and on
 * again, which moves it to another.
 */
int kyo_port_reserve(struct kyo_port *port, const struct drm_display_mode *mode)
{
	struct kyo_request request = { port, mode };
	int ret;

	if (port->claimed || !kyo_foreign_shares_channels(port->soc))
		return 0;

	ret = kyo_port_commit(&request, kyo_commit_start);
	/*
	 * Evict only once. Otherwise a failure with another cause would make the monitor blink at
	 * each retry.
	 */
	if (ret == -EINVAL && !port->evicted)
		ret = kyo_port_commit(&request, kyo_commit_evict);
	port->evicted = ret == -EINVAL;

	return ret;
}

/* Waits for @crtc's vblank count to move on from @frame. Returns false on a timeout. */
static bool kyo_wait_for_frame(struct drm_crtc *crtc, u64 frame)
{
	return wait_event_timeout(*drm_crtc_vblank_waitqueue(crtc),
				  drm_crtc_vblank_count(crtc) != frame,
				  msecs_to_jiffies(KYO_FRAME_WAIT_MS));
}

/*
 * Sets @mode, and waits until @fb is being sent. A missing vblank is not an error here,
 * because the panel detects and reports that when it is enabled.
 */
int kyo_port_start(struct kyo_port *port, const struct drm_display_mode *mode,
		   struct drm_framebuffer *fb)
{
	int ret;

	ret = kyo_port_reserve(port, mode);
	if (ret)
		return ret;

	ret = kyo_port_commit(&(struct kyo_request) { port, mode, fb }, kyo_commit_start);
	if (ret)
		return ret;

	ret = drm_crtc_vblank_get(port->crtc);
	if (ret)
		return ret;

	kyo_wait_for_frame(port->crtc, drm_crtc_vblank_count(port->crtc));
	drm_crtc_vblank_put(port->crtc);

	return 0;
}

/*
 * Flips to @fb, and waits until it is being sent. The caller must hold a vblank reference.
 * -EBUSY means that another commit was in the way or that no vblank came, and the caller may
 * try again.
 */
int kyo_port_flip(struct kyo_port *port, struct drm_framebuffer *fb)
{
	long timeout = msecs_to_jiffies(KYO_FRAME_WAIT_MS);
	struct kyo_request r = { .port = port, .fb = fb };
	struct drm_crtc *crtc = port->crtc;
	u64 frame = drm_crtc_vblank_count(crtc);
	int ret;

	ret = kyo_port_commit(&r, kyo_commit_flip);
	if (r.pending) {
		/* Until cleanup_done, the helpers read a state that our next commit would free. */
		if (!wait_for_completion_timeout(&r.pending->cleanup_done, timeout))
			ret = -EBUSY;
		drm_crtc_commit_put(r.pending);
	}
	if (ret && ret != -EBUSY)
		return ret;

	if (!kyo_wait_for_frame(crtc, frame))
		return -EBUSY;

	return ret;
}

/* Stops the carrier. Where the CRTC needs reserving, it stays reserved unless @release is set. */
int kyo_port_stop(struct kyo_port *port, bool release)
{
	struct kyo_request request = { port };
	int ret;

	request.keep = !release && kyo_foreign_shares_channels(port->soc);
	if (!port->crtc && (request.keep || !port->claimed))
		return 0;

	ret = kyo_port_commit(&request, kyo_commit_stop);
	if (!ret)
		WRITE_ONCE(port->crtc, NULL);

	return ret;
}

/*
 * Returns true if @state leaves the planes, connectors, mode and colours of a running CRTC
 * alone.
 */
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
 * Returns true if another client's commit would switch our CRTC off, and that should be
 * ignored.
 *
 * Compositors and the console switch off the CRTCs that they do not use. If no other output
 * can use our CRTC, they gain nothing by that, so the panel need not blink. The SoC's own
 * suspend, shutdown and unbind are not affected, because we have released the CRTC by then.
 */
static bool kyo_guard_must_keep(const struct kyo_port *port, struct drm_crtc *crtc,
				const struct drm_crtc_state *old, const struct drm_crtc_state *new)
{
	struct drm_encoder *encoder;

	drm_modeset_lock_assert_held(&crtc->mutex);

	if (!port->claimed || !(old->connector_mask & drm_connector_mask(port->connector)))
		return false;
	if (new->active || (new->enable && !old->active))
		return false;

	drm_for_each_encoder(encoder, crtc->dev)
		if (encoder != port->encoder && drm_encoder_crtc_ok(encoder, crtc))
			return false;

	return true;
}

/* Rewrites another client's @state so that our @crtc keeps its mode, connector and frame. */
static int kyo_guard_keep_crtc(const struct kyo_port *port, struct drm_atomic_state *state,
			       struct drm_crtc *crtc)
{
	struct drm_connector_state *conn;
	struct drm_plane_state *plane;

	conn = drm_atomic_get_connector_state(state, port->connector);
	if (IS_ERR(conn))
		return PTR_ERR(conn);

	plane = drm_atomic_get_plane_state(state, crtc->primary);
	if (IS_ERR(plane))
		return PTR_ERR(plane);

	return kyo_set_crtc(state, conn, crtc, &crtc->state->mode, crtc->primary->state->fb);
}

static int kyo_guard_check(struct drm_atomic_state *state, void *context)
{
	const struct kyo_port *port = context;
	u32 ours = drm_connector_mask(port->connector);
	struct drm_crtc_state *old, *new;
	struct drm_crtc *crtc;
	int i, ret;

	if (kyo_port_commit_is_ours(port))
		return 0;

	for_each_oldnew_crtc_in_state(state, crtc, old, new, i) {
		if (kyo_guard_must_keep(port, crtc, old, new)) {
			ret = kyo_guard_keep_crtc(port, state, crtc);
			if (ret)
				return ret;
		} else if (new->active && new->connector_mask & ours &&
			   !kyo_guard_unchanged(state, old, new)) {
			dev_warn_ratelimited(crtc->dev->dev, "commit refused: %s carries an STN panel's signals, and cannot show another picture\n",
					     port->connector->name);
			return -EPERM;
		}
	}

	return 0;
}

/*
 * Lets a pending flip of ours finish before another commit on the same CRTC, and there nearly
 * always is one. It would make a non-blocking commit fail with -EBUSY, and if the CRTC were
 * switched off, the flip would be left waiting for a vblank. No new flip can start meanwhile,
 * because the commit holds the CRTC's lock.
 */
static void kyo_guard_wait_for_flip(struct drm_atomic_state *state, void *context)
{
	const struct kyo_port *port = context;
	struct drm_crtc_state *old;
	struct drm_crtc *crtc;
	int i;

	for_each_old_crtc_in_state(state, crtc, old, i) {
		drm_modeset_lock_assert_held(&crtc->mutex);

		if (old->commit && old->connector_mask & drm_connector_mask(port->connector))
			wait_for_completion_timeout(&old->commit->cleanup_done,
						    msecs_to_jiffies(KYO_FLIP_WAIT_MS));
	}
}

static const struct kyo_guard_ops kyo_guard_ops = {
	.check = kyo_guard_check,
	.before_commit = kyo_guard_wait_for_flip,
};

/* The guard stays installed for the rest of the life of the SoC's device. */
int kyo_port_install_guard(struct kyo_port *port)
{
	return kyo_foreign_add_guard(port->soc, &kyo_guard_ops, port);
}
