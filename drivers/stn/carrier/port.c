// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commits on the SoC's device. The client helpers will not do: they switch
 * every other output off, and give way to a DRM master.
 */

#include <drm/drm_atomic_uapi.h>
#include <drm/drm_blend.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_property.h>
#include <drm/drm_vblank.h>

#include "include/commit.h"
#include "port.h"
#include "stn/foreign.h"

#define KYO_FRAME_WAIT_MS	200

struct kyo_request {
	struct kyo_port *port;
	const struct drm_display_mode *mode;
	struct drm_framebuffer *fb;
	bool keep;	/* a CRTC that is stopped stays enabled */
	struct drm_crtc_commit *pending;
};

/* Without @fb, the plane goes off. */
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
 * Drops whatever a former user left on @crtc. It then runs with @fb; without, it is
 * enabled but not active; and without @mode it is free.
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
	if (ret || !fb)
		return ret;

	return kyo_set_plane(state, crtc->primary, crtc, fb);
}

static struct drm_crtc *kyo_free_crtc(struct drm_atomic_state *state, struct drm_encoder *encoder)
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

static int kyo_commit_start(struct drm_atomic_state *state, void *context)
{
	struct kyo_request *r = context;
	struct drm_connector_state *conn;
	struct drm_crtc *crtc;
	int ret;

	conn = drm_atomic_get_connector_state(state, r->port->connector);
	if (IS_ERR(conn))
		return PTR_ERR(conn);

	crtc = conn->crtc ?: kyo_free_crtc(state, r->port->encoder);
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
	return kyo_evict_others(state, kyo_commit_start, context);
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

/* It waits for no frame, so that the SoC's locks are free for most of the time. */
static int kyo_commit_flip(struct drm_atomic_state *state, void *context)
{
	struct kyo_request *r = context;
	struct drm_crtc *crtc = r->port->crtc;
	struct drm_crtc_state *s = drm_atomic_get_crtc_state(state, crtc);
	int ret;

	if (IS_ERR(s))
		return PTR_ERR(s);

	/* Switched off under us, and perhaps given to another output. */
	if (!s->active || !(s->connector_mask & drm_connector_mask(r->port->connector)))
		return -ENOLINK;

	ret = kyo_set_plane(state, crtc->primary, crtc, r->fb);
	if (ret)
		return ret;

	if (kyo_foreign_flips_like_a_cursor(crtc->primary)) {
		kyo_commit_without_event(state);
		return drm_atomic_commit(state);
	}

	ret = drm_atomic_nonblocking_commit(state);
	if (!ret && s->commit)
		r->pending = drm_crtc_commit_get(s->commit);

	return ret;
}

/* Takes out of somebody else's @state what would switch our @crtc off, or free it. */
int kyo_port_keep(const struct kyo_port *port, struct drm_atomic_state *state,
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

static int kyo_port_commit(struct kyo_request *r, kyo_build_fn *build)
{
	int ret;

	WRITE_ONCE(r->port->committer, current);
	ret = kyo_commit(r->port->soc, build, r);
	WRITE_ONCE(r->port->committer, NULL);

	return ret;
}

/*
 * Enables a CRTC, but leaves it inactive, on a SoC whose other outputs could otherwise
 * take what it needs. One that has done so already makes way, and comes back at once.
 */
int kyo_port_reserve(struct kyo_port *port, const struct drm_display_mode *mode)
{
	struct kyo_request request = { port, mode };
	int ret;

	if (port->claimed || !kyo_foreign_shares_channels(port->soc))
		return 0;

	ret = kyo_port_commit(&request, kyo_commit_start);
	/* Only once, or a failure with another cause would blink the monitor at each retry. */
	if (ret == -EINVAL && !port->evicted)
		ret = kyo_port_commit(&request, kyo_commit_evict);
	port->evicted = ret == -EINVAL;

	return ret;
}

/* False if @crtc's count of frames stays at @frame. */
static bool kyo_wait_for_frame(struct drm_crtc *crtc, u64 frame)
{
	return wait_event_timeout(*drm_crtc_vblank_waitqueue(crtc),
				  drm_crtc_vblank_count(crtc) != frame,
				  msecs_to_jiffies(KYO_FRAME_WAIT_MS));
}

/* Returns once @fb is on the port. A port that gives no frames is the supervisor's to judge. */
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
 * Returns once @fb is on the port; the caller keeps the frame interrupt on. -EBUSY is no
 * lasting failure: another commit was in the way, or no frame came.
 */
int kyo_port_flip(struct kyo_port *port, struct drm_framebuffer *fb)
{
	long patience = msecs_to_jiffies(KYO_FRAME_WAIT_MS);
	struct kyo_request r = { .port = port, .fb = fb };
	struct drm_crtc *crtc = port->crtc;
	u64 frame = drm_crtc_vblank_count(crtc);
	int ret = kyo_port_commit(&r, kyo_commit_flip);

	if (r.pending) {
		/* Until then the helpers read a state that our next commit would free. */
		if (!wait_for_completion_timeout(&r.pending->cleanup_done, patience))
			ret = -EBUSY;
		drm_crtc_commit_put(r.pending);
	}
	if ((!ret || ret == -EBUSY) && !kyo_wait_for_frame(crtc, frame))
		ret = -EBUSY;

	return ret;
}

/* A reserved CRTC stays so, unless it is to be released. */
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
 * Foreign pixels on the port would be random CP, LOAD and FRM pulses, in frames
 * whose pace the watchdog would find right. So nobody else may change what our
 * CRTC shows. Other outputs are not looked at.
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

	if (kyo_port_commit_is_ours(port))
		return 0;

	for_each_oldnew_crtc_in_state(state, crtc, old, new, i) {
		if (kyo_guard_keeps(port, crtc, old, new)) {
			ret = kyo_port_keep(port, state, crtc);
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

/* For the rest of the life of the SoC's device. */
int kyo_guard_install(struct kyo_port *port)
{
	return kyo_foreign_add_guard(port->soc, &kyo_guard_ops, port);
}
