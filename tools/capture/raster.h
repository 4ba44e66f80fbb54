/* SPDX-License-Identifier: GPL-2.0-only */
/* What each data line carried at each clock of each row, over whole frames. */

#ifndef RASTER_H
#define RASTER_H

#include "probes.h"

struct raster {
	u32 rows, clocks, lines;
	u32 frames;
	u16 *sums;
};

/* Of the whole frames @first to @last, counted from 1. It ends the program if there is none. */
struct raster raster_read(struct capture *capture, const struct probes *probes, u32 first,
			  u32 last);

/* The share of the frames in which @line was high. */
static inline float raster_at(const struct raster *r, u32 row, u32 clock, u32 line)
{
	return (float)r->sums[((size_t)row * r->clocks + clock) * r->lines + line] / r->frames;
}

#endif
