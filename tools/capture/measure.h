/* SPDX-License-Identifier: GPL-2.0-only */
/* The extremes of one quantity over a capture. */

#ifndef MEASURE_H
#define MEASURE_H

#include "capture.h"

/* As the start or the end of an interval, these mean that it lies outside the capture. */
#define BEFORE		(-S64_MAX / 4)
#define AFTER		(S64_MAX / 4)

/* With this many samples in its least period, only a clock three times too fast can look legal. */
#define UNCOUNTED_SAMPLES	4

/* The lowest and highest value of a quantity, and when each occurred. All zero if never seen. */
struct measure {
	s64 low, high, low_ps, high_ps;
	bool seen;
	u64 span;	/* @high - @low + 1, which lets note() get by with one comparison */
};

static inline void measure_widen(struct measure *m, s64 value, s64 ps)
{
	/* The interval began at BEFORE, so its length is unknown. */
	if (value > AFTER / 2)
		return;

	if (value < m->low || !m->seen) {
		m->low = value;
		m->low_ps = ps;
	}
	if (value > m->high || !m->seen) {
		m->high = value;
		m->high_ps = ps;
	}
	m->seen = true;
	m->span = m->high - m->low + 1;
}

static inline void note(struct measure *m, s64 value, s64 ps)
{
	if (__builtin_expect((u64)(value - m->low) >= m->span, false))
		measure_widen(m, value, ps);
}

/* Notes the interval from @since to @ps, unless @since is BEFORE. */
static inline void note_since(struct measure *m, s64 since, s64 ps)
{
	note(m, ps - since, ps);
}

/* Whether a pulse was seen in only one sample. Others like it may have fallen between two. */
static inline bool has_one_sample(const struct measure *pulse, s64 tick)
{
	return pulse->seen && pulse->low < 3 * tick / 2;
}

/*
 * Whether a clock whose period is at least @least_ps may have had more pulses than were seen. The
 * rate that was seen may also be the difference between the sample rate and the clock's.
 */
static inline bool could_lose_pulses(const struct measure *high, const struct measure *low,
				     const struct measure *period, double least_ps, s64 tick)
{
	if (!period->seen || has_one_sample(high, tick) || has_one_sample(low, tick))
		return true;

	return 1.0 / tick < 1 / least_ps + 1.0 / (period->low - tick);
}

#endif
