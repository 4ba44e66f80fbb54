// SPDX-License-Identifier: GPL-2.0-only
/*
 * vc4 gives a CRTC its channel when the CRTC is enabled, and never moves it. Nor
 * can one commit free a channel and give it away. So it takes three: the other
 * CRTC goes off, ours takes the channel, and the other comes back on the next.
 */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_uapi.h>

#include "evict.h"

struct kyo_eviction {
	struct drm_atomic_state *saved;	/* the whole device, before */
	struct drm_crtc *crtc;
	bool back;			/* the commit restores @crtc, and does not disable it */
};

static int kyo_evict_planes(struct drm_atomic_state *state, const struct kyo_eviction *e)
{
	struct drm_plane_state *saved, *new;
	struct drm_plane *plane;
	int i, ret;

	for_each_new_plane_in_state(e->saved, plane, saved, i) {
		if (saved->crtc != e->crtc)
			continue;

		new = drm_atomic_get_plane_state(state, plane);
		if (IS_ERR(new))
			return PTR_ERR(new);

		drm_atomic_set_fb_for_plane(new, e->back ? saved->fb : NULL);
		ret = drm_atomic_set_crtc_for_plane(new, e->back ? e->crtc : NULL);
		if (ret)
			return ret;
	}

	return 0;
}

static int kyo_evict_connectors(struct drm_atomic_state *state, const struct kyo_eviction *e)
{
	struct drm_connector_state *saved, *new;
	struct drm_connector *connector;
	int i, ret;

	for_each_new_connector_in_state(e->saved, connector, saved, i) {
		if (saved->crtc != e->crtc)
			continue;

		new = drm_atomic_get_connector_state(state, connector);
		if (IS_ERR(new))
			return PTR_ERR(new);

		ret = drm_atomic_set_crtc_for_connector(new, e->back ? e->crtc : NULL);
		if (ret)
			return ret;
	}

	return 0;
}

/* All that this does not touch stays in the states, such as a plane's place. */
static int kyo_evict_commit(struct drm_atomic_state *state, void *context)
{
	const struct kyo_eviction *e = context;
	struct drm_crtc_state *saved = drm_atomic_get_new_crtc_state(e->saved, e->crtc);
	struct drm_crtc_state *new = drm_atomic_get_crtc_state(state, e->crtc);
	int ret;

	if (IS_ERR(new))
		return PTR_ERR(new);

	new->active = e->back && saved->active;
	ret = drm_atomic_set_mode_prop_for_crtc(new, e->back ? saved->mode_blob : NULL);
	if (ret)
		return ret;

	ret = kyo_evict_planes(state, e);
	if (ret)
		return ret;

	ret = kyo_evict_connectors(state, e);
	if (ret)
		return ret;

	return drm_atomic_commit(state);
}

static int kyo_evict_one(struct drm_atomic_state *state, struct kyo_eviction *e,
			 kyo_build_fn *build, void *context)
{
	int ret, back_ret;

	e->back = false;
	ret = kyo_commit_next(state, kyo_evict_commit, e);
	if (ret)
		return ret;

	ret = kyo_commit_next(state, build, context);

	e->back = true;
	back_ret = kyo_commit_next(state, kyo_evict_commit, e);
	if (back_ret)
		dev_err(state->dev->dev, "cannot restore %s after it made way for the STN: %pe\n",
			e->crtc->name, ERR_PTR(back_ret));

	return ret;
}

/*
 * A kyo_build_fn that tries @build with each enabled CRTC out of the way in turn. It
 * holds all of the device's locks meanwhile, so that no client sees its CRTC off.
 */
int kyo_evict_others(struct drm_atomic_state *state, kyo_build_fn *build, void *context)
{
	struct kyo_eviction eviction;
	struct drm_crtc *crtc;
	int ret;

	ret = drm_modeset_lock_all_ctx(state->dev, state->acquire_ctx);
	if (ret)
		return ret;

	eviction.saved = drm_atomic_helper_duplicate_state(state->dev, state->acquire_ctx);
	if (IS_ERR(eviction.saved))
		return PTR_ERR(eviction.saved);

	ret = -EINVAL;
	drm_for_each_crtc(crtc, state->dev) {
		eviction.crtc = crtc;
		if (ret == -EINVAL && crtc->state->enable)
			ret = kyo_evict_one(state, &eviction, build, context);
	}
	drm_atomic_state_put(eviction.saved);

	return ret;
}
