/* SPDX-License-Identifier: GPL-2.0-only */
/* Which carrier to send, for the port's limits and its real clock. */

#ifndef KYO_STN_PLAN_H
#define KYO_STN_PLAN_H

#include <linux/iosys-map.h>

#include <drm/drm_framebuffer.h>

#include "core/search.h"
#include "port.h"

/* What the port can send. */

void kyo_carrier_mode(const struct kyo_timing *timing, struct drm_display_mode *mode);
void kyo_port_add_limits(struct kyo_port *port, struct kyo_port_limits *limits);
bool kyo_port_accepts(const struct kyo_timing *timing, void *port);
u32 kyo_port_bus_format(const struct kyo_port *port);
int kyo_port_pixel_format(const struct kyo_port *port);

/* The carrier's buffers, one for each dither phase, and their encoder. */

struct kyo_frame {
	struct drm_framebuffer *fb;
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];	/* empty if the mapping is our own */
	struct kyo_target target;
};

struct kyo_frames {
	struct kyo_frame frame[KYO_MAX_PHASES];
	unsigned int phases;
	size_t bytes;
	struct drm_display_mode mode;
	struct kyo_encoder *coder;
	bool blank;	/* they are new, and show no picture yet */
};

int kyo_frames_load(struct kyo_frames *frames, struct kyo_port *port,
		    const struct kyo_carrier *carrier, enum kyo_pixel_format format);
void kyo_frames_free(struct kyo_frames *frames);

struct kyo_plan {
	struct kyo_port *port;
	struct kyo_carrier first;	/* for a port that makes the clock that it is asked for */

	/* From the open to the close. */
	struct kyo_port_limits limits;
	enum kyo_pixel_format format;
	struct kyo_frames frames;
	struct kyo_search search;		/* it has the carrier to send */
	u32 frame_ns;			/* that carrier's, once it has been measured */
};

int kyo_plan_init(struct kyo_plan *plan, struct kyo_port *port);
int kyo_plan_open(struct kyo_plan *plan);
int kyo_plan_load(struct kyo_plan *plan);
bool kyo_plan_review(struct kyo_plan *plan, const struct kyo_reading *reading);
bool kyo_plan_give_up(struct kyo_plan *plan);

#endif
