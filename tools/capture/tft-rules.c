// SPDX-License-Identifier: GPL-2.0-only
/*
 * Judges a TFT's measurements: by the rules that the driver applies to a mode, and by those limits
 * of the datasheet that only the signals themselves can show. Lost pulses matter as on an STN; see
 * stn-rules.c.
 */

#include <assert.h>

#include "core/timing.h"
#include "tft.h"

/* Assumption: a generic panel's CK is high and low for at least this share of its period. */
#define USUAL_DUTY_PERCENT	40
/* The error of a number of clocks is less than this if a sync changes in the same sample as CK. */
#define TIED_CLOCKS		2

#define HTOTAL		"hactive + hfront-porch + hsync-len + hback-porch"
#define VTOTAL		"vactive + vfront-porch + vsync-len + vback-porch"
#define IN_CLOCKS	(NEEDS(CP) | NEEDS(LOAD))
#define IN_LINES	(NEEDS(LOAD) | NEEDS(FRM))

struct judging {
	const struct tft_measures *m;
	struct verdict *v;
	const struct kyo_tft *tft;
	struct kyo_timing least;	/* of each field */
	double least_ps;		/* of CK's period */
	/* A legal bus could have lost pulses of this line. */
	const struct doubt *ck_lost, *hsync_lost, *enab_lost;
	/* The line's pulses are not known to be all there. */
	const struct doubt *ck_unproved, *hsync_unproved;
	struct doubt ck_rate, sync_rate, uncounted;
	s64 clock_slack;
};

static void find_sync_doubts(struct judging *j)
{
	const struct tft_measures *m = j->m;
	double pulse = MAX(j->least.hsync_len, 1) * j->least_ps;
	s64 tick = j->v->tick;
	bool slow = 4 * tick > kyo_htotal(&j->least) * j->least_ps;

	j->sync_rate.hz = PS_PER_S / pulse;
	if (tick < pulse)
		return;

	j->enab_lost = &j->sync_rate;
	if (slow || !m->hsync_time.seen || has_one_sample(&m->hsync_time, tick))
		j->hsync_lost = &j->sync_rate;
	if (slow || m->line.high > 3 * m->line.low / 2)
		j->hsync_unproved = j->hsync_lost;
}

static void find_ck_doubts(struct judging *j)
{
	static const struct doubt few = {
		"a line has too few clocks, so a shorter one may lie between two samples"
	};
	const struct tft_measures *m = j->m;
	const struct kyo_tft *tft = j->tft;
	double pulse = j->least_ps * (tft->duty_percent ?: USUAL_DUTY_PERCENT) / 100;
	s64 least_total = tft->by_fields ? kyo_htotal(&tft->least) : tft->htotal.min;
	s64 active = j->v->probes->desc->timing.hactive, tied = 0;
	enum tft_latch i;

	for (i = HSYNC_LATCH; i <= ENAB_LATCH; i++)
		tied |= m->hold[i].seen && !m->hold[i].low;
	j->clock_slack = tied * TIED_CLOCKS;
	j->ck_rate.hz = PS_PER_S / pulse;
	j->v->clock_hz = usual_rate(j->ck_rate.hz);
	j->uncounted = (struct doubt) {
		"a faster CK could look the same, unless a whole line's ENAB counts its pulses",
		UNCOUNTED_SAMPLES * PS_PER_S / j->least_ps, BY_ANY
	};

	if (j->v->tick >= pulse &&
	    could_lose_pulses(&m->high, &m->low, &m->period, j->least_ps, j->v->tick)) {
		j->ck_lost = &j->ck_rate;
		j->ck_unproved = &j->ck_rate;
	} else if (m->h.total.seen && m->h.total.low + tied < least_total) {
		j->ck_unproved = &few;
	} else if (m->h.active.low + tied < active && j->v->tick > PS_PER_S / j->uncounted.hz) {
		j->ck_unproved = &j->uncounted;
	}
}

static void judge_length(const struct judging *j, struct limit l, const struct measure *m)
{
	if (l.needs & NEEDS(CP)) {
		l.slack += j->clock_slack;
		l.no_fail = j->ck_lost ?: j->hsync_lost ?: l.no_fail;
		l.no_pass = j->ck_lost;
	} else {
		l.no_fail = l.needs & NEEDS(ENAB) ? j->enab_lost : j->hsync_lost;
		l.no_pass = j->hsync_unproved ?: l.no_pass;
	}
	/* ENAB may also stay inactive, and the panel then places the picture by itself. */
	l.optional = l.needs & NEEDS(ENAB) && !(j->m->moved & j->v->probes->bit[ENAB]);

	judge(j->v, &l, m);
}

/* CK's mean period over a line is wrong by at most a sample, divided by the line's clocks. */
static void judge_mean_rate(const struct judging *j, struct limit l)
{
	const struct tft_measures *m = j->m;
	s64 error = j->v->tick + j->clock_slack * m->mean_period.high;

	l.slack = error / MAX(m->h.total.low, 1) + 2 - j->v->tick;
	l.no_fail = j->ck_lost ?: j->hsync_lost;
	l.no_pass = j->ck_unproved;
	judge(j->v, &l, &m->mean_period);
}

static void judge_mode_rule(const struct judging *j, const struct kyo_rule *rule)
{
	static const struct doubt other_width = {
		"the panel allows this width of ENAB, but it does not show the picture's width",
		.settled_by = BY_NONE,
	};
	const struct tft_measures *m = j->m;
	const u64 enab = NEEDS(ENAB);
	const struct {
		const char *name;
		const struct measure *measure;
		u64 needs;
	} *known, table[] = {
		{ "clock-frequency", &m->mean_period, IN_CLOCKS },
		{ "line period at clock-frequency", &m->line, NEEDS(LOAD) },
		{ "hactive", &m->h.active, IN_CLOCKS | enab },
		{ "hfront-porch", &m->h.front, IN_CLOCKS | enab },
		{ "hsync-len", &m->h.sync, IN_CLOCKS },
		{ "hback-porch", &m->h.back, IN_CLOCKS | enab },
		{ "hsync-len + hback-porch", &m->h.start, IN_CLOCKS | enab },
		{ HTOTAL, &m->h.total, IN_CLOCKS },
		{ "vactive", &m->v.active, IN_LINES | enab },
		{ "vfront-porch", &m->v.front, IN_LINES | enab },
		{ "vsync-len", &m->v.sync, IN_LINES },
		{ "vback-porch", &m->v.back, IN_LINES | enab },
		{ "vsync-len + vback-porch", &m->v.start, IN_LINES | enab },
		{ VTOTAL, &m->v.total, IN_LINES },
	};
	struct limit l = {
		rule->name, rule->unit, rule->min, rule->max == KYO_NO_LIMIT ? INFINITY : rule->max
	};

	for (known = table; strcmp(known->name, rule->name); known++)
		assert(known + 1 < table + ARRAY_SIZE(table));

	l.needs = known->needs;
	if (known->measure == &m->h.active && !j->tft->by_fields)
		l.no_fail = j->clock_slack ? &j->ck_rate : &other_width;
	/* This rule's name speaks of the clock, so it must not vouch for one that is aliased. */
	if (rule->kind == KYO_RULE_TIME && j->v->probes->bit[CP])
		l.no_pass = j->ck_lost;
	if (rule->kind == KYO_RULE_RATE)
		judge_mean_rate(j, l);
	else
		judge_length(j, l, known->measure);
}

/* The clocks of a line, for the limits that depend on them. */
static s64 line_clocks(const struct judging *j)
{
	const struct measure *total = &j->m->h.total;

	if (!total->seen || j->ck_lost)
		return kyo_htotal(&j->v->probes->desc->timing);

	return j->clock_slack ? total->high : total->low;
}

static void judge_mode(const struct judging *j)
{
	const struct kyo_desc *desc = j->v->probes->desc;
	struct kyo_timing timing = { desc->timing.clock_hz, MIN(line_clocks(j), U16_MAX) };
	struct kyo_rules rules;
	unsigned int i;

	/* Only the limits are taken from these rules, and only a line's total affects those. */
	kyo_timing_check(desc, desc->supplies, &timing, &rules);
	for (i = 0; i < rules.count; i++)
		judge_mode_rule(j, &rules.rule[i]);

	judge_length(j, (struct limit) {
		"whole lines with ENAB active", "", 0, 0, NEEDS(LOAD) | NEEDS(ENAB),
	}, &j->m->stuck_lines);
}

/* The sums of a generic panel's fields can be judged without ENAB, and show a sync that stops. */
static void judge_totals(const struct judging *j)
{
	const struct kyo_tft *tft = j->tft;

	judge_length(j, (struct limit) {
		HTOTAL, "clocks", kyo_htotal(&tft->least), kyo_htotal(&tft->most), IN_CLOCKS,
	}, &j->m->h.total);
	judge_length(j, (struct limit) {
		VTOTAL, "lines", kyo_vtotal(&tft->least), kyo_vtotal(&tft->most), IN_LINES,
	}, &j->m->v.total);
}

static void judge_positions(const struct judging *j)
{
	const struct tft_measures *m = j->m;
	s64 sync = m->h.sync.seen ? m->h.sync.low : j->v->probes->desc->timing.hsync_len;
	struct limit phase = {
		"the clocks from Hsync to Vsync", "", -INFINITY, line_clocks(j) - sync,
		IN_CLOCKS | NEEDS(FRM), m->vsync_at_edge * TIED_CLOCKS,
	};

	judge_length(j, (struct limit) {
		"ENAB's pulse width", "clocks", j->tft->enab_least,
		line_clocks(j) - j->tft->enab_rest, IN_CLOCKS | NEEDS(ENAB),
	}, &m->h.active);

	/* One clock's error can move a Vsync that begins with Hsync to the end of the last line. */
	if (m->vsync_at_edge || j->clock_slack)
		phase.no_fail = &j->ck_rate;
	judge_length(j, phase, &m->vsync_phase);
}

/* Returns the share of @period in the shorter of CK's two pulses, in 0.01 %. */
static struct bounds shorter_share(struct bounds one, struct bounds other, struct bounds period)
{
	return (struct bounds) {
		1e4 * MAX(MIN(one.least, other.least), 0) / MAX(period.most, 1),
		fmin(ceil(1e4 * MIN(one.most, other.most) / MAX(period.least, 1)), 5000),
		one.known && other.known && period.known,
	};
}

static struct bounds other_share(struct bounds share)
{
	return (struct bounds) { 10000 - share.most, 10000 - share.least, share.known };
}

static struct bounds sampled(const struct measure *m, s64 tick)
{
	return (struct bounds) { m->low - tick, m->low + tick, m->seen };
}

static void judge_duty(const struct judging *j, const struct tft_edges *edges)
{
	const struct tft_measures *m = j->m;
	const struct studied *studied = &m->studied[0];
	s64 tick = j->v->tick;
	u32 ck = j->v->probes->bit[CP];
	struct bounds period = repeated_period(&studied->rhythm, &m->period, tick);
	struct bounds periods = { m->period.low - tick, m->period.high + tick, m->period.seen };
	struct bounds single = shorter_share(sampled(&m->high, tick), sampled(&m->low, tick),
					     periods);
	const struct measure *shorter = m->high.low <= m->low.low ? &m->high : &m->low;
	struct limit l = {
		"CK's duty", "%", j->tft->duty_percent, 100 - j->tft->duty_percent, NEEDS(CP),
		(single.most - single.least) / 2 + 1, j->ck_lost, j->ck_unproved,
	};
	struct measure duty = { };
	struct bounds high, low;

	/* A duty needs the longest period too. */
	period.known &= m->period.high - tick <= period.most;
	high = studied_time(studied, SETUP, ck, &m->high, tick);
	low = studied_time(studied, HOLD, ck, &m->low, tick);
	l.repeated = shorter_share(high, low, period);

	/* The limits are symmetric, so the shorter pulse decides. The duty is the high one's. */
	if (shorter == (edges->sync_on_rising ? &m->high : &m->low)) {
		single = other_share(single);
		l.repeated = other_share(l.repeated);
	}
	if (single.known)
		note(&duty, (single.least + single.most) / 2, shorter->low_ps);
	judge(j->v, &l, &duty);
}

static void judge_windows(const struct judging *j, const struct tft_edges *edges)
{
	static const struct {
		const char *setup, *hold;
		u64 needs;
	} names[] = {
		[HSYNC_LATCH] = { "Hsync's set-up time", "Hsync's hold time", NEEDS(LOAD) },
		[ENAB_LATCH] = { "ENAB's set-up time", "ENAB's hold time", NEEDS(ENAB) },
		[DATA_LATCH] = { "the data's set-up time", "the data's hold time", NEEDS_DATA },
	};
	const struct tft_measures *m = j->m;
	s64 tick = j->v->tick;
	enum tft_latch i;

	for (i = 0; i < NUM_LATCHES; i++) {
		const struct studied *studied = &m->studied[tft_study_of(edges, i)];
		u32 channels = tft_latch_channels(j->v->probes, i);
		struct kyo_window ns = tft_latch_limits(j->tft, i);
		struct limit setup = {
			names[i].setup, "ns", ns.setup, INFINITY, NEEDS(CP) | names[i].needs,
			.no_pass = j->ck_unproved,
			.optional = i != HSYNC_LATCH && !(m->moved & channels),
			.repeated = studied_time(studied, SETUP, channels, &m->setup[i], tick),
		}, hold = setup;

		hold.name = names[i].hold;
		hold.least = ns.hold;
		hold.repeated = studied_time(studied, HOLD, channels, &m->hold[i], tick);
		judge_latch(j->v, setup, m->setup[i], hold, &m->hold[i]);
	}
}

void tft_judge(const struct tft_measures *m, struct verdict *v, const struct tft_edges *edges)
{
	const struct kyo_desc *desc = v->probes->desc;
	struct judging j = { m, v, desc->tft, .least_ps = 1e12 / desc->tft->clock_max_hz };
	struct kyo_timing most;

	v->moved = m->moved;
	kyo_timing_bounds(desc, desc->supplies, &j.least, &most);
	find_sync_doubts(&j);
	find_ck_doubts(&j);

	judge_mode(&j);
	judge(v, &(struct limit) {
		"CK's period", "ns", j.least_ps / PS_PER_NS, INFINITY, NEEDS(CP),
		.no_pass = j.ck_unproved,
		.repeated = repeated_period(&m->studied[0].rhythm, &m->period, v->tick),
	}, &m->period);

	/* A generic panel's node gives no limits but those of its timing. */
	if (desc->tft->by_fields) {
		judge_totals(&j);
		return;
	}

	judge_duty(&j, edges);
	judge_windows(&j, edges);
	judge_positions(&j);
}
