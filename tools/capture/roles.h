/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds an STN's control lines by what they do. */

#ifndef ROLES_H
#define ROLES_H

#include "probes.h"

struct roles {
	u32 data;		/* the channels that are left, and move */
	u32 cps;		/* in a row */
	u32 rows, loads;	/* in a frame: with CP pulses, and in all */
	/* How many LOADs after FRM's the first row after a pause comes; negative with no pause. */
	int first_row;
	double frame_hz, cp_hz;
};

/* Fills in CP, LOAD, FRM and M where @probes has none yet. It ends the program if it cannot. */
void roles_find(struct roles *roles, struct capture *capture, struct probes *probes);

#endif
