// SPDX-License-Identifier: GPL-2.0-only
/*
 * Recognises an STN's control lines by their behaviour. CP has the most edges. LOAD's pulses
 * contain no CP pulse. FRM is high at one LOAD in each frame, and M toggles after a fixed
 * number of LOADs. Only the start of the capture is read for this.
 */

#include <stdlib.h>

#include "roles.h"

#define MOST_CHANGES	(8 << 20)
#define MOST_LOADS	32768
#define LEAST_ROWS	4
/* The percentage of observations that must agree. It allows for glitches and a partial frame. */
#define MOSTLY		80

#define for_each_channel(i)	for (i = 0; i < MOST_CHANNELS; i++)

struct survey {
	u32 cp, load;
	size_t changes;
	u32 levels, clocked;	/* the high channels that have seen CP fall since they rose */
	u32 edges[MOST_CHANNELS];
	u32 empty[MOST_CHANNELS];	/* pulses that contain no fall of CP */

	u32 pulses;
	s64 cp_ps, tick;
	u32 periods[64];	/* a histogram of CP's periods, on a logarithmic scale */
	s64 period_sums[64];
	u32 count;
	struct load {
		s64 ps;
		u32 levels, pulses;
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
	s->cp_ps = ps;
	s->clocked |= s->levels;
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
			s->loads[s->count++] = (struct load) { c->ps, s->levels, s->pulses };
			s->pulses = 0;
		}
		for (; changed; changed &= changed - 1) {
			int channel = __builtin_ctz(changed);

			s->edges[channel]++;
			s->empty[channel] += (fell & ~s->clocked) >> channel & 1;
		}
		s->levels = c->levels;
		s->clocked &= c->levels;
	}

	return !count && s->changes < MOST_CHANGES;
}

static void survey(struct survey *s, struct capture *capture, const struct probes *probes)
{
	memset(s, 0, sizeof(*s));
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

	return best;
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

/* In a flat, dithered picture all data lines toggle like M, so accept only a single candidate. */
static u32 find_m(const struct survey *s, u32 taken)
{
	u32 i, found = 0;

	for_each_channel(i) {
		u32 high = usual_run(s, BIT(i), true), low = usual_run(s, BIT(i), false);

		if (!(taken & BIT(i)) && MAX(high, low) > 1 && (!high || !low || high == low) &&
		    s->edges[i] < s->edges[__builtin_ctz(s->cp)] / 8)
			found |= BIT(i);
	}

	return __builtin_popcount(found) == 1 ? found : 0;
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

void roles_find(struct roles *r, struct capture *capture, struct probes *probes)
{
	static u32 (*const finders[])(const struct survey *s, u32 taken) = {
		[CP] = find_cp, [LOAD] = find_load, [FRM] = find_frm, [M] = find_m,
	};
	static struct survey s;
	enum line line;
	u32 i;

	for (line = CP; line <= M; line++) {
		if (line <= FRM)
			survey(&s, capture, probes);
		if (!probes->bit[line])
			probes->bit[line] = finders[line](&s, probes_mask(probes, 0, NUM_LINES));
		if (!probes->bit[line] && line != M)
			die(STATUS_FAILED, "%s: no channel behaves as an STN's %s. Record two whole frames or more, at four samples to a CP period or more; or name it with --line",
			    capture->path, line_name(NULL, line));
	}

	s.tick = capture->tick;
	*r = (struct roles) { .cp_hz = cp_rate(&s) };
	measure_frame(r, &s, probes->bit[FRM]);
	if (!r->cps || r->rows < LEAST_ROWS)
		die(STATUS_FAILED, "%s: the rows or the frames differ in length. Is the sample rate too low, or the capture under two frames long?",
		    capture->path);

	/*
	 * The rest are data lines, except supplies and DISP, which change less than once a
	 * frame.
	 */
	for_each_channel(i)
		if (s.edges[i] > MAX(s.count / r->loads, 2) &&
		    !(probes_mask(probes, 0, DATA) & BIT(i)))
			r->data |= BIT(i);
}
