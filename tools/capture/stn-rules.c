// SPDX-License-Identifier: GPL-2.0-only
/*
 * Judges an STN's measurements.
 *
 * Pulses can fall between two samples, and a clock that loses pulses looks like a slower one. That
 * matters in two ways. A count cannot fail if a legal bus could have lost pulses at this sample
 * rate. And a time cannot pass unless the counts, or a high sample rate, show that none were lost.
 */

#include "stn.h"

/*
 * These two limits are assumptions and not from a datasheet: the spread of row times that does
 * not yet show as a brighter row, and the imbalance of M that leaves negligible DC.
 */
#define UNEVEN_PERCENT	3
#define M_EXCESS_PERCENT	1

#define FRAMED	(NEEDS(LOAD) | NEEDS(FRM))

struct judging {
	const struct stn_measures *m;
	struct verdict *v;
	const struct kyo_switching *sw;
	/* A legal bus could have lost pulses of this line, or of one that its count depends on. */
	const struct doubt *cp_lost, *load_lost, *frame_lost;
	/* The line's pulses are not known to be all there. */
	const struct doubt *cp_unproved, *load_unproved, *frm_unproved;
	struct doubt cp_rate, load_rate, frm_rate, uncounted;
};

static bool could_lose_load(const struct stn_measures *m, const struct kyo_switching *sw,
			    const struct kyo_desc *desc, s64 tick)
{
	s64 row = PS_PER_S / desc->stn->frame_hz.max / stn_rows(desc);

	if (tick < MIN(sw->load_high, sw->load_low) * PS_PER_NS)
		return false;

	return !m->load_high.seen || has_one_sample(&m->load_high, tick) ||
	       has_one_sample(&m->load_low, tick) || 4 * tick > row;
}

static bool could_lose_cp(const struct stn_measures *m, const struct kyo_switching *sw, s64 tick)
{
	if (tick < sw->cp_pulse * PS_PER_NS)
		return false;

	return could_lose_pulses(&m->cp_high, &m->cp_low, &m->cp_cycle,
				 stn_cp_period_ns(sw) * PS_PER_NS, tick);
}

static void find_losses(struct judging *j)
{
	const struct stn_measures *m = j->m;
	const struct kyo_switching *sw = j->sw;
	const struct probes *probes = j->v->probes;
	s64 tick = j->v->tick;
	/* FRM may have changed before LOAD fell in the same sample, or come and gone unseen. */
	bool frm_unclear = tick > sw->frm_setup * PS_PER_NS && !m->frm_hold.low;

	j->load_rate.hz = 1e9 / MAX(MIN(sw->load_high, sw->load_low), 1);
	j->frm_rate.hz = 1e9 / MAX(sw->frm_setup, 1);
	j->cp_rate.hz = fmax(1e9 / MAX(sw->cp_pulse, 1), j->load_rate.hz);

	if (could_lose_load(m, sw, probes->desc, tick))
		j->load_lost = &j->load_rate;
	if (frm_unclear && probes->bit[LOAD] && probes->bit[FRM])
		j->frm_unproved = &j->frm_rate;
	j->frame_lost = j->load_lost ?: j->frm_unproved;
	if (could_lose_cp(m, sw, tick))
		j->cp_lost = &j->cp_rate;
}

static void find_proofs(struct judging *j)
{
	static const struct doubt few_cps = {
		"a row has too few CP pulses, so a shorter one may lie between two samples"
	};
	static const struct doubt few_loads = {
		"a LOAD pulse is missing, so a shorter one may lie between two samples"
	};
	const struct stn_measures *m = j->m;
	const struct kyo_desc *desc = j->v->probes->desc;
	double uncounted_hz = UNCOUNTED_SAMPLES * 1e9 / stn_cp_period_ns(j->sw);
	u32 cps = stn_cps(desc);

	if (m->row_cps.high >= 2 * cps || (m->loads.seen && m->loads.low < stn_rows(desc)))
		j->load_unproved = j->load_lost ?: &few_loads;
	else if (!m->row_cps.seen && !m->loads.seen)
		j->load_unproved = j->load_lost;

	j->uncounted = (struct doubt) {
		"a faster CP could look the same, unless LOAD counts its pulses", uncounted_hz,
		BY_ANY
	};
	if (m->row_cps.seen && m->row_cps.low < cps)
		j->cp_unproved = j->cp_lost ?: &few_cps;
	else if ((!m->row_cps.seen || j->load_unproved) && j->v->tick > PS_PER_S / uncounted_hz)
		j->cp_unproved = j->load_unproved ?: &j->uncounted;
}

static struct limit at_least(const char *name, double ns, u64 needs, const struct doubt *unproved,
			     struct bounds repeated)
{
	return (struct limit) {
		name, "ns", ns, INFINITY, needs, .no_pass = unproved, .repeated = repeated,
	};
}

/* Returns the limit of a time between CP's fall and an edge of one of @channels. */
static struct limit at_cp(const struct judging *j, const char *name, double ns, u64 needs,
			  enum side side, u32 channels, const struct measure *m)
{
	struct limit l = at_least(name, ns, NEEDS(CP) | needs, j->cp_unproved,
				  studied_time(&j->m->cp, side, channels, m, j->v->tick));

	/* The data lines never change in a black picture. */
	l.optional = needs & NEEDS_DATA && !(j->m->moved & channels);

	return l;
}

/* Returns the limit of a time that begins or ends as LOAD falls. */
static struct limit at_load(const struct judging *j, const char *name, double ns, u64 needs,
			    const struct bounds *time, const struct measure *m)
{
	const struct doubt *unproved = needs & NEEDS(CP) ? j->cp_unproved : NULL;

	return at_least(name, ns, NEEDS(LOAD) | needs, unproved ?: j->load_unproved,
			repeated_time(&j->m->load_falls, time, m, j->v->tick));
}

static void judge_cp(const struct judging *j)
{
	const struct stn_measures *m = j->m;
	const struct kyo_switching *sw = j->sw;
	struct verdict *v = j->v;
	u32 cp = v->probes->bit[CP], data = probes_mask(v->probes, DATA, NUM_LINES);
	struct limit l;

	l = at_least("CP's period", stn_cp_period_ns(sw), NEEDS(CP), j->cp_unproved,
		     repeated_period(&m->cp.rhythm, &m->cp_cycle, v->tick));
	judge(v, &l, &m->cp_cycle);
	l = at_cp(j, "CP's high time", sw->cp_pulse, 0, SETUP, cp, &m->cp_high);
	judge(v, &l, &m->cp_high);
	l = at_cp(j, "CP's low time", sw->cp_pulse, 0, HOLD, cp, &m->cp_low);
	judge(v, &l, &m->cp_low);

	l = at_cp(j, "the data's set-up time", sw->data_setup, NEEDS_DATA, SETUP, data, &m->setup);
	judge_latch(v, l, m->setup,
		    at_cp(j, "the data's hold time", sw->data_hold, NEEDS_DATA, HOLD, data,
			  &m->hold), &m->hold);
}

static void judge_load(const struct judging *j)
{
	const struct stn_measures *m = j->m;
	struct limit l;

	l = at_load(j, "LOAD's high time", j->sw->load_high, 0, &m->repeated.load_high,
		    &m->load_high);
	judge(j->v, &l, &m->load_high);
	l = at_load(j, "LOAD's low time", j->sw->load_low, 0, &m->repeated.load_low, &m->load_low);
	judge(j->v, &l, &m->load_low);
	l = at_least("LOAD's cycle", j->sw->load_cycle, NEEDS(LOAD), j->load_unproved,
		     repeated_period(&m->load_falls, &m->load_cycle, j->v->tick));
	judge(j->v, &l, &m->load_cycle);
}

/* Unless the datasheet says otherwise, the gap is kept before both of LOAD's edges. */
static struct bounds repeated_before_load(const struct judging *j)
{
	const struct stn_measures *m = j->m;
	struct bounds rise, fall;

	fall = repeated_time(&m->load_falls, &m->repeated.before_fall, &m->before_load, j->v->tick);
	if (j->sw->gap_to_fall)
		return fall;

	rise = repeated_time(&m->load_rises, &m->repeated.before_rise, &m->before_load, j->v->tick);
	if (!m->overlaps || !m->repeated.before_fall.known)
		return rise;

	return (struct bounds) {
		MIN(rise.least, fall.least), MIN(rise.most, fall.most), rise.known && fall.known
	};
}

static void judge_gaps(const struct judging *j)
{
	static const struct doubt overlap = {
		"CP pulses under LOAD, and the panel's limits do not say whether it may",
		.settled_by = BY_NONE,
	};
	const struct stn_measures *m = j->m;
	/* If CP has pauses, a pulse under LOAD may mean that LOAD has missed its pause. */
	bool pauses = m->cp_cycle.high > 3 * m->cp_cycle.low / 2 + 2 * j->v->tick;
	u32 gap = j->sw->load_gap;
	struct limit before, after;

	after = at_load(j, "the time from LOAD to CP", gap, NEEDS(CP), &m->repeated.after_load,
			&m->after_load);
	if (m->overlaps && pauses && gap && !j->sw->gap_to_fall)
		after.no_pass = after.no_pass ?: &overlap;
	before = at_least("the time from CP to LOAD", gap, after.needs, after.no_pass,
			  repeated_before_load(j));

	judge(j->v, &before, &m->before_load);
	judge(j->v, &after, &m->after_load);
}

static void judge_frm(const struct judging *j)
{
	const struct stn_measures *m = j->m;

	judge_latch(j->v, at_load(j, "FRM's set-up time", j->sw->frm_setup, NEEDS(FRM),
				  &m->repeated.frm_setup, &m->frm_setup), m->frm_setup,
		    at_load(j, "FRM's hold time", j->sw->frm_hold, NEEDS(FRM),
			    &m->repeated.frm_hold, &m->frm_hold), &m->frm_hold);
}

static void judge_counts(const struct judging *j)
{
	const struct stn_measures *m = j->m;
	struct verdict *v = j->v;
	const struct kyo_desc *desc = v->probes->desc;
	const struct kyo_stn *stn = desc->stn;
	const struct doubt *row_lost = j->cp_lost ?: j->frame_lost;
	struct measure fastest = m->cp_cycle;

	fastest.high = fastest.low;
	if (stn->cp_min_hz)
		judge(v, &(struct limit) {
			"CP's rate", "Hz", stn->cp_min_hz, INFINITY, NEEDS(CP), 0, j->cp_lost,
			j->cp_unproved, repeated_period(&m->cp.rhythm, &m->cp_cycle, v->tick),
		}, &fastest);

	judge(v, &(struct limit) {
		"CP pulses in a row", "", stn_cps(desc), stn_cps(desc), NEEDS(CP) | NEEDS(LOAD), 0,
		row_lost,
	}, &m->row_cps);
	if (stn->idle_lines)
		judge(v, &(struct limit) {
			"CP pulses after the last row", "", 0, 0, NEEDS(CP) | FRAMED, 0, row_lost,
			j->cp_unproved, .optional = true,
		}, &m->idle_cps);
	judge(v, &(struct limit) {
		"LOAD pulses in a frame", "", stn_rows(desc) + stn->idle_lines, INFINITY, FRAMED, 0,
		j->frame_lost, j->frm_unproved,
	}, &m->loads);
	judge(v, &(struct limit) {
		"the frame rate", "Hz", stn->frame_hz.min, stn->frame_hz.max, NEEDS(FRM), 0,
		j->frame_lost, j->frm_unproved,
	}, &m->frame);
}

static void judge_evenness(const struct judging *j)
{
	const struct stn_measures *m = j->m;
	bool all = j->v->probes->desc->stn->constant_load;
	const struct measure *period = all ? &m->load_cycle : &m->selected;
	s64 usual = m->frame.seen && m->loads.low ? m->frame.low / m->loads.low : period->low;
	struct measure spread = { };

	if (period->seen)
		note(&spread, period->high - period->low,
		     period->high + period->low > 2 * usual ? period->high_ps : period->low_ps);
	judge(j->v, &(struct limit) {
		all ? "the spread of LOAD's period" : "the spread of the rows' times", "ns",
		-INFINITY,
		period->seen ? round(period->low * UNEVEN_PERCENT / 100.0 / PS_PER_NS) : INFINITY,
		all ? NEEDS(LOAD) : FRAMED, j->v->tick, j->frame_lost,
	}, &spread);
}

static void judge_m(const struct judging *j)
{
	const struct stn_measures *m = j->m;
	const struct measure *excess = &m->m_by_frames;
	struct measure stuck = { };
	u32 row, count = 0;

	/*
	 * An M that toggles every few rows is balanced over its own periods, but may not be
	 * over two frames. Use the better figure. Each of M's edges can be wrong by a sample.
	 */
	if (m->m_by_periods.seen && (!excess->seen || m->m_by_periods.low < excess->low))
		excess = &m->m_by_periods;
	judge(j->v, &(struct limit) {
		"M's excess of one level", "%", -INFINITY, M_EXCESS_PERCENT, NEEDS(M),
		fmin(ceil(1e4 * m->m_edges * j->v->tick / MAX(m->m_ps, 1)), 1e4), j->frame_lost,
	}, excess);

	for (row = 0; row < stn_rows(j->v->probes->desc); row++)
		count += (m->m_levels[row / 4] >> 2 * (row % 4) & 3) != 3;
	if (m->frames >= 2)
		note(&stuck, count, m->frame.high_ps);
	judge(j->v, &(struct limit) {
		"rows that M never reverses", "", 0, 0, NEEDS(M) | FRAMED, 0, j->frame_lost,
	}, &stuck);
}

void stn_judge(const struct stn_measures *m, struct verdict *v, const struct kyo_switching *sw)
{
	struct judging j = { m, v, sw };

	v->moved = m->moved;
	find_losses(&j);
	find_proofs(&j);

	judge_cp(&j);
	judge_load(&j);
	judge_gaps(&j);
	judge_frm(&j);
	judge_counts(&j);
	judge_evenness(&j);

	/* The panels in kyo_panels[] reverse their polarity themselves, and need no M. */
	if (v->probes->bit[M] || (v->probes->desc->generic && !v->no_m))
		judge_m(&j);
}
