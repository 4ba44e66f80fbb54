/* SPDX-License-Identifier: GPL-2.0-only */
/* Helpers for the atomic commits that both modules make on a display controller's DRM device. */

#ifndef KYO_COMMIT_H
#define KYO_COMMIT_H

#include "compat.h"

/* A flip that is still pending after this time is waiting for a vblank that will not come. */
#define KYO_FLIP_WAIT_MS	100

/*
 * Fills in @state and commits it. If it returns -EDEADLK, it is called again with an empty
 * state.
 */
typedef int kyo_build_fn(struct drm_atomic_state *state, void *context);

/* Runs @build with a new atomic state, and handles the backoff of the modeset locks. */
static inline int kyo_commit(struct drm_device *drm, kyo_build_fn *build, void *context)
{
	struct drm_atomic_state *state = drm_atomic_state_alloc(drm);
	struct drm_modeset_acquire_ctx ctx;
	int ret;

	if (!state)
		return -ENOMEM;

	drm_modeset_acquire_init(&ctx, 0);
	state->acquire_ctx = &ctx;
	for (;;) {
		ret = build(state, context);
		if (ret != -EDEADLK)
			break;

		drm_atomic_state_clear(state);
		drm_modeset_backoff(&ctx);
	}
	drm_atomic_state_put(state);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);

	return ret;
}

/* Makes a further commit from inside a kyo_build_fn, under the locks that @first holds. */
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
 * Call this before switching @crtc off. If the CRTC has hung with a flip pending, it marks the
 * flip as done, because the helpers would otherwise spend 20 to 40 s in timeouts. A client's
 * event for that flip stays with the driver.
 */
static inline void kyo_commit_unblock(struct drm_crtc *crtc)
{
	struct drm_crtc_commit *commit = crtc->state->commit;

	drm_modeset_lock_assert_held(&crtc->mutex);

	if (!commit)
		return;

	if (!wait_for_completion_timeout(&commit->flip_done, msecs_to_jiffies(KYO_FLIP_WAIT_MS)))
		complete_all(&commit->flip_done);
}

/*
 * Marks @state as a legacy cursor update, for which the helpers create no event and wait for
 * no vblank. The commit then neither hangs on a CRTC that has stopped scanning, nor overwrites
 * an event that the driver still holds.
 */
static inline void kyo_commit_without_event(struct drm_atomic_state *state)
{
	state->legacy_cursor_update = true;
}

#endif
