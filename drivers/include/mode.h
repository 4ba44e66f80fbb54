/* SPDX-License-Identifier: GPL-2.0-only */
/* Converts between a struct kyo_timing and a DRM mode. */

#ifndef KYOCERA_MODE_H
#define KYOCERA_MODE_H

#include <drm/drm_modes.h>

#include "core/panels.h"

static inline void kyo_timing_to_mode(const struct kyo_timing *t, u32 flags,
				      struct drm_display_mode *mode)
{
	*mode = (struct drm_display_mode) {
		.clock = t->clock_hz / 1000,
		.hdisplay = t->hactive,
		.hsync_start = t->hactive + t->hfront_porch,
		.hsync_end = t->hactive + t->hfront_porch + t->hsync_len,
		.htotal = kyo_htotal(t),
		.vdisplay = t->vactive,
		.vsync_start = t->vactive + t->vfront_porch,
		.vsync_end = t->vactive + t->vfront_porch + t->vsync_len,
		.vtotal = kyo_vtotal(t),
		.flags = flags,
		.type = DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED,
	};
	drm_mode_set_name(mode);
}

static inline void kyo_mode_to_timing(const struct drm_display_mode *mode, struct kyo_timing *t)
{
	*t = (struct kyo_timing) {
		.clock_hz = min_t(u64, 1000ULL * mode->clock, U32_MAX),
		.hactive = mode->hdisplay,
		.hfront_porch = mode->hsync_start - mode->hdisplay,
		.hsync_len = mode->hsync_end - mode->hsync_start,
		.hback_porch = mode->htotal - mode->hsync_end,
		.vactive = mode->vdisplay,
		.vfront_porch = mode->vsync_start - mode->vdisplay,
		.vsync_len = mode->vsync_end - mode->vsync_start,
		.vback_porch = mode->vtotal - mode->vsync_end,
	};
}

#endif
