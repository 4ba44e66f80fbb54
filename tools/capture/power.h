/* SPDX-License-Identifier: GPL-2.0-only */
/* Records when each step of the power sequence was on, and checks their order and waits. */

#ifndef POWER_H
#define POWER_H

#include "verdict.h"

#define MOST_INTERVALS	4096

struct power {
	struct interval {
		s64 on, off;
		bool emergency;		/* it ends in an emergency stop */
	} intervals[KYO_NUM_STEPS][MOST_INTERVALS];
	unsigned int counts[KYO_NUM_STEPS];
	s64 start, end;
	s64 pause;	/* the longest that running signals may go without an edge */
	/*
	 * The signals and a PWM are seen only by their edges, so they may have been on this much
	 * longer at either end.
	 */
	s64 unseen[KYO_NUM_STEPS];
	struct measure unpowered;	/* intervals in which a signal is high without VDD */
};

void power_switch(struct power *p, const struct capture *capture, enum kyo_step step, bool on,
		  s64 ps);
void power_judge(struct power *p, struct verdict *v, const struct kyo_waits *waits, u32 rest_ms);

#endif
