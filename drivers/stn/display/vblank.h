/* SPDX-License-Identifier: GPL-2.0-only */
/* The frames that applications count. */

#ifndef KYO_STN_VBLANK_H
#define KYO_STN_VBLANK_H

#include <linux/hrtimer.h>

#include <drm/drm_crtc.h>

#include "core/panels.h"

struct kyo_beat {
	u32 count;
	ktime_t time;
};

struct kyo_vblank {
	struct drm_crtc *crtc;
	struct hrtimer timer;
	u32 mode_ns;

	/* Guards the rest. */
	spinlock_t lock;
	bool on;		/* DRM wants the frames reported; otherwise they are only counted */
	struct kyo_beat last;
	ktime_t due;		/* the time of the frame that the timer will report */
	u32 field_ns;
	u32 fields;		/* those of the port's frame that are yet to be reported */
};

int kyo_vblank_init(struct kyo_vblank *v, struct drm_crtc *crtc, const struct kyo_timing *timing);
void kyo_vblank_start(struct kyo_vblank *v);
void kyo_vblank_stop(struct kyo_vblank *v);
void kyo_vblank_enable(struct kyo_vblank *v);
void kyo_vblank_disable(struct kyo_vblank *v);
void kyo_vblank_frame(struct kyo_vblank *v, u32 frame_ns, u32 fields);
struct kyo_beat kyo_vblank_last(struct kyo_vblank *v);

#endif
