// SPDX-License-Identifier: GPL-2.0-only
/*
 * An interval between two sampled edges can be wrong by up to one sample period, either way. A
 * rule passes only if it holds throughout that range, and fails only if it holds nowhere in
 * it. Otherwise the narrower range that repetition gives is tried, and then the result is "unsure".
 */

#include <assert.h>

#include "verdict.h"

/* The report advises no faster analyser than this. */
#define MOST_ADVISED_HZ	2e9

static bool has_unit(const struct limit *l, const char *unit)
{
	return !strcmp(l->unit, unit);
}

static bool is_time(const struct limit *l)
{
	return has_unit(l, "ns") || has_unit(l, "ms") || has_unit(l, "Hz");
}

static double in_unit(const struct limit *l, s64 measured)
{
	if (has_unit(l, "Hz"))
		return (double)PS_PER_S / MAX(measured, 1);
	if (has_unit(l, "ns"))
		return (double)MAX(measured, 0) / PS_PER_NS;
	if (has_unit(l, "ms"))
		return (double)measured / PS_PER_MS;
	if (has_unit(l, "%"))
		return measured / 100.0;

	return measured;
}

/* One extreme of a measure, against a limit. */
struct weight {
	enum result result;
	double value, margin, error;
	s64 ps;
};

static struct weight weigh(const struct limit *l, s64 measured, s64 slack, s64 ps)
{
	double one = in_unit(l, measured - slack), other = in_unit(l, measured + slack);
	double least = fmin(one, other), most = fmax(one, other), value = in_unit(l, measured);
	struct weight w = {
		UNSURE, value, fmin(value - l->least, l->most - value), (most - least) / 2, ps
	};

	if (least >= l->least && most <= l->most)
		w.result = PASSED;
	else if (!slack || most <= l->least || least >= l->most)
		w.result = FAILED;

	return w;
}

static struct weight weigh_both(const struct limit *l, const struct measure *m, s64 slack)
{
	struct weight low = weigh(l, m->low, slack, m->low_ps);
	struct weight high = weigh(l, m->high, slack, m->high_ps);

	if (high.result != low.result)
		return high.result > low.result ? high : low;

	return high.margin < low.margin ? high : low;
}

/* The first line that a rule needs and the capture lacks. */
static const char *lacking(const struct verdict *v, u64 needs)
{
	enum line line;

	if (needs & NEEDS_CLOCK && !probes_mask(v->probes, CP, M))
		needs |= NEEDS(CP);
	for (line = 0; line < NUM_LINES; line++)
		if (needs & NEEDS(line) && !v->probes->bit[line])
			return line_name(v->probes->desc, line);

	if (needs & NEEDS_DATA && !probes_mask(v->probes, DATA, NUM_LINES))
		return "a data line";

	return NULL;
}

double usual_rate(double hz)
{
	double decade = pow(10, floor(log10(hz))), share = hz / decade - 0.001;

	if (share <= 1)
		return decade;
	if (share <= 2)
		return 2 * decade;

	return (share <= 5 ? 5 : 10) * decade;
}

/* Says why @f is unsure, and which sample rate could tell. */
static void explain(const struct verdict *v, struct finding *f, const struct doubt *doubt,
		    double hz)
{
	int length;

	f->result = UNSURE;
	f->settled_by = f->event == RUNNING ? doubt->settled_by : BY_NONE;
	if (doubt->why) {
		f->hz = doubt->hz ? usual_rate(doubt->hz) : 0;
		length = snprintf(f->why, WHY_BYTES, "%s", doubt->why);
	} else {
		f->hz = usual_rate(fmin(fmax(doubt->hz ?: hz, 1.1 * PS_PER_S / v->tick), 1e15));
		length = snprintf(f->why, WHY_BYTES,
				  "the sample rate is too low to tell, at %.4g ns a sample",
				  (double)v->tick / PS_PER_NS);
	}

	if (f->hz > MOST_ADVISED_HZ) {
		f->hz = 0;
		snprintf(f->why + length, WHY_BYTES - length,
			 ", and the value is too near its limit for any usual rate");
	} else if (f->hz) {
		snprintf(f->why + length, WHY_BYTES - length, "; record at %g MS/s or more",
			 f->hz / 1e6);
	}
}

static void decide(const struct verdict *v, struct finding *f, const struct limit *l,
		   const struct measure *m)
{
	static const struct doubt coarse;
	struct weight w = weigh_both(l, m, l->slack + is_time(l) * v->tick);
	const struct bounds *b = &l->repeated;
	/* At this rate, twice the error of one measurement fits into the margin. */
	double error = w.error, hz = 2.0 * PS_PER_S / v->tick;

	if (w.result == UNSURE && b->known && !l->no_pass) {
		w = weigh(l, (b->least + b->most) / 2, (b->most - b->least) / 2 + 1, m->low_ps);
		f->repeated = w.result != UNSURE;
		hz *= error / fmax(fabs(w.margin), w.error / 2);
	} else {
		/* The margin is as uncertain as the value, so advise only a modest step. */
		hz *= error / fmax(fabs(w.margin), error / 2 ?: 1);
	}

	f->result = w.result;
	f->value = w.value;
	f->margin = w.margin;
	f->ps = w.ps;
	if (w.result == UNSURE || (w.result == FAILED ? l->no_fail : l->no_pass)) {
		explain(v, f, l->no_pass ?: l->no_fail ?: &coarse, hz);
		f->repeated = false;
	}
	if (f->repeated)
		snprintf(f->why, WHY_BYTES, "by repetition, to within %.2g %s", w.error, l->unit);
}

void judge(struct verdict *v, const struct limit *l, const struct measure *m)
{
	struct finding *f = &v->findings[v->count++];
	const char *missing = lacking(v, l->needs);
	enum line line;

	assert(v->count <= MOST_FINDINGS);
	*f = (struct finding) {
		.unit = l->unit, .file = v->capture->path, .least = l->least, .most = l->most,
		.result = UNJUDGED, .value = NAN, .margin = NAN, .tick = v->tick,
		.settled_by = BY_ANY, .event = l->event, .needs = l->needs,
	};
	snprintf(f->name, RULE_BYTES, "%s", l->name);
	for (line = DATA; l->needs & NEEDS_DATA && line < NUM_LINES; line++)
		if (v->probes->bit[line] & v->moved)
			f->data |= NEEDS(line);

	if (missing) {
		snprintf(f->why, WHY_BYTES, "not judged without %s", missing);
	} else if (!m->seen) {
		f->result = l->optional ? UNJUDGED : UNSURE;
		snprintf(f->why, WHY_BYTES, "not judged: the capture has none%s",
			 l->optional ? "" : " while the panel is on");
	} else {
		decide(v, f, l, m);
	}
	if (isnan(f->value) && l->needs & NEEDS(CP))
		f->hz = v->clock_hz;
}

void judge_latch(struct verdict *v, struct limit setup_limit, struct measure setup,
		 struct limit hold_limit, const struct measure *hold)
{
	double shorter_ns = fmin(setup_limit.least, hold_limit.least);
	const struct doubt order = { .hz = 1e9 / fmax(shorter_ns, 1) };
	bool same_sample = hold->seen && !hold->low;

	/*
	 * A change in the same sample as the edge may have come before it or after it. That is a
	 * fault for certain only if both limits are a sample or longer.
	 */
	if (same_sample && shorter_ns * PS_PER_NS >= v->tick) {
		note(&setup, 0, hold->low_ps);
	} else if (same_sample) {
		setup_limit.no_pass = setup_limit.no_pass ?: &order;
		hold_limit.no_pass = hold_limit.no_pass ?: &order;
		hold_limit.no_fail = &order;
	}

	judge(v, &setup_limit, &setup);
	judge(v, &hold_limit, hold);
}

void verdict_excuse_glitches(struct verdict *v, const struct verdict *without)
{
	const struct finding *clean, *end = without->findings + without->count;
	struct finding *f;

	for (f = v->findings; f < v->findings + v->count; f++) {
		s64 ps = f->ps;
		u32 channel = glitches_nearest(v->glitches, &ps);

		for (clean = without->findings; clean < end && strcmp(clean->name, f->name);)
			clean++;
		if (f->result != FAILED || (clean < end && clean->result == FAILED))
			continue;

		f->result = UNSURE;
		f->settled_by = BY_NONE;
		f->repeated = false;
		snprintf(f->why, WHY_BYTES,
			 "only a glitch of one sample on %s at %.9f s breaks this rule; check the probe and its ground, and record again",
			 channel_name(v->capture, channel), (double)ps / PS_PER_S);
	}
}
