// SPDX-License-Identifier: GPL-2.0-only
/*
 * Recognises an STN's control lines by their behaviour. CP has the most edges. LOAD's pulses
 * contain no CP pulse, or else come after a fixed number of them. FRM is high at one LOAD in each
 * frame, and M toggles after a fixed number of LOADs. Data lines change in step with CP, as a
 * floating probe does not. Only the start of the capture is read for this.
 */

#include <stdlib.h>

#include "phase.h"
#include "roles.h"

#define MOST_CHANGES	(8 << 20)
#define MOST_LOADS	32768
#define LEAST_ROWS	4
/* The percentage of observations that must agree. It allows for glitches and a partial frame. */
#define MOSTLY		80
/* A channel is slow if it has at most SLOW_EDGES in a frame. FIRST_EDGES of them are kept. */
#define SLOW_EDGES	16
#define FIRST_EDGES	64
/* How well a channel's edges keep one place in CP's period, from 0 to 1. */
#define IN_STEP		0.5
#define OUT_OF_STEP	0.25
/* The edges on which that is measured, at least and at most. */
#define LEAST_PHASES	64
#define MOST_PHASES	4096

#define for_each_channel(i)	for (i = 0; i < MOST_CHANNELS; i++)

struct survey {
	u32 cp, load;
	size_t changes;
	u32 levels, clocked;	/* the high channels that have seen CP fall since they rose */
	u32 edges[MOST_CHANNELS];
	u32 empty[MOST_CHANNELS];	/* pulses that contain no fall of CP */
	struct channel {
		/* In falls of CP: when it last rose, the period before that, and its high times. */
		u32 rose, period, high;
		u32 even;		/* periods as long as the one before */
		u32 first_loads[FIRST_EDGES];	/* the number of LOADs before each edge */
		struct phases phases;	/* of the edges that came while CP ran */
	} channels[MOST_CHANNELS];

	u32 falls;		/* of CP */
	u32 pulses, under;	/* those in this row, and those of them while LOAD was high */
	s64 cp_ps, tick;
	double cp_period;	/* from an earlier survey, or 0 */
	u32 periods[64];	/* a histogram of CP's periods, on a logarithmic scale */
	s64 period_sums[64];
	u32 count;
	struct load {
		s64 ps;
		u32 levels, pulses, under;
	} loads[MOST_LOADS];
};

static void see_cp(struct survey *s, s64 ps)
{
	s64 period = ps - s->cp_ps;
	/* Four classes to an octave, from 8 ns up. */
	int octave = 63 - __builtin_clzll(period >> 13 | 1), class;

	class = 4 * octave + (period >> (11 + octave) & 3);
	if (s->pulses && class < (int)ARRAY_SIZE(s->periods)) {
		s->periods[class]++;
		s->period_sums[class] += period;
	}
	s->pulses++;
	s->falls++;
	s->under += !!(s->levels & s->load);
	s->cp_ps = ps;
	s->clocked |= s->levels;
}

static void see_edge(struct survey *s, int channel, s64 ps, bool fell)
{
	struct channel *c = &s->channels[channel];
	u32 clocks = s->falls - c->rose;

	if (s->edges[channel] < FIRST_EDGES)
		c->first_loads[s->edges[channel]] = s->count;
	if (s->pulses && ps - s->cp_ps < s->cp_period && c->phases.count < MOST_PHASES)
		phases_add(&c->phases, (ps - s->cp_ps) / s->cp_period);
	s->edges[channel]++;

	if (fell) {
		s->empty[channel] += !(s->clocked & BIT(channel));
		c->high += clocks;
		return;
	}
	/* An edge in the same sample as CP's fall may be counted on either side of it. */
	c->even += clocks + 1 >= c->period && clocks <= c->period + 1;
	c->period = clocks;
	c->rose = s->falls;
}

static bool take(void *context, const struct change *c, size_t count)
{
	struct survey *s = context;

	for (; count && s->count < MOST_LOADS; count--, c++) {
		u32 changed = s->changes ? c->levels ^ s->levels : 0, fell = changed & s->levels;

		s->changes++;
		if (fell & s->cp)
			see_cp(s, c->ps);
		if (fell & s->load) {
			s->loads[s->count++] = (struct load) {
				c->ps, s->levels, s->pulses, s->under
			};
			s->pulses = 0;
			s->under = 0;
		}
		for (; changed; changed &= changed - 1)
			see_edge(s, __builtin_ctz(changed), c->ps, fell & changed & -changed);
		s->levels = c->levels;
		s->clocked &= c->levels;
	}

	return !count && s->changes < MOST_CHANGES;
}

static void survey(struct survey *s, struct capture *capture, const struct probes *probes,
		   double cp_hz)
{
	memset(s, 0, sizeof(*s));
	s->tick = capture->tick;
	s->cp_period = cp_hz ? PS_PER_S / cp_hz : 0;
	s->cp = probes->bit[CP];
	s->load = probes->bit[LOAD];
	capture_play(capture, take, s);
}

static int compare(const void *a, const void *b)
{
	return (*(const u32 *)a > *(const u32 *)b) - (*(const u32 *)a < *(const u32 *)b);
}

/* Sorts @values, and returns the value that MOSTLY per cent of them have, or 0. */
static u32 usual(u32 *values, u32 count)
{
	u32 i, same = 0;

	qsort(values, count, sizeof(*values), compare);
	for (i = 0; i < count; i++)
		same += values[i] == values[count / 2];

	return count && 100 * same >= MOSTLY * count ? values[count / 2] : 0;
}

/* For how many LOADs a channel usually keeps @level; 0 if that varies. */
static u32 usual_run(const struct survey *s, u32 bit, bool level)
{
	static u32 runs[MOST_LOADS];
	u32 i, count = 0, start = 0;

	for (i = 1; i < s->count; i++) {
		if (!((s->loads[i].levels ^ s->loads[i - 1].levels) & bit))
			continue;
		if (start && !(s->loads[i].levels & bit) == level)
			runs[count++] = i - start;
		start = i;
	}

	return usual(runs, count);
}

static u32 find_cp(const struct survey *s, u32 taken)
{
	u32 i, best = 0, most = 0;

	for_each_channel(i) {
		if (!(taken & BIT(i)) && s->edges[i] > most) {
			best = BIT(i);
			most = s->edges[i];
		}
	}

	return best;
}

/* If CP never pauses, LOAD is the busiest channel that has short pulses at even intervals. */
static u32 find_even_load(const struct survey *s, u32 taken)
{
	u32 i, best = 0, most = 4 * LEAST_ROWS;

	for_each_channel(i) {
		const struct channel *c = &s->channels[i];

		if (taken & BIT(i) || s->edges[i] <= most || c->high > s->falls / 4)
			continue;
		if (200ULL * c->even >= (u64)MOSTLY * s->edges[i]) {
			best = BIT(i);
			most = s->edges[i];
		}
	}

	return best;
}

static u32 find_load(const struct survey *s, u32 taken)
{
	u32 i, best = 0, most = LEAST_ROWS;

	for_each_channel(i) {
		if (!(taken & BIT(i)) && s->empty[i] > most &&
		    200ULL * s->empty[i] >= (u64)MOSTLY * s->edges[i]) {
			best = BIT(i);
			most = s->empty[i];
		}
	}

	return best ?: find_even_load(s, taken);
}

static u32 find_frm(const struct survey *s, u32 taken)
{
	u32 i, best = 0, fewest = U32_MAX;

	for_each_channel(i) {
		if (!(taken & BIT(i)) && s->edges[i] < fewest && usual_run(s, BIT(i), true) == 1 &&
		    usual_run(s, BIT(i), false) >= LEAST_ROWS) {
			best = BIT(i);
			fewest = s->edges[i];
		}
	}

	return best;
}

/* Returns how often a channel's level differs between two LOADs that are @apart. */
static u32 differences(const struct survey *s, u32 bit, u32 apart)
{
	u32 i, count = 0;

	for (i = apart; i < s->count; i++)
		count += !!((s->loads[i].levels ^ s->loads[i - apart].levels) & bit);

	return count;
}

/* M toggles every few rows, or with the frame. Mains hum lies in between. */
static bool is_like_m(const struct survey *s, u32 channel, u32 loads)
{
	u32 high = usual_run(s, BIT(channel), true), low = usual_run(s, BIT(channel), false);
	u32 run = MAX(high, low);

	if (run <= 1 || (high && low && high != low))
		return false;
	if (run > loads / 3 && run % loads)
		return false;

	return s->edges[channel] < s->edges[__builtin_ctz(s->cp)] / 8;
}

/*
 * Data lines toggle like M in a picture of stripes, but unlike M they are the same in each frame.
 * In a flat, dithered picture they are not, so only a single candidate is accepted.
 */
static u32 find_m(const struct survey *s, u32 taken, u32 loads)
{
	u32 i, found = 0, reversing = 0;

	for_each_channel(i) {
		if (taken & BIT(i) || !is_like_m(s, i, loads))
			continue;
		found |= BIT(i);
		if (differences(s, BIT(i), loads) > s->count / 32)
			reversing |= BIT(i);
	}
	if (__builtin_popcount(found) > 1)
		found = reversing;

	return __builtin_popcount(found) == 1 ? found : 0;
}

/* Returns whether most of a channel's first edges come again in the same row of the next frame. */
static bool repeats(const struct survey *s, u32 channel, u32 loads)
{
	const u32 *rows = s->channels[channel].first_loads;
	u32 count = MIN(s->edges[channel], FIRST_EDGES), i, later, due = 0, again = 0;

	for (i = 0; i < count && rows[i] + loads <= rows[count - 1]; i++) {
		for (later = i; rows[later] < rows[i] + loads;)
			later++;
		due++;
		again += rows[later] == rows[i] + loads;
	}

	return 2 * again >= due;
}

static double in_step(const struct channel *c)
{
	return c->phases.count < LEAST_PHASES ? NAN : phases_agreement(&c->phases);
}

/*
 * Sorts the remaining channels into data lines and spare probes. Supplies and DISP are neither,
 * and change less than once a frame. Phases count only if the samples are fine enough to show
 * that some channel is in step.
 */
static void find_data(struct roles *r, const struct survey *s, u32 taken)
{
	u32 frames = s->count / r->loads, i;
	double best = 0;

	for_each_channel(i)
		if (!(taken & BIT(i)))
			best = fmax(best, in_step(&s->channels[i]));

	for_each_channel(i) {
		if (taken & BIT(i) || s->edges[i] <= MAX(frames, 2))
			continue;
		if (s->edges[i] <= SLOW_EDGES * (frames + 1) && !repeats(s, i, r->loads))
			r->spares |= BIT(i);
		else if (best > IN_STEP && in_step(&s->channels[i]) < OUT_OF_STEP)
			r->spares |= BIT(i);
		else
			r->data |= BIT(i);
	}
}

/* CP's rate, from its most common period and those that differ from it only through sampling. */
static double cp_rate(const struct survey *s)
{
	u32 i, best = 0, count = 0;
	s64 sum = 0, period;

	for (i = 0; i < ARRAY_SIZE(s->periods); i++)
		best = s->periods[i] > s->periods[best] ? i : best;
	period = s->period_sums[best] / MAX(s->periods[best], 1);

	for (i = 0; i < ARRAY_SIZE(s->periods); i++) {
		if (!s->periods[i] ||
		    llabs(s->period_sums[i] / s->periods[i] - period) > period / 16 + s->tick)
			continue;
		count += s->periods[i];
		sum += s->period_sums[i];
	}

	return (double)PS_PER_S * count / MAX(sum, 1);
}

/* Measures the last complete frame, since the first may be disturbed by the panel's start. */
static void measure_frame(struct roles *r, const struct survey *s, u32 frm)
{
	static u32 counts[MOST_LOADS];
	const struct load *end = s->loads + s->count, *first;
	u32 i, count = 0;

	for (i = 1; i < s->count; i++)
		if (s->loads[i].pulses)
			counts[count++] = s->loads[i].pulses;
	r->cps = usual(counts, count);
	r->loads = usual_run(s, frm, false) + 1;

	/* A row has an even number of CP pulses, so a lone one under LOAD may be the row's last. */
	for (i = 1, count = 0; i < s->count; i++)
		if (s->loads[i].pulses)
			counts[count++] = s->loads[i].under;
	r->spare_cps = usual(counts, count);
	if (r->spare_cps >= r->cps || (r->spare_cps == 1 && r->cps % 2 == 0))
		r->spare_cps = 0;
	r->cps -= r->spare_cps;

	for (end--; end >= s->loads + r->loads; end--)
		if (end->levels & (end - r->loads)->levels & frm)
			break;
	if (end < s->loads + r->loads)
		return;

	first = end - r->loads;
	r->frame_hz = (double)PS_PER_S / MAX(end->ps - first->ps, 1);
	r->first_row = -1;
	for (i = 0; i < r->loads; i++) {
		r->rows += !!first[i].pulses;
		if (first[i].pulses && !first[i ? i - 1 : r->loads - 1].pulses)
			r->first_row = i;
	}
}

static u32 unavailable(const struct capture *capture, const struct probes *probes)
{
	return probes_mask(probes, 0, NUM_LINES) | capture->copies;
}

void roles_find(struct roles *r, struct capture *capture, struct probes *probes)
{
	static u32 (*const finders[])(const struct survey *s, u32 taken) = {
		[CP] = find_cp, [LOAD] = find_load, [FRM] = find_frm,
	};
	static struct survey s;
	enum line line;

	for (line = CP; line <= FRM; line++) {
		survey(&s, capture, probes, line == FRM ? cp_rate(&s) : 0);
		if (!probes->bit[line])
			probes->bit[line] = finders[line](&s, unavailable(capture, probes));
		if (!probes->bit[line])
			die(STATUS_FAILED, "%s: no channel behaves as an STN's %s, and none as a TFT's Hsync, Vsync and data enable. Record two whole frames or more, and an STN at four samples to a CP period or more; or name the lines with --line",
			    capture->path, line_name(NULL, line));
	}

	*r = (struct roles) { .cp_hz = cp_rate(&s) };
	measure_frame(r, &s, probes->bit[FRM]);
	if (!r->cps || r->rows < LEAST_ROWS)
		die(STATUS_FAILED, "%s: the rows or the frames differ in length. Is the sample rate too low, or the capture under two frames long?",
		    capture->path);

	if (!probes->bit[M])
		probes->bit[M] = find_m(&s, unavailable(capture, probes), r->loads);
	find_data(r, &s, probes_mask(probes, 0, DATA) | capture->copies);
}
