/* SPDX-License-Identifier: GPL-2.0-only */
/* When each step of the power order was on, and the rules between them. */

#ifndef POWER_H
#define POWER_H

#include "verdict.h"

#define MOST_SPELLS	4096
/* As a spell's start or end: it lies outside the capture. */
#define BEFORE		(-S64_MAX / 4)
#define AFTER		(S64_MAX / 4)

struct power {
	struct spell {
		s64 on, off;
	} spells[KYO_NUM_STEPS][MOST_SPELLS];
	unsigned int counts[KYO_NUM_STEPS];
	s64 start, end;
	/* The signals are known only by their edges: they may have been on for this much longer. */
	s64 pause;
	struct measure unpowered;	/* spells in which a signal is high without VDD */
};

void power_switch(struct power *p, const struct capture *capture, enum kyo_step step, bool on,
		  s64 ps);
void power_judge(const struct power *p, struct verdict *v, const struct kyo_waits *waits,
		 u32 rest_ms);

#endif
