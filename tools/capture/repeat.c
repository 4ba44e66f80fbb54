// SPDX-License-Identifier: GPL-2.0-only
/*
 * An edge that is first seen in the sample at time t happened between t - tick and t. The true
 * edges of a steady clock lie on a straight line over their numbers, and that line passes through
 * all of these intervals. So it lies above the upper convex hull of their starts, and below the
 * lower convex hull of their ends. The more phases of the samples the edges meet, the closer the
 * two hulls come. Drift between the clock and the analyser brings every phase. A clock at an exact
 * ratio to the sample rate meets only a few, and the hulls then stay as far apart as those are.
 *
 * Each edge of another line now bounds its own distance from the clock's edge. If that distance is
 * the same in every period, all these bounds hold at once, and their intersection is the result.
 * Jitter makes the bounds contradict each other. A small contradiction widens the result, and a
 * large one shows that the time does not repeat, so that nothing is concluded.
 */

#include <math.h>

#include "repeat.h"

#define LEAST_EDGES	8
/* One slip may be a step in the signal, and not a change of the samples' phase. */
#define LEAST_SLIPS	2
/* Bounds may contradict each other by one sample divided by this. */
#define JITTER_PARTS	4
/* The readers round each time to a picosecond. */
#define ROUNDING_PS	2

/* A study's effort, in changes: before it trusts a result, at a time, and in each later run. */
#define STUDY_LEAST	2048
#define STUDY_STEP	512
#define STUDY_SPOT	64
/* For a time that stays unproved, a study takes this many changes, and then one in STUDY_SHARE. */
#define STUDY_MOST	131072
#define STUDY_SHARE	128

static void narrow(struct bounds *b, s64 least, s64 most)
{
	b->least = b->known ? MAX(b->least, least) : least;
	b->most = b->known ? MIN(b->most, most) : most;
	b->known = true;
}

/* Gives the upper convex hull at each edge, or with a @sign of -1 the lower one. */
static void hull(const struct train *t, int sign, s64 *heights)
{
	const s64 *y = t->edges;
	int corners[TRAIN_EDGES], count = 0, a, b, i;

	for (i = 0; i < (int)t->count; i++) {
		for (; count >= 2; count--) {
			a = corners[count - 2];
			b = corners[count - 1];
			if (sign * ((double)(y[b] - y[a]) * (i - a) -
				    (double)(y[i] - y[a]) * (b - a)) > 0)
				break;
		}
		corners[count++] = i;
	}

	for (; count >= 2; count--) {
		double slope;

		a = corners[count - 2];
		b = corners[count - 1];
		slope = (double)(y[b] - y[a]) / (b - a);
		for (i = a; i <= b; i++)
			heights[i] = y[a] + (s64)(slope * (i - a));
	}
}

static void narrow_rhythm(const struct train *t, const s64 *earliest, const s64 *latest)
{
	s64 span = t->edges[t->count - 1] - t->edges[0], jitter = 0;
	u32 gaps = t->count - 1, longer = 0, i;

	for (i = 1; i < t->count; i++) {
		jitter = MAX(jitter, earliest[i] - latest[i]);
		longer += t->edges[i] - t->edges[i - 1] > t->shortest + t->tick / 2;
	}
	t->rhythm->slips = MIN(t->rhythm->slips + MIN(longer, gaps - longer), LEAST_SLIPS);

	/* The mean period hides jitter, so enter the jitter as a contradiction. */
	narrow(&t->rhythm->period, (span - t->tick) / gaps, (span + t->tick) / gaps);
	if (jitter > ROUNDING_PS)
		narrow(&t->rhythm->period, span / gaps + jitter / 2, span / gaps - jitter / 2);
}

void train_end(struct train *t)
{
	s64 earliest[TRAIN_EDGES], latest[TRAIN_EDGES];
	const struct train_pair *p;
	u32 i;

	if (t->count < LEAST_EDGES) {
		train_drop(t);
		return;
	}

	hull(t, 1, earliest);
	hull(t, -1, latest);
	for (i = 0; i < t->count; i++)
		earliest[i] -= t->tick;
	narrow_rhythm(t, earliest, latest);

	for (p = t->pairs; p < t->pairs + t->num_pairs; p++) {
		s64 first = earliest[p->edge], last = latest[p->edge];

		/* A time that is longer than a period belongs to a pause of the clock. */
		if (MAX(p->ps - last, last - p->ps) > t->longest)
			continue;
		if (p->side == SETUP)
			narrow(p->time, first - p->ps, last - p->ps + t->tick);
		else
			narrow(p->time, p->ps - t->tick - last, p->ps - first);
	}
	train_drop(t);
}

void train_add_edge(struct train *t, s64 ps)
{
	s64 gap = t->count ? ps - t->edges[t->count - 1] : 0;
	s64 shortest = t->count > 1 ? MIN(t->shortest, gap) : gap;
	s64 longest = t->count > 1 ? MAX(t->longest, gap) : gap;

	if (t->count == TRAIN_EDGES || t->num_pairs > TRAIN_PAIRS - NUM_SIDES * MOST_CHANNELS ||
	    longest - shortest > 3 * t->tick / 2)
		train_end(t);

	t->shortest = shortest;
	t->longest = longest;
	t->edges[t->count++] = ps;
}

void train_add_pair(struct train *t, struct bounds *time, enum side side, s64 ps)
{
	if (t->count && t->num_pairs < TRAIN_PAIRS)
		t->pairs[t->num_pairs++] = (struct train_pair) { time, ps, t->count - 1, side };
}

static struct bounds reconcile(struct bounds b, s64 tick)
{
	s64 contradiction = b.least - b.most;

	if (!b.known || contradiction > tick / JITTER_PARTS)
		return (struct bounds) { };
	if (contradiction > 0)
		return (struct bounds) {
			b.most - contradiction / 2, b.least + contradiction / 2, true
		};

	return b;
}

/* The shortest instance in the whole capture must agree too, even if no train had it. */
static struct bounds conclude(struct bounds b, const struct measure *m, s64 tick)
{
	b.most = MIN(b.most, m->low + tick);
	b = reconcile(b, tick);
	b.least -= ROUNDING_PS;
	b.most += ROUNDING_PS;

	return b;
}

struct bounds repeated_period(const struct rhythm *r, const struct measure *m, s64 tick)
{
	return conclude(r->period, m, tick);
}

struct bounds repeated_time(const struct rhythm *r, const struct bounds *time,
			    const struct measure *m, s64 tick)
{
	/* At a single phase, two different times cannot be told from one that repeats. */
	if (r->slips < LEAST_SLIPS)
		return (struct bounds) { };

	return conclude(*time, m, tick);
}

void study_init(struct study *s, struct studied *found, u32 clock, bool rising, s64 tick)
{
	s->found = found;
	s->clock = clock;
	s->invert = rising ? clock : 0;
	s->train.rhythm = &found->rhythm;
	s->train.tick = tick;
}

void study_need(struct study *s, u32 channels, u32 setup_ns, u32 hold_ns)
{
	for (; channels; channels &= channels - 1) {
		s->needed[SETUP][__builtin_ctz(channels)] = setup_ns * PS_PER_NS;
		s->needed[HOLD][__builtin_ctz(channels)] = hold_ns * PS_PER_NS;
	}
}

static void study_pair(struct study *s, enum side on, u32 channel, s64 ps, s64 length)
{
	/* A data line may also change much further from the clock, which is in no doubt. */
	if (BIT(channel) == s->clock || length < s->needed[on][channel] + 3 * s->train.tick)
		train_add_pair(&s->train, &s->found->times[on][channel], on, ps);
}

static void study_changes(struct study *s, const struct change *c, size_t count)
{
	u32 channels = s->found->doubted[SETUP] | s->found->doubted[HOLD], moved = 0, rest;
	s64 moved_ps[MOST_CHANNELS], edge = BEFORE;
	size_t i;

	for (i = 1; i < count; i++) {
		u32 changed = c[i].levels ^ c[i - 1].levels, channel;

		if (changed & s->clock & ~(c[i].levels ^ s->invert)) {
			edge = c[i].ps;
			train_add_edge(&s->train, edge);
			for (; moved; moved &= moved - 1) {
				channel = __builtin_ctz(moved);
				study_pair(s, SETUP, channel, moved_ps[channel],
					   edge - moved_ps[channel]);
			}
			changed &= ~s->clock;
		}
		for (rest = changed & channels; rest; rest &= rest - 1) {
			channel = __builtin_ctz(rest);
			if (!(moved & BIT(channel)))
				study_pair(s, HOLD, channel, c[i].ps, c[i].ps - edge);
			moved |= BIT(channel);
			moved_ps[channel] = c[i].ps;
		}
	}
	train_end(&s->train);
}

static bool study_is_done(const struct study *s)
{
	u32 side, rest;

	if (s->spent > STUDY_MOST + s->heard / STUDY_SHARE)
		return true;
	if (s->spent < STUDY_LEAST || s->found->rhythm.slips < LEAST_SLIPS)
		return false;

	for (side = SETUP; side < NUM_SIDES; side++) {
		for (rest = s->doubted[side]; rest; rest &= rest - 1) {
			u32 channel = __builtin_ctz(rest);
			const struct bounds *time = &s->found->times[side][channel];

			if (!time->known || time->least - ROUNDING_PS < s->needed[side][channel])
				return false;
		}
	}

	return true;
}

void study_batch(struct study *s, const struct change *c, size_t count)
{
	size_t at, length;

	s->heard += count;
	if (!(s->doubted[SETUP] | s->doubted[HOLD]))
		return;

	s->found->doubted[SETUP] |= s->doubted[SETUP];
	s->found->doubted[HOLD] |= s->doubted[HOLD];
	for (at = 0; at < count && !study_is_done(s); at += length) {
		length = MIN(count - at, STUDY_STEP);
		study_changes(s, c + at, length);
		s->spent += length;
	}
	if (!at && s->heard >= s->due && count >= STUDY_SPOT) {
		study_changes(s, c, STUDY_SPOT);
		s->due = s->heard + STUDY_SPOT * STUDY_SHARE;
	}
	s->doubted[SETUP] = 0;
	s->doubted[HOLD] = 0;
}

struct bounds studied_time(const struct studied *found, enum side side, u32 channels,
			   const struct measure *m, s64 tick)
{
	struct bounds shortest = { S64_MAX, S64_MAX };

	/* Each line has its own delay, so each must repeat by itself. */
	for (channels &= found->doubted[side]; channels; channels &= channels - 1) {
		struct bounds time = reconcile(found->times[side][__builtin_ctz(channels)], tick);

		if (!time.known)
			return time;
		shortest = (struct bounds) {
			MIN(shortest.least, time.least), MIN(shortest.most, time.most), true
		};
	}
	if (!shortest.known)
		return (struct bounds) { };

	return repeated_time(&found->rhythm, &shortest, m, tick);
}
