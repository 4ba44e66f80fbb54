/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Searches for the best carrier on a port whose real clock can only be found by trying it. The
 * caller sends @carrier, measures the clock, and passes the result to kyo_search_step(), until
 * @done is set.
 */

#ifndef KYO_CORE_SEARCH_H
#define KYO_CORE_SEARCH_H

#include "carrier.h"

/* A carrier that was sent, the clock that was measured, and the verdict on the two. */
struct kyo_trial {
	struct kyo_carrier carrier;
	struct kyo_clock real;
	/*
	 * The port has a clock at the requested rate. If its frames are too slow all the same,
	 * requesting another rate will not help.
	 */
	bool obeyed;
	enum kyo_pace pace;
	struct kyo_rule why;
};

struct kyo_search {
	const struct kyo_glass *glass;
	const struct kyo_port_limits *port;
	struct kyo_carrier carrier;	/* the one to send next */
	struct kyo_trial best;		/* the best so far, which may be too slow or too fast */
	bool done;			/* @carrier is the best */
	bool asked_port;		/* the last step asked the port which modes it accepts */

	u32 first_khz;			/* the clock of the first carrier */
	u32 trials;
	u32 rates;			/* how many other rates have been asked for */
	bool refused;			/* a carrier could not be sent, perhaps only temporarily */
	bool divided;			/* kyo_search_divide() has run */
	bool adapted;			/* @carrier was planned for the last measured clock */
};

void kyo_search_begin(struct kyo_search *s, const struct kyo_glass *glass,
		      const struct kyo_port_limits *port, const struct kyo_carrier *first);
void kyo_search_step(struct kyo_search *s, const struct kyo_clock *real, bool obeyed);

#endif
