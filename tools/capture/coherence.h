/* SPDX-License-Identifier: GPL-2.0-only */
/* Orders the data lines: dots that are near each other are mostly alike. */

#ifndef COHERENCE_H
#define COHERENCE_H

#include "raster.h"

#define MOST_LINES	16

/* The mean difference between one line and another: at the same clock, and at the next. */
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
/* The row that is least like the one before it, if it stands out as a picture's top does; or -1. */
int seam_row(const struct raster *raster);

#endif
