/* SPDX-License-Identifier: GPL-2.0-only */
/* Which carrier to send, for the port's limits and its real clock. */

#ifndef KYO_STN_PLAN_H
#define KYO_STN_PLAN_H

#include "core/search.h"
#include "frames.h"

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
