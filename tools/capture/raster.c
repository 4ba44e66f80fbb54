// SPDX-License-Identifier: GPL-2.0-only
/* A frame is complete only if each of its rows has exactly the clocks that the panel needs. */

#include <stdlib.h>

#include "raster.h"
#include "stn.h"

#define MOST_SUMS	(24 << 20)
#define NO_ROW		U32_MAX

struct reader {
	struct listener listener;
	const struct probes *probes;
	struct raster raster;
	u32 first, last, found;
	u32 invert;		/* makes a TFT's ENAB high while it is active */

	/* The levels at each clock of the frame. One extra row holds the row being received. */
	u32 *frame;
	u32 levels, row, clock;
	u32 under;		/* the last clocks of the row, which came while LOAD was high */
};

static void restart(struct listener *listener, u32 levels, s64 ps)
{
	struct reader *r = (struct reader *)listener;

	r->levels = levels ^ r->invert;
	r->row = NO_ROW;
	r->clock = 0;
	r->under = 0;
}

static void add_frame(struct reader *r)
{
	u16 *sum = r->raster.sums;
	u32 i, line;

	r->found++;
	if (r->found < r->first || r->found > r->last)
		return;

	r->raster.frames++;
	for (i = 0; i < r->raster.rows * r->raster.clocks; i++)
		for (line = 0; line < r->raster.lines; line++)
			*sum++ += !!(r->frame[i] & r->probes->bit[DATA + line]);
}

static void end_row(struct reader *r, const u32 *coming)
{
	const struct raster *raster = &r->raster;

	if (r->clock < raster->clocks || r->clock - r->under > raster->clocks)
		r->row = NO_ROW;
	r->clock = 0;
	r->under = 0;
	if (r->row == NO_ROW)
		return;

	memcpy(r->frame + r->row++ * raster->clocks, coming, raster->clocks * sizeof(*coming));
	if (r->row == raster->rows) {
		add_frame(r);
		r->row = NO_ROW;
	}
}

static bool hear(struct listener *listener, const struct change *c, size_t count)
{
	struct reader *r = (struct reader *)listener;
	u32 *coming = r->frame + r->raster.rows * r->raster.clocks;
	const u32 *bit = r->probes->bit;
	bool tft = r->probes->desc->tft;

	for (; count; count--, c++) {
		u32 was = r->levels, now = c->levels ^ r->invert, fell = was & ~now;

		r->levels = now;
		if (fell & bit[CP] && (!tft || was & bit[ENAB])) {
			if (r->clock < r->raster.clocks)
				coming[r->clock] = was;
			r->clock++;
			r->under += !tft && was & bit[LOAD];
		}
		if (tft ? (was ^ now) & bit[FRM] : fell & bit[LOAD] && (was | now) & bit[FRM])
			r->row = 0;
		if (fell & bit[tft ? ENAB : LOAD])
			end_row(r, coming);
	}

	return r->found < r->last;
}

struct raster raster_read(struct capture *capture, const struct probes *probes, u32 first,
			  u32 last)
{
	const struct kyo_desc *desc = probes->desc;
	struct reader r = {
		{ restart, hear }, probes,
		{ desc->timing.vactive, desc->timing.hactive, MOST_DATA },
		first, MIN(last, first - 1 + U16_MAX),
		.invert = desc->tft && desc->tft->de_low ? probes->bit[ENAB] : 0,
	};
	enum line needed[] = { CP, desc->tft ? ENAB : LOAD, FRM };
	size_t i, size;

	for (i = 0; i < ARRAY_SIZE(needed); i++)
		if (!probes->bit[needed[i]])
			capture_die(capture, "a picture needs %s; name its channel with --line",
				    line_name(desc, needed[i]));
	if (desc->stn)
		r.raster = (struct raster) { stn_rows(desc), stn_cps(desc),
					     kyo_stn_data_lines(desc->stn) };
	size = (size_t)r.raster.rows * r.raster.clocks;
	if (size * r.raster.lines > MOST_SUMS)
		capture_die(capture, "a frame has %zu bits, allowed: %d", size * r.raster.lines,
			    MOST_SUMS);

	r.frame = need(calloc(size + r.raster.clocks, sizeof(*r.frame)));
	r.raster.sums = need(calloc(size * r.raster.lines, sizeof(*r.raster.sums)));
	free(watch(capture, probes, &r.listener));
	free(r.frame);
	if (!r.raster.frames)
		die(STATUS_FAILED, "%s has %u whole frames of %u rows of %u clocks, and frame %u is wanted; 'check' says what is wrong with them",
		    capture->path, r.found, r.raster.rows, r.raster.clocks, first);

	return r.raster;
}
