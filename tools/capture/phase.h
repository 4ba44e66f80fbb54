/* SPDX-License-Identifier: GPL-2.0-only */
/* Averages the places of edges within a clock's period, which wrap around as angles do. */

#ifndef PHASE_H
#define PHASE_H

#include <math.h>

struct phases {
	double x, y;
	unsigned int count;
};

/* @turns is the time from the clock's edge, in periods. */
static inline void phases_add(struct phases *p, double turns)
{
	p->x += cos(2 * M_PI * turns);
	p->y += sin(2 * M_PI * turns);
	p->count++;
}

/* Returns the mean place, from 0 to 1. */
static inline double phases_mean(const struct phases *p)
{
	return fmod(atan2(p->y, p->x) / (2 * M_PI) + 1, 1);
}

/* Returns 1 if all the edges have the same place, and about 0 if they are spread evenly. */
static inline double phases_agreement(const struct phases *p)
{
	return hypot(p->x, p->y) / p->count;
}

#endif
