// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures an STN's bus. The panel latches data as CP falls, and a whole row as LOAD falls.
 * FRM is high when LOAD falls for the first row.
 */

#include <stdlib.h>

#include "stn.h"

/*
 * These two limits are assumptions and not from a datasheet: the spread of row times that does
 * not yet show as a brighter row, and the imbalance of M that leaves negligible DC.
 */
#define UNEVEN_PERCENT	3
#define M_EXCESS_PERCENT	1

/* M's total high time minus its total low time, up to the instant @ps. */
struct balance {
	s64 excess, ps;
};

struct stn {
	struct listener listener;
	struct stn_measures *m;
	u32 cp, load, frm, m_bit, data;
	u32 rows, cps;
	s64 overdue;

	u32 levels;
	/* When each of these last happened, or BEFORE if it has not happened yet. */
	s64 cp_rose, cp_fell, load_rose, load_fell, data_moved, frm_moved, frame_began, restarted;
	/*
	 * The starts of hold times that are still running, or BEFORE. @held is CP's fall,
	 * until the data change. @loaded is LOAD's fall, until CP rises. @marked is LOAD's
	 * fall, until FRM changes.
	 */
	s64 held, loaded, marked;
	u32 pulses, row, frames;
	struct balance now, first_frame, first_rise;
};

static inline void note_since(struct measure *m, s64 since, s64 ps)
{
	if (since != BEFORE)
		note(m, ps - since, ps);
}

static void restart(struct listener *listener, u32 levels, s64 ps)
{
	struct stn *s = (struct stn *)listener;

	s->levels = levels;
	s->cp_rose = BEFORE;
	s->cp_fell = BEFORE;
	s->load_rose = BEFORE;
	s->load_fell = BEFORE;
	s->data_moved = BEFORE;
	s->frm_moved = BEFORE;
	s->frame_began = BEFORE;
	s->held = BEFORE;
	s->loaded = BEFORE;
	s->marked = BEFORE;
	s->restarted = ps;
	s->frames = 0;
	s->now = (struct balance) { 0, ps };
	s->first_rise.ps = BEFORE;
}

static void balance_to(struct stn *s, s64 ps)
{
	s->now.excess += s->levels & s->m_bit ? ps - s->now.ps : s->now.ps - ps;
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

static void end_row(struct stn *s, s64 ps, u32 levels)
{
	bool placed = s->frame_began != BEFORE, whole = s->load_fell != BEFORE;
	struct stn_measures *m = s->m;

	note_since(&m->load_high, s->load_rose, ps);
	note_since(&m->load_cycle, s->load_fell, ps);
	note_since(&m->frm_setup, s->frm_moved, ps);
	if (placed && s->row < s->rows)
		note_since(&m->selected, s->load_fell, ps);

	/* If FRM changes in the same sample as LOAD falls, it counts as high. */
	if ((s->levels | levels) & s->frm)
		begin_frame(s, ps);
	else
		s->row++;

	placed = s->frame_began != BEFORE;
	if (whole && (placed ? s->row < s->rows : s->pulses && !s->frm))
		note(&m->row_cps, s->pulses, ps);
	else if (whole && placed)
		note(&m->idle_cps, s->pulses, ps);
	if (placed && s->row < s->rows)
		m->m_levels[s->row / 4] |= (s->levels & s->m_bit ? 2 : 1) << 2 * (s->row % 4);

	s->pulses = 0;
	s->load_fell = ps;
	s->loaded = ps;
	s->marked = ps;
}

/* Handles a change of LOAD, FRM or M. These change seldom, so this is outside the hot loop. */
static void hear_control(struct stn *s, s64 ps, u32 levels)
{
	u32 changed = levels ^ s->levels;

	if (changed & s->frm)
		s->frm_moved = ps;
	if (changed & levels & s->load) {
		note_since(&s->m->load_low, s->load_fell, ps);
		note_since(&s->m->before_load, (levels | changed) & s->cp ? ps : s->cp_fell, ps);
		s->load_rose = ps;
	} else if (changed & s->load) {
		end_row(s, ps, levels);
	}

	if (changed & s->frm) {
		note_since(&s->m->frm_hold, s->marked, ps);
		s->marked = BEFORE;
		if (!s->load && levels & s->frm)
			begin_frame(s, ps);
	}

	if (changed & s->m_bit) {
		balance_to(s, ps);
		if (levels & s->m_bit && s->first_rise.ps == BEFORE)
			s->first_rise = s->now;
		else if (levels & s->m_bit)
			balance_since(s, &s->first_rise, &s->m->m_by_periods);
	}
}

static bool hear(struct listener *listener, const struct change *c, size_t count)
{
	struct stn *s = (struct stn *)listener;
	const u32 control = s->load | s->frm | s->m_bit;
	struct stn_measures *m = s->m;
	s64 since;

	for (; count; count--, c++) {
		u32 levels = c->levels, changed = levels ^ s->levels;
		s64 ps = c->ps;

		s->data_moved = changed & s->data ? ps : s->data_moved;
		if (changed & s->cp & ~levels) {
			note_since(&m->cp_high, s->cp_rose, ps);
			note_since(&m->cp_cycle, s->cp_fell, ps);
			note_since(&m->setup, s->data_moved, ps);
			s->cp_fell = ps;
			s->held = ps;
			s->pulses++;
		}
		if (changed & s->data) {
			note_since(&m->hold, s->held, ps);
			s->held = BEFORE;
		}
		if (changed & control)
			hear_control(s, ps, levels);
		if (changed & s->cp & levels) {
			note_since(&m->cp_low, s->cp_fell, ps);
			note_since(&m->after_load, levels & s->load ? ps : s->loaded, ps);
			s->loaded = BEFORE;
			s->cp_rose = ps;
		}
		s->levels = levels;
	}

	/* Record an overdue frame too, so that a missing FRM fails the check. */
	since = s->frame_began == BEFORE ? s->restarted : s->frame_began;
	if (s->frm && c[-1].ps - since > s->overdue)
		note(&m->frame, c[-1].ps - since, c[-1].ps);

	return true;
}

struct power *stn_measure(struct capture *capture, const struct probes *probes,
			  struct stn_measures *m)
{
	const struct kyo_desc *desc = probes->desc;
	struct stn s = {
		{ restart, hear, m, sizeof(*m) }, m,
		probes->bit[CP], probes->bit[LOAD], probes->bit[FRM], probes->bit[M],
		probes_mask(probes, DATA, NUM_LINES), stn_rows(desc), stn_cps(desc),
		PS_PER_S / desc->stn->frame_hz.min,
	};

	*m = (struct stn_measures) { };

	return watch(capture, probes, &s.listener);
}

static void judge_times(const struct stn_measures *m, struct verdict *v,
			const struct kyo_switching *sw)
{
	const u64 cp = NEEDS(CP), load = NEEDS(LOAD);
	const struct {
		const char *name;
		double least;
		u64 needs;
		const struct measure *measure;
	} times[] = {
		{ "CP's period", fmax(sw->cp_cycle, 1e9 / sw->cp_max_hz), cp, &m->cp_cycle },
		{ "CP's high time", sw->cp_pulse, cp, &m->cp_high },
		{ "CP's low time", sw->cp_pulse, cp, &m->cp_low },
		{ "the data's set-up time", sw->data_setup, cp | NEEDS_DATA, &m->setup },
		{ "the data's hold time", sw->data_hold, cp | NEEDS_DATA, &m->hold },
		{ "LOAD's high time", sw->load_high, load, &m->load_high },
		{ "LOAD's low time", sw->load_low, load, &m->load_low },
		{ "LOAD's cycle", sw->load_cycle, load, &m->load_cycle },
		{ "the time from CP to LOAD", sw->load_gap, cp | load, &m->before_load },
		{ "the time from LOAD to CP", sw->load_gap, cp | load, &m->after_load },
		{ "FRM's set-up time", sw->frm_setup, load | NEEDS(FRM), &m->frm_setup },
		{ "FRM's hold time", sw->frm_hold, load | NEEDS(FRM), &m->frm_hold },
	};
	unsigned int i;

	/* The data's times are optional, because the data lines never change in a black picture. */
	for (i = 0; i < ARRAY_SIZE(times); i++)
		judge(v, &(struct limit) {
			times[i].name, "ns", times[i].least, INFINITY, times[i].needs,
			.optional = times[i].needs & NEEDS_DATA,
		}, times[i].measure);
}

static void judge_evenness(const struct stn_measures *m, struct verdict *v, bool aliased)
{
	bool all = v->probes->desc->stn->constant_load;
	const struct measure *period = all ? &m->load_cycle : &m->selected;
	s64 usual = m->frame.seen && m->loads.low ? m->frame.low / m->loads.low : period->low;
	struct measure spread = { };

	if (period->seen)
		note(&spread, period->high - period->low,
		     period->high + period->low > 2 * usual ? period->high_ps : period->low_ps);
	judge(v, &(struct limit) {
		all ? "the spread of LOAD's period" : "the spread of the rows' times", "ns",
		-INFINITY,
		period->seen ? round(period->low * UNEVEN_PERCENT / 100.0 / PS_PER_NS) : INFINITY,
		NEEDS(LOAD) | (all ? 0 : NEEDS(FRM)), v->tick, aliased,
	}, &spread);
}

static void judge_m(const struct stn_measures *m, struct verdict *v, bool aliased)
{
	const struct measure *excess = &m->m_by_frames;
	struct measure stuck = { };
	u32 row, count = 0;

	/*
	 * An M that toggles every few rows is balanced over its own periods, but may not be
	 * over two frames. Use the better figure.
	 */
	if (m->m_by_periods.seen && (!excess->seen || m->m_by_periods.low < excess->low))
		excess = &m->m_by_periods;
	judge(v, &(struct limit) {
		"M's excess of one level", "%", -INFINITY, M_EXCESS_PERCENT, NEEDS(M),
	}, excess);

	for (row = 0; row < stn_rows(v->probes->desc); row++)
		count += (m->m_levels[row / 4] >> 2 * (row % 4) & 3) != 3;
	if (m->frames >= 2)
		note(&stuck, count, m->frame.high_ps);
	judge(v, &(struct limit) {
		"rows that M never reverses", "", 0, 0, NEEDS(M) | NEEDS(LOAD) | NEEDS(FRM), 0,
		aliased,
	}, &stuck);
}

static bool has_one_sample(const struct measure *pulse, s64 tick)
{
	return pulse->seen && pulse->low < 3 * tick / 2;
}

void stn_judge(const struct stn_measures *m, struct verdict *v, const struct kyo_supply *supply)
{
	const struct kyo_desc *desc = v->probes->desc;
	const struct kyo_stn *stn = desc->stn;
	u32 rows = stn_rows(desc), cps = stn_cps(desc);
	s64 slowest_cp = PS_PER_S / stn->frame_hz.min / rows / cps;
	/* If a pulse can fall between two samples, a wrong count may be the analyser's fault. */
	bool load_lost = m->load_high.seen ? has_one_sample(&m->load_high, v->tick) :
					     v->tick > supply->switching.load_high * PS_PER_NS;
	bool cp_lost = load_lost || 2 * v->tick > slowest_cp ||
		       has_one_sample(&m->cp_high, v->tick) || has_one_sample(&m->cp_low, v->tick);
	const u64 framed = NEEDS(LOAD) | NEEDS(FRM);
	struct measure fastest = m->cp_cycle;

	judge_times(m, v, &supply->switching);
	fastest.high = fastest.low;
	if (stn->cp_min_hz)
		judge(v, &(struct limit) {
			"CP's rate", "Hz", stn->cp_min_hz, INFINITY, NEEDS(CP), 0, cp_lost,
		}, &fastest);

	judge(v, &(struct limit) {
		"CP pulses in a row", "", cps, cps, NEEDS(CP) | NEEDS(LOAD), 0, cp_lost,
	}, &m->row_cps);
	if (stn->idle_lines)
		judge(v, &(struct limit) {
			"CP pulses after the last row", "", 0, 0, NEEDS(CP) | framed, 0, cp_lost,
			true,
		}, &m->idle_cps);
	judge(v, &(struct limit) {
		"LOAD pulses in a frame", "", rows + stn->idle_lines, INFINITY, framed, 0,
		load_lost,
	}, &m->loads);
	judge(v, &(struct limit) {
		"the frame rate", "Hz", stn->frame_hz.min, stn->frame_hz.max, NEEDS(FRM), 0,
		load_lost,
	}, &m->frame);
	judge_evenness(m, v, load_lost);

	/* The panels in kyo_panels[] reverse their polarity themselves, and need no M. */
	if (v->probes->bit[M] || desc < kyo_panels || desc >= kyo_panels + KYO_NUM_MODELS)
		judge_m(m, v, load_lost);
}
