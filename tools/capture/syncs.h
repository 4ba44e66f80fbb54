/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds a TFT's Hsync, Vsync, ENAB and CK by what they do, and measures them. */

#ifndef SYNCS_H
#define SYNCS_H

#include "probes.h"

struct syncs {
	bool hsync_high, vsync_high, enab_high;

	/* Means over many lines, in picoseconds from the leading edge of Hsync. */
	double line, hsync_end, enab_start, enab_end;
	/* Lines from the leading edge of Vsync. */
	u32 frame, vsync_end, first_row, rows;

	double ck_edges;	/* in a line, as sampled; 0 without CK */
	/* Where in CK's period ENAB and Hsync change, from 0 at one rise to 1 at the next. */
	double enab_phase, hsync_phase;
};

/*
 * Returns false if the capture is not of a TFT. Otherwise it fills in the lines for which @probes
 * has no channel yet.
 */
bool syncs_find(struct syncs *syncs, struct capture *capture, struct probes *probes);

#endif
