/* SPDX-License-Identifier: GPL-2.0-only */
/* Has the SoC's other outputs make way for a commit of ours. */

#ifndef KYO_STN_EVICT_H
#define KYO_STN_EVICT_H

#include "include/commit.h"

int kyo_evict_others(struct drm_atomic_state *state, typeof(kyo_build_fn) *build, void *context);

#endif
