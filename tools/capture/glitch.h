/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A glitch is a pulse of one sample on a line that has hardly any such pulses. It may be real, or
 * noise on the probe, so a rule that only a glitch breaks neither passes nor fails.
 */

#ifndef GLITCH_H
#define GLITCH_H

#include "capture.h"

#define MOST_GLITCHES	3

struct glitches {
	/* For each channel. A count over MOST_GLITCHES means that such pulses are its habit. */
	u32 counts[MOST_CHANNELS];
	s64 ps[MOST_CHANNELS][MOST_GLITCHES];
	bool hide;		/* a first reading has found them, and this one leaves them out */
};

/* Records a pulse of one sample at @ps on @channels. Returns those that have made it a habit. */
u32 glitches_add(struct glitches *g, u32 channels, s64 ps);
/* Returns the channel of the glitch nearest to *@ps and stores its time there, or returns 0. */
u32 glitches_nearest(const struct glitches *g, s64 *ps);
/* Returns @changes if they have no glitch, or else a copy without it that lasts until next time. */
const struct change *glitches_hide(const struct glitches *g, const struct change *changes,
				   size_t count);

#endif
