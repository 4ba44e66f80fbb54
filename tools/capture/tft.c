// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures a TFT's bus. Lengths in a line count the edges of CK on which the panel samples its
 * syncs. Lengths in a frame count the starts of Hsync.
 */

#include "latch.h"
#include "tft.h"

/* As a number of clocks or lines, this means that the event has not happened yet. */
#define NEVER	(-1)

/* Where an edge of Vsync lies, in lines. */
struct place {
	s64 line;	/* the nearest start of a line, or NEVER */
	int other;	/* in mid-line, 1 if the edge comes before that start and -1 if after */
};

struct tft {
	struct listener listener;
	struct tft_measures *m;
	const struct kyo_desc *desc;
	u32 ck, hsync, vsync, enab;
	u32 invert;	/* makes a set bit mean active, and CK fall as the syncs are sampled */
	bool data_at_rise;	/* after @invert */
	s64 tick, most_clocks, most_lines;
	struct latch latches[NUM_LATCHES];
	struct study studies[2];

	u32 levels;		/* after @invert */
	s64 ck_rose, ck_fell, line_began, line_ps;
	/* @clocks counts from the restart. The others are its values at these events. */
	s64 clocks, line_clock, enab_clock, vsync_clock;
	/* The lengths in the current line. @h_active is that of the last whole pulse of ENAB. */
	s64 h_sync, h_start, h_active;
	bool enab_moved;
	u32 stuck_lines;

	s64 line;		/* the current line's number, from the restart */
	struct place frame, next_frame, vsync_began;
	bool rounded_up;	/* the last edge of Vsync was counted at the end of its line */
	s64 v_sync, first_active, last_active, v_active;
};

static void restart(struct listener *listener, u32 levels, s64 ps)
{
	struct tft *t = (struct tft *)listener;
	enum tft_latch i;

	t->levels = levels ^ t->invert;
	t->ck_rose = BEFORE;
	t->ck_fell = BEFORE;
	t->line_began = BEFORE;
	t->line_ps = 0;
	t->clocks = 0;
	t->line_clock = 0;
	t->enab_clock = NEVER;
	t->vsync_clock = NEVER;
	t->h_active = NEVER;
	t->stuck_lines = 0;
	t->line = 0;
	t->frame.line = NEVER;
	t->next_frame.line = NEVER;
	t->vsync_began.line = NEVER;
	t->v_sync = NEVER;
	for (i = 0; i < NUM_LATCHES; i++)
		latch_restart(&t->latches[i]);
}

static void note_picture(struct tft_axis *a, s64 total, s64 sync, s64 start, s64 active, s64 ps)
{
	note(&a->start, start, ps);
	if (sync != NEVER)
		note(&a->back, start - sync, ps);
	if (active != NEVER)
		note(&a->front, total - start - active, ps);
}

/* Notes where the lines with ENAB lie in a frame of @total lines. */
static void note_active_lines(struct tft *t, s64 total, s64 ps)
{
	const struct kyo_timing *own = &t->desc->timing;
	s64 wanted = own->vsync_len + own->vback_porch, active = t->v_active;
	s64 start = t->first_active - t->frame.line;
	bool unbroken = t->last_active - t->first_active + 1 == active;

	/* A Vsync that begins in mid-line may be counted at either end of that line. */
	if (start + t->frame.other == wanted)
		start = wanted;

	/* The two Kyocera TFTs show fixed lines, and ignore ENAB in the others (section 8-3). */
	if (!t->desc->tft->by_fields && unbroken && start <= wanted &&
	    start + active >= wanted + own->vactive) {
		start = wanted;
		active = own->vactive;
	}

	note(&t->m->v.active, active, ps);
	note_picture(&t->m->v, total, t->v_sync, start, active, ps);
}

static void end_frame(struct tft *t, s64 ps)
{
	if (t->frame.line != NEVER) {
		note(&t->m->v.total, t->line - t->frame.line, ps);
		if (t->v_active)
			note_active_lines(t, t->line - t->frame.line, ps);
		else if (t->m->h.start.seen)
			note(&t->m->v.active, 0, ps);
	}

	t->frame = t->next_frame;
	t->next_frame.line = NEVER;
	t->v_active = 0;
}

static void note_line(struct tft *t, s64 ps)
{
	s64 total = t->clocks - t->line_clock;
	struct tft_measures *m = t->m;

	t->line_ps = ps - t->line_began;
	note(&m->line, t->line_ps, ps);
	note(&m->h.total, total, ps);
	if (total)
		note(&m->mean_period, t->line_ps / total, ps);
	if (total && t->vsync_clock != NEVER)
		note(&m->vsync_phase, (t->vsync_clock - t->line_clock) % total, ps);

	t->stuck_lines = t->levels & t->enab && !t->enab_moved ? t->stuck_lines + 1 : 0;
	note(&m->stuck_lines, t->stuck_lines, ps);
	if (t->h_start == NEVER)
		return;

	note_picture(&m->h, total, t->h_sync, t->h_start, t->h_active, ps);
	if (!t->v_active++)
		t->first_active = t->line;
	t->last_active = t->line;
}

static void end_line(struct tft *t, s64 ps)
{
	if (t->next_frame.line == t->line)
		end_frame(t, ps);
	if (t->line_began != BEFORE)
		note_line(t, ps);

	t->line++;
	t->line_began = ps;
	t->line_clock = t->clocks;
	t->vsync_clock = NEVER;
	t->h_sync = NEVER;
	t->h_start = NEVER;
	t->enab_moved = false;
}

static struct place place_vsync(struct tft *t, s64 ps)
{
	s64 since = ps - t->line_began, near = t->line_ps / 100 + t->tick;

	if (!t->line_ps)
		return (struct place) { NEVER };

	/* Around the middle of the line, keep to one end, or sampling would change the counts. */
	if (since > 0.6 * t->line_ps)
		t->rounded_up = true;
	else if (since < 0.4 * t->line_ps)
		t->rounded_up = false;
	else if (t->vsync_began.line == NEVER)
		t->rounded_up = since > t->line_ps / 2;

	if (since <= near || since >= t->line_ps - near)
		return (struct place) { t->line + t->rounded_up };

	return (struct place) { t->line + t->rounded_up, t->rounded_up ? 1 : -1 };
}

static void hear_vsync(struct tft *t, s64 ps, bool begins)
{
	struct place place = place_vsync(t, ps);

	if (begins) {
		t->vsync_began = place;
		if (t->next_frame.line == NEVER)
			t->next_frame = place;
		t->vsync_clock = t->clocks;
		t->m->vsync_at_edge |= t->ck_fell == ps;
	} else if (t->vsync_began.line != NEVER) {
		t->v_sync = place.line - t->vsync_began.line;
		note(&t->m->v.sync, t->v_sync, ps);
	}
}

static void hear_enab(struct tft *t, s64 ps, bool begins)
{
	t->enab_moved = true;
	if (begins) {
		t->enab_clock = t->clocks;
		t->h_start = t->clocks - t->line_clock;
	} else if (t->enab_clock != NEVER) {
		t->h_active = t->clocks - t->enab_clock;
		note(&t->m->h.active, t->h_active, ps);
	}
}

/* Handles a change of Hsync, Vsync or ENAB. These are rare, so this is outside the hot loop. */
static void hear_syncs(struct tft *t, s64 ps, u32 levels, u32 changed)
{
	t->levels = levels ^ changed;
	if (!t->latches[HSYNC_LATCH].moved)
		t->latches[HSYNC_LATCH].edge_ps = t->ck_fell;
	if (!t->latches[ENAB_LATCH].moved)
		t->latches[ENAB_LATCH].edge_ps = t->ck_fell;
	latch_change(&t->latches[HSYNC_LATCH], changed, ps);
	latch_change(&t->latches[ENAB_LATCH], changed, ps);

	if (changed & t->enab & ~levels)
		hear_enab(t, ps, false);
	if (changed & t->hsync & levels) {
		end_line(t, ps);
	} else if (changed & t->hsync && t->line_began != BEFORE) {
		t->h_sync = t->clocks - t->line_clock;
		note(&t->m->h.sync, t->h_sync, ps);
		note(&t->m->hsync_time, ps - t->line_began, ps);
	}
	if (changed & t->enab & levels)
		hear_enab(t, ps, true);
	if (changed & t->vsync)
		hear_vsync(t, ps, levels & t->vsync);
}

/* A length that is overdue counts too, so that a sync that has stopped fails the check. */
static void note_overdue(struct tft *t, s64 ps)
{
	s64 clocks = t->clocks - t->line_clock, lines = t->line - MAX(t->frame.line, 0);

	if (t->hsync && clocks > t->most_clocks + 1)
		note(&t->m->h.total, clocks, ps);
	/* The first lines after a restart cannot place Vsync, so the first frame may be missed. */
	if (t->vsync && lines > t->most_lines + 4)
		note(&t->m->v.total, lines, ps);
}

static bool hear(struct listener *listener, const struct change *changes, size_t count)
{
	struct tft *t = (struct tft *)listener;
	const u32 ck = t->ck, invert = t->invert, syncs = t->hsync | t->vsync | t->enab;
	const struct change *c, *end = changes + count;
	struct latch *data = &t->latches[DATA_LATCH];
	const u32 data_edge = t->data_at_rise ? ck : 0;
	struct tft_measures *m = t->m;
	u32 was = t->levels, moved = 0;
	/* A sync has changed since CK last fell. */
	bool unsampled = true;

	for (c = changes; c < end; c++) {
		u32 levels = c->levels ^ invert, changed = levels ^ was;
		s64 ps = c->ps;

		if (changed & ck & levels) {
			note_since(&m->low, t->ck_fell, ps);
			t->ck_rose = ps;
		} else if (changed & ck) {
			note_since(&m->period, t->ck_fell, ps);
			note_since(&m->high, t->ck_rose, ps);
			t->ck_fell = ps;
			t->clocks++;
			if (unsampled) {
				latch_edge(&t->latches[HSYNC_LATCH], ps);
				latch_edge(&t->latches[ENAB_LATCH], ps);
				unsampled = false;
			}
		}
		if (changed & ck & (was ^ data_edge))
			latch_edge(data, ps);
		was = levels;
		if (changed == ck)
			continue;

		moved |= changed;
		latch_change(data, changed, ps);
		if (changed & syncs) {
			hear_syncs(t, ps, levels, changed);
			unsampled = true;
		}
	}
	t->levels = was;
	m->moved |= moved;

	/* CK's duty has no least time in ns to compare with, so it is always studied. */
	t->studies[0].doubted[SETUP] |= ck;
	t->studies[0].doubted[HOLD] |= ck;
	study_batch(&t->studies[0], changes, count);
	study_batch(&t->studies[1], changes, count);
	note_overdue(t, end[-1].ps);

	return true;
}

struct power *tft_measure(struct capture *capture, const struct probes *probes,
			  const struct tft_edges *edges, struct glitches *glitches,
			  struct tft_measures *m)
{
	const struct kyo_desc *desc = probes->desc;
	const struct kyo_tft *tft = desc->tft;
	const u32 *bit = probes->bit;
	struct tft t = {
		{ restart, hear, m, sizeof(*m), glitches }, m, desc,
		bit[CP], bit[LOAD], bit[FRM], bit[ENAB],
		.invert = (tft->hsync_high ? 0 : bit[LOAD]) | (tft->vsync_high ? 0 : bit[FRM]) |
			  (tft->de_low ? bit[ENAB] : 0) | (edges->sync_on_rising ? bit[CP] : 0),
		.data_at_rise = edges->data_on_rising != edges->sync_on_rising,
		.tick = capture->tick,
		.most_clocks = tft->by_fields ? kyo_htotal(&tft->most) : tft->htotal.max,
		.most_lines = tft->by_fields ? kyo_vtotal(&tft->most) : tft->vtotal.max,
	};
	enum tft_latch i;

	*m = (struct tft_measures) { };
	study_init(&t.studies[0], &m->studied[0], t.ck, edges->sync_on_rising, t.tick);
	study_init(&t.studies[1], &m->studied[1], t.ck, edges->data_on_rising, t.tick);
	for (i = 0; i < NUM_LATCHES; i++) {
		struct kyo_window ns = tft_latch_limits(tft, i);

		t.latches[i] = (struct latch) { &m->setup[i], &m->hold[i] };
		latch_init(&t.latches[i], &t.studies[tft_study_of(edges, i)],
			   tft_latch_channels(probes, i), ns.setup, ns.hold);
	}

	return watch(capture, probes, &t.listener);
}
