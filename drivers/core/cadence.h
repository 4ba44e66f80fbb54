/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Judges frames by the times of their interrupts.
 *
 * An interrupt can be late but never early, so a short period proves nothing
 * after a long one. How late the last one may have been is kept as credit, until
 * even periods show that nothing is late.
 */

#ifndef KYO_CORE_CADENCE_H
#define KYO_CORE_CADENCE_H

#include "clock.h"

#define KYO_EVEN_PER_MILLE	5
/* How many even periods make a rate. A slow one does no harm, and can wait. */
#define KYO_STEADY_FRAMES	3
#define KYO_SLOW_FRAMES		32
/* Lateness does not keep shrinking for so many frames. */
#define KYO_SHORT_FRAMES	6
/* Less of a change than this, in per cent, is not told from jitter. */
#define KYO_JITTER_PERCENT	1
/* This much slower is worth a new mode, even where the datasheet allows it. */
#define KYO_SLOWER_PERCENT	5
#define KYO_UNIT_SCALE		1024

struct kyo_cadence {
	u32 frame_ns, least_ns, most_ns;
	u32 usual_ns;	/* the last steady period, or a lower bound for it */
	u32 last_ns, credit_ns;
	u32 even;	/* periods in a row that were alike */
	u32 brief;	/* that were too short */
	u32 early;	/* that were so even with the credit */
};

typedef enum kyo_pace kyo_pace_fn(const struct kyo_clock *clock, void *context);

/* A clock that cannot be written down counts as too fast. */
static inline enum kyo_pace kyo_scaled_pace(const struct kyo_clock *real, u32 scale,
					    kyo_pace_fn *pace, void *context)
{
	u64 hz = (u64)real->hz * scale / KYO_UNIT_SCALE;
	u64 tick_hz = (u64)real->tick_hz * scale / KYO_UNIT_SCALE;

	if (hz > U32_MAX || tick_hz > U32_MAX)
		return KYO_PACE_FAST;

	return pace(&(struct kyo_clock) { hz, tick_hz }, context);
}

/* For frames that take @ns on the clock @real. The longest keeps the pace that they have. */
static inline struct kyo_frame_time kyo_frame_time(const struct kyo_clock *real, u32 ns,
						   kyo_pace_fn *pace, void *context)
{
	u32 fastest = KYO_UNIT_SCALE, slowest = KYO_UNIT_SCALE, step;
	enum kyo_pace now = pace(real, context);

	for (step = 2 * KYO_UNIT_SCALE; step; step /= 2) {
		if (kyo_scaled_pace(real, fastest + step, pace, context) != KYO_PACE_FAST)
			fastest += step;
		if (step < KYO_UNIT_SCALE / 2 &&
		    kyo_scaled_pace(real, slowest - step, pace, context) == now)
			slowest -= step;
	}

	return (struct kyo_frame_time) {
		ns, kyo_div_up((u64)ns * KYO_UNIT_SCALE, fastest),
		div64_u64((u64)ns * KYO_UNIT_SCALE, slowest)
	};
}

static inline void kyo_cadence_init(struct kyo_cadence *c, const struct kyo_frame_time *frame)
{
	u32 ns = frame->ns, jitter_ns = ns / 100 * KYO_JITTER_PERCENT;

	*c = (struct kyo_cadence) {
		.frame_ns = ns,
		.least_ns = min_t(u32, frame->least_ns, ns - jitter_ns),
		.most_ns = min_t(u32, max_t(u32, frame->most_ns, ns + jitter_ns),
				 ns + ns / 100 * KYO_SLOWER_PERCENT),
		/* Nothing is known of the first interrupt. */
		.credit_ns = ns,
	};
	c->usual_ns = c->least_ns;
}

/* @ns have passed since the last interrupt. */
static inline enum kyo_pace kyo_cadence_add(struct kyo_cadence *c, u32 ns)
{
	u64 covered_ns = (u64)c->credit_ns + ns;
	bool steady;

	c->even = kyo_near(ns, c->last_ns, KYO_EVEN_PER_MILLE) ? c->even + 1 : 1;
	c->brief = ns < c->least_ns ? c->brief + 1 : 0;
	c->early = covered_ns < c->least_ns ? c->early + 1 : 0;
	c->last_ns = ns;
	steady = c->even >= KYO_STEADY_FRAMES;
	if (steady)
		c->usual_ns = min_t(u32, ns, c->frame_ns);
	/* Interrupts that are later than a frame merge into one. */
	c->credit_ns = steady || covered_ns < c->usual_ns ? 0 :
		       min_t(u64, covered_ns - c->usual_ns, c->frame_ns);

	if (c->early > 1 || (steady && c->brief) || c->brief >= KYO_SHORT_FRAMES)
		return KYO_PACE_FAST;

	return c->even >= KYO_SLOW_FRAMES && ns > c->most_ns ? KYO_PACE_SLOW : KYO_PACE_LEGAL;
}

#endif
