/* SPDX-License-Identifier: GPL-2.0-only */
/* What applications last drew, as XRGB8888 in cached memory. */

#ifndef KYO_STN_PICTURE_H
#define KYO_STN_PICTURE_H

#include <drm/drm_crtc.h>

#include "frames.h"

struct kyo_picture {
	u32 width, height;
	/* Guards the rest. */
	struct mutex lock;
	u32 *pixels;
	/* For each phase, the rows that its buffer does not show yet. */
	unsigned long *stale[KYO_MAX_PHASES];
};

int kyo_picture_init(struct kyo_picture *picture, struct drm_device *drm, u32 width, u32 height);
void kyo_picture_invalidate(struct kyo_picture *picture);
void kyo_picture_update(struct kyo_picture *picture, struct drm_plane_state *old,
			struct drm_plane_state *new, const struct drm_crtc_state *crtc);
unsigned int kyo_picture_encode(struct kyo_picture *picture, const struct kyo_frames *frames,
				unsigned int phase);

#endif
