/* SPDX-License-Identifier: GPL-2.0-only */
/* A commit that the kernel makes by itself. */

#ifndef KYO_COMMIT_H
#define KYO_COMMIT_H

#include "compat.h"

/* @build fills the state and commits it; it is called again after a deadlock. */
static inline int kyo_commit(struct drm_device *drm,
			     int (*build)(struct drm_atomic_state *state, void *context),
			     void *context)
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

#endif
