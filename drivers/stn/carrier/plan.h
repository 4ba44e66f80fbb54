/* SPDX-License-Identifier: GPL-2.0-only */
/* Which carrier to send, for the port's limits and its real clock. */

#ifndef KYO_STN_PLAN_H
#define KYO_STN_PLAN_H

#include "core/hunt.h"
#include "frames.h"

struct kyo_plan {
	struct kyo_port *port;
	struct kyo_carrier first;	/* for a port that makes the clock that it is asked for */

	/* From the open to the close. */
	struct kyo_port_limits limits;
	enum kyo_pixel_format format;
	struct kyo_frames frames;
	u32 first_hz;			/* what the port made of @first */
	bool hopeless;			/* on that clock, every carrier is too fast */

	/* The rest counts only while this is set. */
	bool measured;
	struct kyo_trial choice;
	struct kyo_frame_time frame;
};

int kyo_plan_init(struct kyo_plan *plan, struct kyo_port *port);
int kyo_plan_open(struct kyo_plan *plan);
int kyo_plan_settle(struct kyo_plan *plan);

#endif
