// SPDX-License-Identifier: GPL-2.0-only
/* The two TFTs share one standard, and the three STNs another. Sizes are in mm. */

#include "standards.h"

const char standard_conditions[] =
	"Look straight down from 300 mm, in at least 500 lux, at 25 +/- 5 C.\n"
	"d is the mean of a spot's length and width. Smaller defects than those\n"
	"asked for do not count. A line wider than 0.1 mm counts as a spot.";

/*
 * These are the same in both standards. They are visible on black and on white alike, so each
 * is asked only once.
 */
static const struct item surface_items[] = {
	{ "line-4", "white", "scratches or particles, 0.03 < W <= 0.1, 2 < L <= 4", 3 },
	{ "line-over", "white", "scratches or particles, 0.03 < W <= 0.1, L > 4", 0 },
	{ "polarizer-long", "white", "polarizer scratches, 0.1 < W <= 0.3, L > 5", 0 },
	{ "polarizer-wide", "white", "polarizer scratches, W > 0.3", 0 },
	{ "bubble-0.3", "white", "polarizer bubbles or dents, 0.2 < d <= 0.3", 5 },
	{ "bubble-0.5", "white", "polarizer bubbles or dents, 0.3 < d <= 0.5", 3 },
	{ "bubble-over", "white", "polarizer bubbles or dents, d > 0.5", 0 },
};

static const struct item tft_items[] = {
	{ "bright-dots", "black", "single bright dots, seen through a 5 % filter", 4, COUNTED_DOT },
	{ "bright-close", "black", "bright dots less than 5 mm from another", 0 },
	{ "bright-pairs", "black", "pairs of joined bright dots", 2, COUNTED_DOT },
	{ "bright-clusters", "black", "groups of 3 or more joined bright dots", 0, COUNTED_DOT },
	{ "black-dots", "white", "single black dots", 5, COUNTED_DOT },
	{ "black-close", "white", "black dots less than 5 mm from another", 0 },
	{ "black-pairs", "white", "pairs of joined black dots", 3, COUNTED_DOT },
	{ "black-clusters", "white", "groups of 3 or more joined black dots", 0, COUNTED_DOT },
	/* Assumption: a joined group is one defect. */
	{ "dot-total", "white", "dot defects in all", 5, DOT_TOTAL },
	{ "spot-0.4", "white", "white or dark spots, 0.2 < d <= 0.4", 5 },
	{ "spot-0.5", "white", "white or dark spots, 0.4 < d <= 0.5", 3 },
	{ "spot-over", "white", "white or dark spots, d > 0.5", 0 },
	{ "particle-0.4", "white", "round particles, 0.2 < d <= 0.4", 5 },
	{ "particle-0.5", "white", "round particles, 0.4 < d <= 0.5", 3 },
	{ "particle-over", "white", "round particles, d > 0.5", 0 },
};

static const struct item stn_items[] = {
	{ "variation-0.7", "black", "patches that change with VCONT, 0.5 < d <= 0.7", 3 },
	{ "variation-over", "black", "patches that change with VCONT, d > 0.7", 0 },
	{ "spot-0.3", "white", "pinholes, spots or particles, 0.2 < d <= 0.3", 5 },
	{ "spot-0.5", "white", "pinholes, spots or particles, 0.3 < d <= 0.5", 3 },
	{ "spot-over", "white", "pinholes, spots or particles, d > 0.5", 0 },
};

const char *standard_preparation(const struct kyo_desc *desc)
{
	return desc->tft ? "Count spots, particles and scratches on both fields together." :
			   "First set the best contrast. Count on both fields together.";
}

const struct item *standard_item(const struct kyo_desc *desc, unsigned int index)
{
	unsigned int own = desc->tft ? ARRAY_SIZE(tft_items) : ARRAY_SIZE(stn_items);

	if (index < own)
		return desc->tft ? &tft_items[index] : &stn_items[index];

	return index - own < ARRAY_SIZE(surface_items) ? &surface_items[index - own] : NULL;
}
