// SPDX-License-Identifier: GPL-2.0-only
/*
 * In a monochrome picture a dot is most like the next dot; in colour, like the third after it.
 * This searches for the order of the data lines that makes those dots most alike, once for a
 * single-scan bus and once for a dual-scan bus.
 */

#include <math.h>
#include <stdlib.h>

#include "coherence.h"
#include "fail.h"

#define STARTS		200
#define BAND_ROWS	4
/* Two costs that differ by less than this fraction are a tie. */
#define TIE		0.002
/* A picture's top must differ from its bottom this much more than any other adjacent rows do. */
#define SEAM		1.5

/* Sums BAND_ROWS rows. Dithering makes neighbours differ, but cancels out over a few rows. */
static void sum_band(const struct raster *r, u32 top, int *band)
{
	size_t size = (size_t)r->clocks * r->lines, i;
	u32 row;

	memset(band, 0, size * sizeof(*band));
	for (row = top; row < top + BAND_ROWS && row < r->rows; row++)
		for (i = 0; i < size; i++)
			band[i] += r->sums[row * size + i];
}

/* Differences are squared, so that an edge in the picture outweighs the remains of the dither. */
static double squared(double difference)
{
	return difference * difference;
}

struct unlike unlike_measure(const struct raster *r)
{
	int *band = need(calloc((size_t)r->clocks * r->lines, sizeof(*band)));
	struct unlike u = { .lines = r->lines };
	u32 row, clock, a, b;

	for (row = 0; row < r->rows; row += BAND_ROWS) {
		sum_band(r, row, band);
		for (clock = 0; clock + 1 < r->clocks; clock++) {
			const int *at = band + clock * r->lines;

			for (a = 0; a < r->lines; a++) {
				for (b = 0; b < r->lines; b++) {
					u.of[0][a][b] += squared(at[a] - at[b]);
					u.of[1][a][b] += squared(at[a] - at[r->lines + b]);
				}
			}
		}
	}
	free(band);

	return u;
}

/*
 * Returns the mean difference between dots that are @apart dots apart. If @spread is not NULL,
 * it adds to *@spread how much that difference varies from line to line.
 */
static double cost(const struct unlike *u, const struct arrangement *a, u32 apart, double *spread)
{
	u32 each = u->lines / a->scans, i;
	double sum = 0, squares = 0;

	for (i = 0; i < u->lines; i++) {
		u32 place = i % each + apart;
		double d = u->of[place / each][a->line[i]][a->line[i - i % each + place % each]];

		sum += d;
		squares += d * d;
	}
	if (spread)
		*spread += squares - sum * sum / u->lines;

	return sum / u->lines;
}

/*
 * In the true order this is near zero: the difference of two dots depends only on their
 * distance.
 */
static double roughness(const struct unlike *u, const struct arrangement *a)
{
	double spread = 0;
	u32 apart;

	for (apart = 1; apart <= u->lines / a->scans; apart++)
		cost(u, a, apart, &spread);

	return spread;
}

/* Scores an order, lower being better: by cost() at @apart, or by roughness() if that is 0. */
static double score(const struct unlike *u, const struct arrangement *a, u32 apart)
{
	return apart ? cost(u, a, apart, NULL) : roughness(u, a);
}

/* Returns the @n'th small change of an order: two lines swapped, one moved, or a run reversed. */
static struct arrangement neighbour(struct arrangement a, u32 lines, u32 n)
{
	u32 from = n / 3 % lines, to = n / 3 / lines;
	int way = from < to ? 1 : -1;

	while (from != to) {
		u32 other = n % 3 == 1 ? from + way : to;
		u8 line = a.line[from];

		a.line[from] = a.line[other];
		a.line[other] = line;
		if (n % 3 == 0)
			break;
		from += way;
		to -= n % 3 == 2 && from != to ? way : 0;
	}

	return a;
}

/* Improves @a by small changes until none helps, and returns its score. */
static double descend(const struct unlike *u, struct arrangement *a, u32 apart)
{
	u32 ways = 3 * u->lines * u->lines, n, tried = 0;
	double best = score(u, a, apart);

	for (n = 0; tried++ < ways; n = (n + 1) % ways) {
		struct arrangement other = neighbour(*a, u->lines, n);
		double found = score(u, &other, apart);

		if (found < best - (best + 1) / 1e9) {
			best = found;
			*a = other;
			tried = 0;
		}
	}

	return best;
}

static struct arrangement search(const struct unlike *u, u32 scans, u32 apart)
{
	struct arrangement a = { .scans = scans }, best = a;
	unsigned short seed[3] = { };
	double least = INFINITY, found;
	u32 start, i;

	for (i = 0; i < u->lines; i++)
		a.line[i] = i;
	for (start = 0; start < STARTS; start++) {
		found = descend(u, &a, apart);
		if (found < least) {
			least = found;
			best = a;
		}
		a = best;
		for (i = 0; i < 2 + start % 6; i++)
			a = neighbour(a, u->lines, nrand48(seed) % (3 * u->lines * u->lines));
	}

	return best;
}

/*
 * Finds the best order for @scans halves, and stores in @judged_by the distance that scored
 * it. A bus with eight or more lines for a row may be colour, where a grey picture looks like
 * a monochrome one with each dot tripled.
 */
static struct arrangement best_for(const struct unlike *u, u32 scans, u32 *judged_by)
{
	struct arrangement near = search(u, scans, 1), third;

	*judged_by = 1;
	if (u->lines / scans < 8)
		return near;

	third = search(u, scans, 3);
	if (descend(u, &third, 0) >= roughness(u, &near) / 2)
		third = near;
	third.colour = cost(u, &third, 3, NULL) < cost(u, &third, 2, NULL);
	*judged_by = memcmp(third.line, near.line, sizeof(near.line)) ? 0 : 1;

	return third;
}

static double row_difference(const struct raster *r, u32 row, const u8 *lines, u32 other_row,
			     const u8 *other_lines, u32 count)
{
	double sum = 0;
	u32 i;

	for (i = 0; i < r->clocks * count; i++)
		sum += fabsf(raster_at(r, row, i / count, lines[i % count]) -
			     raster_at(r, other_row, i / count, other_lines[i % count]));

	return sum;
}

/* The upper half's last row lies just above the lower half's first. */
static void put_upper_first(const struct raster *r, struct arrangement *a)
{
	u32 each = r->lines / 2;
	struct arrangement was = *a;
	double as_is = row_difference(r, r->rows - 1, was.line, 0, was.line + each, each);
	double swapped = row_difference(r, r->rows - 1, was.line + each, 0, was.line, each);

	a->sure &= as_is != swapped;
	if (swapped < as_is) {
		memcpy(a->line, was.line + each, each);
		memcpy(a->line + each, was.line, each);
	}
}

static double nearest_kin(const struct unlike *u, const struct arrangement *a)
{
	return cost(u, a, a->colour ? 3 : 1, NULL);
}

struct arrangement arrange(const struct raster *r)
{
	struct unlike u = unlike_measure(r);
	u32 by, dual_by, n;
	struct arrangement a = best_for(&u, 1, &by), dual;

	if (r->lines == 2 || r->lines >= 8) {
		dual = best_for(&u, 2, &dual_by);
		if (nearest_kin(&u, &dual) < nearest_kin(&u, &a)) {
			a = dual;
			by = dual_by;
		}
	}

	a.sure = true;
	for (n = 0; n < 3 * u.lines * u.lines && u.lines / a.scans > 1; n += 3) {
		struct arrangement other = neighbour(a, u.lines, n);

		if (memcmp(other.line, a.line, sizeof(a.line)))
			a.sure &= score(&u, &other, by) > score(&u, &a, by) * (1 + TIE);
	}
	if (a.scans == 2)
		put_upper_first(r, &a);

	return a;
}

int seam_row(const struct raster *r)
{
	static const u8 all[MOST_LINES] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };
	double most = 0, second = 0;
	int seam = -1;
	u32 row;

	for (row = 0; row < r->rows; row++) {
		double d = row_difference(r, row, all, (row ?: r->rows) - 1, all, r->lines);

		second = fmax(second, fmin(d, most));
		seam = d > most ? (int)row : seam;
		most = fmax(most, d);
	}

	return most > SEAM * second ? seam : -1;
}
