/* SPDX-License-Identifier: GPL-2.0-only */
/* The vblank counter and events of our own CRTC. */

#ifndef KYO_STN_VBLANK_H
#define KYO_STN_VBLANK_H

#include <linux/hrtimer.h>

#include <drm/drm_crtc.h>

#include "core/panels.h"

struct kyo_vblank_stamp {
	u32 count;
	ktime_t time;
};

struct kyo_vblank {
	/* These are constant after kyo_vblank_init(). */
	struct drm_crtc *crtc;
	u32 mode_ns;		/* the frame time of the panel's nominal mode */

	/* Protects the rest, and the starting of @timer. The SoC's vblank interrupt takes it. */
	spinlock_t lock;
	struct hrtimer timer;
	bool on;		/* DRM wants vblanks reported; otherwise they are only counted */
	struct kyo_vblank_stamp last;
	ktime_t due;		/* the timestamp of the vblank that @timer will report */
	u32 field_ns;		/* the real time between two vblanks */
	u32 fields;		/* how many fields of the carrier's frame are yet to be reported */
};

int kyo_vblank_init(struct kyo_vblank *v, struct drm_crtc *crtc, const struct kyo_timing *timing);
void kyo_vblank_start(struct kyo_vblank *v);
void kyo_vblank_stop(struct kyo_vblank *v);
void kyo_vblank_enable(struct kyo_vblank *v);
void kyo_vblank_disable(struct kyo_vblank *v);
void kyo_vblank_frame(struct kyo_vblank *v, u32 frame_ns, u32 fields);
struct kyo_vblank_stamp kyo_vblank_last(struct kyo_vblank *v);

#endif
