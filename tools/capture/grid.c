// SPDX-License-Identifier: GPL-2.0-only
/*
 * If nothing states the sample rate, the sample period is taken to be the coarsest grid that the
 * first changes lie on. The analyser's real period may be shorter if the signals are in step with
 * it, so this errs towards "cannot tell". A few stray times, such as an edit leaves, are no
 * evidence of a finer grid: only a gap between changes that recurs is.
 */

#include <math.h>
#include <stdlib.h>

#include "grid.h"

/* A period must span this many of the file's time units, or rounding would let any period fit. */
#define LEAST_UNITS	4
/* The shortest gap is divided into at most this many samples. */
#define MOST_PARTS	100000
#define RECURS		3
/* A stray time spoils two gaps. One is allowed from FEW_GAPS on, and another for each MANY_GAPS. */
#define FEW_GAPS	5
#define MANY_GAPS	100
/* Two of the three shortest gaps may be next to a stray time, so each of them is tried. */
#define STARTS		3
/* The readers round each time to a picosecond. */
#define OWN_ROUNDING	1

struct gaps {
	/* The distinct lengths: first those that recur and then the rest, each in rising order. */
	struct gap {
		s64 ps;
		u32 count;
	} of[BATCH];
	size_t count;
	u32 strays;	/* how many gaps may be off the grid */
};

static int compare_gaps(const void *left, const void *right)
{
	const struct gap *a = left, *b = right;
	bool a_recurs = a->count >= RECURS, b_recurs = b->count >= RECURS;

	if (a_recurs != b_recurs)
		return a_recurs ? -1 : 1;

	return (a->ps > b->ps) - (a->ps < b->ps);
}

/* The first change only gives the initial levels, and its time need not be a sample's. */
static void collect(struct gaps *g, const struct change *c, size_t count)
{
	size_t i, all = 0;

	for (i = 2; i < count; i++)
		if (c[i].ps > c[i - 1].ps)
			g->of[all++] = (struct gap) { c[i].ps - c[i - 1].ps, 1 };
	qsort(g->of, all, sizeof(*g->of), compare_gaps);

	g->count = 0;
	for (i = 0; i < all; i++) {
		if (g->count && g->of[g->count - 1].ps == g->of[i].ps)
			g->of[g->count - 1].count++;
		else
			g->of[g->count++] = g->of[i];
	}
	qsort(g->of, g->count, sizeof(*g->of), compare_gaps);
	g->strays = all < FEW_GAPS ? 0 : 2 * (1 + all / MANY_GAPS);
}

/*
 * Returns the longest period from @least to @most of which the gaps are whole multiples, give or
 * take @rounding. Returns 0 if there is none.
 */
static double fit(const struct gaps *g, double least, double most, s64 rounding)
{
	const struct gap *gap;
	u32 strays = 0;

	for (gap = g->of; gap < g->of + g->count; gap++) {
		double fewest = ceil((gap->ps - rounding) / most);
		double fullest = floor((gap->ps + rounding) / least);

		if (fewest > fullest) {
			strays += gap->count;
			if (gap->count >= RECURS || strays > g->strays)
				return 0;
		} else if (fewest == fullest && fewest) {
			least = fmax(least, (gap->ps - rounding) / fewest);
			most = fmin(most, (gap->ps + rounding) / fewest);
		}
	}

	return most;
}

/* Returns the power of ten to which the times seem to have been rounded. */
static s64 find_unit(const struct gaps *g)
{
	s64 unit = 1;

	while (unit < PS_PER_S && fit(g, 10 * unit, 10 * unit, 0))
		unit *= 10;

	return unit;
}

struct grid {
	double period;
	s64 rounding;
};

/* Returns the coarsest grid on which @gap is a whole number of samples. */
static struct grid divide(const struct gaps *g, s64 gap, s64 unit)
{
	s64 parts;

	for (parts = 1; parts <= MOST_PARTS && gap / parts > unit; parts++) {
		double period = gap / parts;

		if (gap % parts == 0 && fit(g, period, period, 0))
			return (struct grid) { period };
		if (period < LEAST_UNITS * unit)
			continue;

		period = fit(g, (double)(gap - unit) / parts, (double)(gap + unit) / parts, unit);
		if (period)
			return (struct grid) { period, unit };
	}

	/* Any finer grid has not been tried, so it may be the real one. */
	return (struct grid) { MAX(unit, gap / MOST_PARTS) };
}

static struct grid infer(const struct gaps *g, s64 unit)
{
	struct grid best = { g->count ? unit : PS_PER_S };
	size_t i;

	for (i = 0; i < MIN(g->count, STARTS); i++) {
		struct grid grid = divide(g, g->of[i].ps, unit);

		if (grid.period > best.period)
			best = grid;
		if (g->of[i].count >= RECURS)
			break;
	}

	return best;
}

/* Rounding adds to the error of a time, unless the sample period is a whole number of units. */
static s64 known_rounding(const struct gaps *g, double period, double resolution, s64 unit)
{
	if (resolution && fmod(period, resolution))
		return ceil(resolution);
	if (!resolution && !fit(g, period, period, OWN_ROUNDING))
		return unit;

	return 0;
}

void grid_find(struct capture *s, const struct change *changes, size_t count)
{
	static struct gaps gaps;
	struct grid grid;
	s64 unit;

	collect(&gaps, changes, count);
	unit = find_unit(&gaps);

	s->tick_is_guess = !s->hz;
	if (s->hz) {
		grid.period = PS_PER_S / s->hz;
		grid.rounding = known_rounding(&gaps, grid.period, s->resolution, unit);
	} else {
		grid = infer(&gaps, unit);
		if (s->resolution > unit)
			grid.rounding = ceil(s->resolution);
		s->hz = PS_PER_S / grid.period;
	}
	s->tick = ceil(grid.period) + grid.rounding;
}
