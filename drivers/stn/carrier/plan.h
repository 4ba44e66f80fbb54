/* SPDX-License-Identifier: GPL-2.0-only */
/* The plan: which carrier to send, and the frames that hold it. */

#ifndef KYO_STN_PLAN_H
#define KYO_STN_PLAN_H

#include <linux/iosys-map.h>

#include <drm/drm_framebuffer.h>

#include "core/search.h"
#include "port.h"

/* The carrier's framebuffer for one dither phase. */
struct kyo_frame {
	struct drm_framebuffer *fb;
	/* This is null if kyo_foreign_map_pages() has made the mapping. */
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
	struct kyo_target target;
};

struct kyo_frames {
	struct kyo_frame frame[KYO_MAX_PHASES];
	unsigned int phases;		/* how many frames are allocated */
	size_t bytes;			/* their total size */
	struct drm_display_mode mode;
	struct kyo_encoder *coder;
	bool blank;			/* the frames are new, and hold no picture yet */
};

/* No lock protects a plan or its frames. They belong to the pump: see struct kyo_pump. */
struct kyo_plan {
	struct kyo_port *port;
	struct kyo_carrier first;	/* the carrier for a port that makes any clock exactly */
	struct kyo_port_limits limits;

	/* These are valid from kyo_plan_open() to kyo_plan_close(). */
	enum kyo_pixel_format format;
	struct kyo_frames frames;
	struct kyo_search search;	/* search.carrier is the one to send */
	u32 frame_ns;			/* its frame time, once that has been measured */
};

void kyo_plan_init(struct kyo_plan *plan, struct kyo_port *port);
int kyo_plan_open(struct kyo_plan *plan);
void kyo_plan_close(struct kyo_plan *plan);
int kyo_plan_load(struct kyo_plan *plan);
bool kyo_plan_carrier_measured(struct kyo_plan *plan, const struct kyo_reading *reading);
bool kyo_plan_carrier_failed(struct kyo_plan *plan);

#endif
