/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A raster counts, for each data line at each clock of each row, the frames in which it was
 * high.
 */

#ifndef RASTER_H
#define RASTER_H

#include "probes.h"

struct raster {
	u32 rows, clocks, lines;
	u32 frames;
	u16 *sums;
};

/* Sums the complete frames @first to @last, counted from 1. Ends the program if there are none. */
struct raster raster_read(struct capture *capture, const struct probes *probes, u32 first,
			  u32 last);

/* The share of the frames in which @line was high. */
static inline float raster_at(const struct raster *r, u32 row, u32 clock, u32 line)
{
	return (float)r->sums[((size_t)row * r->clocks + clock) * r->lines + line] / r->frames;
}

#endif
