// SPDX-License-Identifier: GPL-2.0-only
/* Derives a bus and a size from the roles of the lines and the order of the data. */

#include "guess.h"

/* Enough frames to average any dither away. */
#define FRAMES		28
#define LEAST_SIDE	8

bool guess_size(const struct guess *g, const struct kyo_named_bus *bus, u32 *width, u32 *height)
{
	struct kyo_stn stn = { };
	u32 dots;

	kyo_stn_set_bus(&stn, bus);
	dots = g->roles.cps * kyo_stn_dots_per_cp(&stn);
	*width = dots / kyo_stn_dots_per_pixel(&stn);
	*height = g->roles.rows * kyo_stn_scans(&stn);

	/* Some data lines may not have been probed, so accept the next wider bus too. */
	return kyo_stn_data_lines(&stn) >= g->lines && kyo_stn_data_lines(&stn) < 2 * g->lines &&
	       !(dots % kyo_stn_dots_per_pixel(&stn)) && !(*width % kyo_stn_dots_per_cp(&stn)) &&
	       MIN(*width, *height) >= LEAST_SIDE && MAX(*width, *height) <= KYO_MAX_SIDE;
}

/* Scores a bus. A grey picture fits both mono and colour; then a usual aspect ratio decides. */
static int likelihood(const struct kyo_named_bus *bus, const struct arrangement *a, u32 width,
		      u32 height)
{
	return 4 * ((bus->bus == KYO_BUS_DUAL) == (a->scans == 2)) + 2 * (a->colour && !bus->mono) +
	       (width <= 3 * height && height <= width);
}

static void choose_bus(struct guess *g, const struct capture *capture, const struct arrangement *a)
{
	const struct kyo_named_bus *bus;
	int best = -1;
	u32 width, height;

	for (bus = kyo_named_buses; bus->name; bus++) {
		if (!guess_size(g, bus, &width, &height) ||
		    likelihood(bus, a, width, height) <= best)
			continue;
		best = likelihood(bus, a, width, height);
		g->bus = bus;
		kyo_stn_set_bus(&g->stn, bus);
		g->desc.timing = (struct kyo_timing) { .hactive = width, .vactive = height };
	}
	if (best < 0)
		die(STATUS_FAILED, "%s: %u data lines move, in %u rows of %u CP pulses, which fits no bus of 1 to 16 lines and no size up to %d. Show a busy picture while you record",
		    capture->path, g->lines, g->roles.rows, g->roles.cps, KYO_MAX_SIDE);
}

void guess_panel(struct guess *g, struct capture *capture, struct probes *probes)
{
	struct arrangement a = { .scans = 1 };
	u32 found[MOST_LINES] = { }, left, i;

	*g = (struct guess) { .desc = { "the panel", .stn = &g->stn } };
	roles_find(&g->roles, capture, probes);
	g->lines = __builtin_popcount(g->roles.data);
	g->stn.frame_hz.min = MAX(g->roles.frame_hz / 2, 1);
	choose_bus(g, capture, &a);

	for (i = 0, left = g->roles.data; left; left &= left - 1)
		found[i++] = left & -left;
	memcpy(probes->bit + DATA, found, sizeof(found));
	probes->desc = &g->desc;
	g->raster = raster_read(capture, probes, 1, FRAMES);
	if (g->lines != g->raster.lines)
		return;

	a = arrange(&g->raster);
	choose_bus(g, capture, &a);
	g->sure = a.sure;
	for (i = 0; i < g->lines; i++)
		probes->bit[DATA + kyo_stn_data_line(&g->stn, false, i)] = found[a.line[i]];
}
