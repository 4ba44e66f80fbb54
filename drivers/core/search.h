/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the carrier for a port whose clock is known only by trying it. */

#ifndef KYO_CORE_SEARCH_H
#define KYO_CORE_SEARCH_H

#include "carrier.h"

struct kyo_trial {
	struct kyo_carrier carrier;
	struct kyo_clock real;
	/* The port has the clock that was asked for: if its frames are slow, no other helps. */
	bool obeyed;
	enum kyo_pace pace;
	struct kyo_rule why;
};

struct kyo_search {
	const struct kyo_glass *glass;
	const struct kyo_port_limits *port;
	struct kyo_carrier carrier;	/* the one to send next */
	struct kyo_trial best;		/* it may still be too slow or too fast */
	bool done;			/* @carrier is the best */
	bool asked_port;		/* the last step has asked which modes it accepts */

	u32 first_khz;
	u32 trials;
	u32 rates;			/* how many other rates have been asked for */
	bool refused;			/* a trial has failed, perhaps only for the moment */
	bool divided;			/* a whole division has been looked for */
	bool adapted;			/* @carrier was made for the last trial's real clock */
};

void kyo_search_begin(struct kyo_search *s, const struct kyo_glass *glass,
		      const struct kyo_port_limits *port, const struct kyo_carrier *first);
void kyo_search_step(struct kyo_search *s, const struct kyo_clock *real, bool obeyed);

#endif
