/* SPDX-License-Identifier: GPL-2.0-only */
/* A pixel clock as a port really makes it, including the jitter of a fractional divider. */

#ifndef KYO_CORE_CLOCK_H
#define KYO_CORE_CLOCK_H

#include "portable.h"

#define KYO_SAME_PER_MILLE	10

struct kyo_clock {
	u32 hz;		/* the mean rate */
	/*
	 * The input rate of a fractional divider, or 0 if all periods are equal. Each period
	 * of such a divider lasts a whole number of input ticks, so some are shorter than the
	 * mean.
	 */
	u32 tick_hz;
};

/* How signals compare with a datasheet's limits. Only signals that are too fast can do harm. */
enum kyo_pace {
	KYO_PACE_LEGAL,
	KYO_PACE_SLOW,
	KYO_PACE_FAST,
};

/* A frame's duration, and the range in which it stays legal if only the pixel clock changes. */
struct kyo_frame_time {
	u32 ns, least_ns, most_ns;
};

static inline u64 kyo_div_up(u64 num, u64 den)
{
	return div64_u64(num + den - 1, den);
}

static inline bool kyo_near(u32 value, u32 wanted, u32 per_mille)
{
	return 1000ULL * (value > wanted ? value - wanted : wanted - value) <=
	       (u64)wanted * per_mille;
}

/* Whether two measured rates are close enough to be the same clock. */
static inline bool kyo_same_rate(u32 hz, u32 other_hz)
{
	return kyo_near(hz, other_hz, KYO_SAME_PER_MILLE);
}

/* The shortest time that @pixels can take, in ns. */
static inline u64 kyo_clock_shortest_ns(const struct kyo_clock *clock, u32 pixels)
{
	u32 tick_hz = clock->tick_hz ?: clock->hz;

	return div64_u64(div64_u64((u64)pixels * tick_hz, clock->hz) * NSEC_PER_SEC, tick_hz);
}

/* The fewest pixels that always last @ns. */
static inline u32 kyo_clock_pixels(const struct kyo_clock *clock, u32 ns)
{
	u32 tick_hz = clock->tick_hz ?: clock->hz;

	return kyo_div_up(kyo_div_up((u64)ns * tick_hz, NSEC_PER_SEC) * clock->hz, tick_hz);
}

/* The rate that corresponds to the clock's shortest period. */
static inline u32 kyo_clock_peak_hz(const struct kyo_clock *clock)
{
	return clock->tick_hz ? clock->tick_hz / (clock->tick_hz / clock->hz) : clock->hz;
}

#endif
