/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds an STN's control lines by what they do. */

#ifndef ROLES_H
#define ROLES_H

#include "probes.h"

struct roles {
	u32 data;		/* the other channels that change in step with the bus */
	u32 spares;		/* and those that change out of step with it */
	u32 cps;		/* CP pulses in a row */
	u32 spare_cps;		/* further ones while LOAD is high, which carry no data */
	u32 rows, loads;	/* LOADs in a frame: those with CP pulses, and all */
	/* LOADs from FRM to the first row after the idle lines; negative if none is idle. */
	int first_row;
	double frame_hz, cp_hz;
};

/* Fills in CP, LOAD, FRM and M where @probes has none yet. It ends the program if it cannot. */
void roles_find(struct roles *roles, struct capture *capture, struct probes *probes);

#endif
