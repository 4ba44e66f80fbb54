/* SPDX-License-Identifier: GPL-2.0-only */
/* Commits that the kernel makes by itself. */

#ifndef KYO_COMMIT_H
#define KYO_COMMIT_H

#include "compat.h"

/* A pending flip that has not finished in this time waits for a frame that will not come. */
#define KYO_FLIP_WAIT_MS	100

/* Fills the state and commits it. It is called again after a deadlock. */
typedef int kyo_build_fn(struct drm_atomic_state *state, void *context);

static inline int kyo_commit(struct drm_device *drm, kyo_build_fn *build, void *context)
{
	struct drm_atomic_state *state = drm_atomic_state_alloc(drm);
	struct drm_modeset_acquire_ctx ctx;
	int ret;

	if (!state)
		return -ENOMEM;

	drm_modeset_acquire_init(&ctx, 0);
	state->acquire_ctx = &ctx;
	while ((ret = build(state, context)) == -EDEADLK) {
		drm_atomic_state_clear(state);
		drm_modeset_backoff(&ctx);
	}
	drm_atomic_state_put(state);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);

	return ret;
}

/* From a kyo_build_fn: one more commit, under the locks that @first has taken. */
static inline int kyo_commit_next(struct drm_atomic_state *first, kyo_build_fn *build,
				  void *context)
{
	struct drm_atomic_state *state = drm_atomic_state_alloc(first->dev);
	int ret;

	if (!state)
		return -ENOMEM;

	state->acquire_ctx = first->acquire_ctx;
	ret = build(state, context);
	drm_atomic_state_put(state);

	return ret;
}

/*
 * Under @crtc's lock, before it is switched off. A flip on a stopped raster would
 * cost that commit 20 to 40 s of time-outs. A client's event stays with the driver.
 */
static inline void kyo_commit_unblock(struct drm_crtc *crtc)
{
	struct drm_crtc_commit *commit = crtc->state->commit;

	if (commit &&
	    !wait_for_completion_timeout(&commit->flip_done, msecs_to_jiffies(KYO_FLIP_WAIT_MS)))
		complete_all(&commit->flip_done);
}

/*
 * The helpers make no event for a cursor's commit, and do not wait for a frame. So it
 * does not hang on a stopped raster, nor overwrite the event that the driver still holds.
 */
static inline void kyo_commit_without_event(struct drm_atomic_state *state)
{
	state->legacy_cursor_update = true;
}

#endif
