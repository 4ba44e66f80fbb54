// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures an STN's bus. The panel latches data as CP falls, and a whole row as LOAD falls.
 * FRM is high when LOAD falls for the first row.
 */

#include <stdlib.h>

#include "latch.h"
#include "stn.h"

/* M's total high time minus its total low time, up to the instant @ps. */
struct balance {
	s64 excess, ps;
};

struct stn {
	struct listener listener;
	struct stn_measures *m;
	const struct kyo_switching *sw;
	u32 cp, load, frm, m_bit;
	u32 rows, cps;
	s64 tick, overdue;
	s64 slowest_cp;		/* the longest period that CP's least rate allows */

	u32 levels;
	/* When each of these last happened, or BEFORE if it has not happened yet. */
	s64 cp_rose, cp_fell, load_rose, load_fell, frm_moved, frame_began, restarted;
	/* LOAD's fall, until CP rises and until FRM changes. After that they are BEFORE. */
	s64 loaded, marked;
	struct latch data;
	u32 pulses, row, frames;
	u32 pulses_before_load;
	struct study study;
	struct train rises, falls;	/* of LOAD */
	struct balance now, first_frame, first_rise;
};

static void restart(struct listener *listener, u32 levels, s64 ps)
{
	struct stn *s = (struct stn *)listener;

	s->levels = levels;
	s->cp_rose = BEFORE;
	s->cp_fell = BEFORE;
	s->load_rose = BEFORE;
	s->load_fell = BEFORE;
	s->frm_moved = BEFORE;
	s->frame_began = BEFORE;
	s->loaded = BEFORE;
	s->marked = BEFORE;
	s->restarted = ps;
	s->frames = 0;
	s->pulses = 0;
	latch_restart(&s->data);
	/* A train that has not ended may have pulses that the gate has cut short. */
	train_drop(&s->rises);
	train_drop(&s->falls);
	s->now = (struct balance) { 0, ps };
	s->first_rise.ps = BEFORE;
}

static void balance_to(struct stn *s, s64 ps)
{
	s->now.excess += s->levels & s->m_bit ? ps - s->now.ps : s->now.ps - ps;
	s->m->m_ps += ps - s->now.ps;
	s->now.ps = ps;
}

/* A longer span gives a better figure, so each result replaces the previous one. */
static void balance_since(const struct stn *s, const struct balance *first, struct measure *m)
{
	*m = (struct measure) { };
	note(m, 10000.0 * llabs(s->now.excess - first->excess) / MAX(s->now.ps - first->ps, 1),
	     s->now.ps);
}

static void begin_frame(struct stn *s, s64 ps)
{
	note_since(&s->m->frame, s->frame_began, ps);
	if (s->frame_began != BEFORE && s->load) {
		note(&s->m->loads, s->row + 1, ps);
		s->m->frames++;
	}
	s->frame_began = ps;
	s->row = 0;

	balance_to(s, ps);
	if (!s->frames)
		s->first_frame = s->now;
	else if (s->frames % 2 == 0)
		balance_since(s, &s->first_frame, &s->m->m_by_frames);
	s->frames++;
}

/* Notes the time between @ps and the edge of LOAD that @train has last got, at @edge. */
static void note_at_load(struct train *train, struct measure *m, struct bounds *repeated,
			 enum side side, s64 edge, s64 ps)
{
	s64 length = side == SETUP ? edge - ps : ps - edge;

	if (edge == BEFORE || ps == BEFORE)
		return;

	note(m, length, MAX(edge, ps));
	/* A much longer time is of another kind, such as the gap before an idle row's LOAD. */
	if (length < m->low + 5 * train->tick / 2)
		train_add_pair(train, repeated, side, ps);
}

/* A CP that runs on under LOAD may add pulses there that shift in no dots. */
static u32 row_pulses(const struct stn *s)
{
	return s->pulses_before_load <= s->cps && s->cps <= s->pulses ? s->cps : s->pulses;
}

static void count_row(struct stn *s, s64 ps)
{
	bool placed = s->frame_began != BEFORE, whole = s->load_fell != BEFORE;
	struct stn_measures *m = s->m;

	if (placed && s->row < s->rows)
		note_since(&m->selected, s->load_fell, ps);

	/* If FRM changes in the same sample as LOAD falls, it counts as changing after that. */
	if (s->levels & s->frm)
		begin_frame(s, ps);
	else
		s->row++;

	placed = s->frame_began != BEFORE;
	if (whole && (placed ? s->row < s->rows : s->pulses && !s->frm))
		note(&m->row_cps, row_pulses(s), ps);
	else if (whole && placed)
		note(&m->idle_cps, s->pulses, ps);
	if (placed && s->row < s->rows)
		m->m_levels[s->row / 4] |= (s->levels & s->m_bit ? 2 : 1) << 2 * (s->row % 4);
	s->pulses = 0;
}

static void hear_load_rise(struct stn *s, s64 ps)
{
	struct stn_measures *m = s->m;

	note_at_load(&s->falls, &m->load_low, &m->repeated.load_low, HOLD, s->load_fell, ps);
	if (!s->sw->gap_to_fall) {
		train_add_edge(&s->rises, ps);
		note_at_load(&s->rises, &m->before_load, &m->repeated.before_rise, SETUP, ps,
			     s->cp_fell);
	}
	s->pulses_before_load = s->pulses - (s->cp_fell == ps);
	s->load_rose = ps;
}

static void hear_load_fall(struct stn *s, s64 ps, u32 levels)
{
	bool cp_stays_high = s->levels & levels & s->cp;
	struct stn_measures *m = s->m;
	struct train *t = &s->falls;

	train_add_edge(t, ps);
	note_since(&m->load_cycle, s->load_fell, ps);
	note_at_load(t, &m->load_high, &m->repeated.load_high, SETUP, ps, s->load_rose);
	note_at_load(t, &m->frm_setup, &m->repeated.frm_setup, SETUP, ps, s->frm_moved);
	note_at_load(t, &m->before_load, &m->repeated.before_fall, SETUP, ps, s->cp_fell);

	m->overlaps |= cp_stays_high || (s->load_rose != BEFORE && s->cp_fell > s->load_rose);
	/* LOAD has fallen before CP did, or after CP rose. Either time is then less than none. */
	if (cp_stays_high && s->sw->gap_to_fall) {
		note(&m->before_load, 0, ps);
		note(&m->after_load, 0, ps);
	}

	count_row(s, ps);
	s->load_fell = ps;
	s->loaded = ps;
	s->marked = ps;
}

/* Handles a change of LOAD, FRM or M. These change seldom, so this is outside the hot loop. */
static void hear_control(struct stn *s, s64 ps, u32 levels)
{
	u32 changed = levels ^ s->levels;
	struct stn_measures *m = s->m;

	if (changed & levels & s->load)
		hear_load_rise(s, ps);
	else if (changed & s->load)
		hear_load_fall(s, ps, levels);

	if (changed & s->frm) {
		note_at_load(&s->falls, &m->frm_hold, &m->repeated.frm_hold, HOLD, s->marked, ps);
		s->marked = BEFORE;
		s->frm_moved = ps;
		if (!s->load && levels & s->frm)
			begin_frame(s, ps);
	}

	if (changed & s->m_bit) {
		balance_to(s, ps);
		m->m_edges++;
		if (levels & s->m_bit && s->first_rise.ps == BEFORE)
			s->first_rise = s->now;
		else if (levels & s->m_bit)
			balance_since(s, &s->first_rise, &m->m_by_periods);
	}
}

/* Whether single samples leave one of CP's own limits open. */
static bool cp_is_doubted(const struct stn *s)
{
	const struct stn_measures *m = s->m;

	if (!m->cp_cycle.seen)
		return false;

	return MIN(m->cp_high.low, m->cp_low.low) - s->tick < s->sw->cp_pulse * PS_PER_NS ||
	       m->cp_cycle.low - s->tick < stn_cp_period_ns(s->sw) * PS_PER_NS ||
	       m->cp_cycle.low + s->tick > s->slowest_cp;
}

/* An event that is overdue counts too, so that a line that has stopped fails the check. */
static void note_overdue(struct stn *s, s64 ps)
{
	s64 since = s->frame_began == BEFORE ? s->restarted : s->frame_began;

	if (s->frm && ps - since > s->overdue)
		note(&s->m->frame, ps - since, ps);
	if (s->load && s->pulses > s->cps && ps - MAX(s->load_fell, s->restarted) > s->overdue)
		note(&s->m->row_cps, s->pulses, ps);
}

static bool hear(struct listener *listener, const struct change *changes, size_t count)
{
	struct stn *s = (struct stn *)listener;
	const u32 cp = s->cp, control = s->load | s->frm | s->m_bit;
	const struct change *c, *end = changes + count;
	struct stn_measures *m = s->m;
	u32 was = s->levels, moved = 0;

	for (c = changes; c < end; c++) {
		u32 levels = c->levels, changed = levels ^ was;
		s64 ps = c->ps;

		if (changed & cp & was) {
			note_since(&m->cp_high, s->cp_rose, ps);
			note_since(&m->cp_cycle, s->cp_fell, ps);
			latch_edge(&s->data, ps);
			s->cp_fell = ps;
			s->pulses++;
		}
		latch_change(&s->data, changed, ps);
		if (changed & control) {
			s->levels = was;
			hear_control(s, ps, levels);
		}
		if (changed & cp & levels) {
			note_since(&m->cp_low, s->cp_fell, ps);
			s->cp_rose = ps;
			if (s->loaded != BEFORE) {
				note_at_load(&s->falls, &m->after_load, &m->repeated.after_load,
					     HOLD, s->loaded, ps);
				s->loaded = BEFORE;
			}
		}
		moved |= changed;
		was = levels;
	}
	s->levels = was;
	m->moved |= moved;

	if (cp_is_doubted(s)) {
		s->study.doubted[SETUP] |= cp;
		s->study.doubted[HOLD] |= cp;
	}
	study_batch(&s->study, changes, count);
	note_overdue(s, end[-1].ps);

	return true;
}

struct power *stn_measure(struct capture *capture, const struct probes *probes,
			  const struct kyo_switching *sw, struct glitches *glitches,
			  struct stn_measures *m)
{
	const struct kyo_desc *desc = probes->desc;
	struct stn s = {
		{ restart, hear, m, sizeof(*m), glitches }, m, sw,
		probes->bit[CP], probes->bit[LOAD], probes->bit[FRM], probes->bit[M],
		stn_rows(desc), stn_cps(desc), capture->tick, PS_PER_S / desc->stn->frame_hz.min,
		desc->stn->cp_min_hz ? PS_PER_S / desc->stn->cp_min_hz : AFTER,
		.data = { &m->setup, &m->hold },
		.rises = { &m->load_rises, capture->tick },
		.falls = { &m->load_falls, capture->tick },
	};
	struct power *power;

	*m = (struct stn_measures) { };
	study_init(&s.study, &m->cp, s.cp, false, capture->tick);
	study_need(&s.study, s.cp, sw->cp_pulse, sw->cp_pulse);
	latch_init(&s.data, &s.study, probes_mask(probes, DATA, NUM_LINES), sw->data_setup,
		   sw->data_hold);

	power = watch(capture, probes, &s.listener);
	if (s.listener.heard_the_end) {
		train_end(&s.rises);
		train_end(&s.falls);
	}

	return power;
}
