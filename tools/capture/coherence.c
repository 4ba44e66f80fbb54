// SPDX-License-Identifier: GPL-2.0-only
/*
 * In mono a dot's nearest kin is the next one, and in colour the third. The order that
 * keeps those most alike is searched for, as one row and as a row of each half.
 */

#include <math.h>
#include <stdlib.h>

#include "coherence.h"
#include "fail.h"

#define STARTS		200
#define BAND_ROWS	4
/* Two costs that are nearer than this share are a tie. */
#define TIE		0.002
/* The top of a picture must differ from its bottom so much more than any two rows do. */
#define SEAM		1.5

/* A dither makes neighbours unlike. Over a few rows it cancels, and the picture stays. */
static void sum_band(const struct raster *r, u32 top, int *band)
{
	size_t size = (size_t)r->clocks * r->lines, i;
	u32 row;

	memset(band, 0, size * sizeof(*band));
	for (row = top; row < top + BAND_ROWS && row < r->rows; row++)
		for (i = 0; i < size; i++)
			band[i] += r->sums[row * size + i];
}

/* So that an edge outweighs what is left of a dither. */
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

/* The mean difference of dots that are @apart, and with @spread how much that varies by place. */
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

/* In the true order, how unlike two dots are depends on their distance alone. */
static double roughness(const struct unlike *u, const struct arrangement *a)
{
	double spread = 0;
	u32 apart;

	for (apart = 1; apart <= u->lines / a->scans; apart++)
		cost(u, a, apart, &spread);

	return spread;
}

/* With @apart 0, the roughness. */
static double score(const struct unlike *u, const struct arrangement *a, u32 apart)
{
	return apart ? cost(u, a, apart, NULL) : roughness(u, a);
}

/* The @n'th way to change an order a little: a swap, a move, or a part turned round. */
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

/* Eight lines or more to a row may be colour, in which grey looks like mono three times over. */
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
