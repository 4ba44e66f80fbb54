/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the order of the data lines, from the fact that neighbouring dots are mostly alike. */

#ifndef COHERENCE_H
#define COHERENCE_H

#include "raster.h"

#define MOST_LINES	16

/* The summed squared difference between two lines: [0] at the same clock, [1] a clock apart. */
struct unlike {
	float of[2][MOST_LINES][MOST_LINES];
	u32 lines;
};

struct arrangement {
	u8 line[MOST_LINES];	/* from left to right; with dual scan, the upper half's first */
	u32 scans;
	bool colour;		/* a dot is more like the third from it than like the second */
	bool sure;		/* no other order is as good */
};

struct unlike unlike_measure(const struct raster *raster);
struct arrangement arrange(const struct raster *raster);
/*
 * Returns the row that differs most from the one before it, if it stands out enough to be the
 * top of the picture. Otherwise returns -1.
 */
int seam_row(const struct raster *raster);

#endif
