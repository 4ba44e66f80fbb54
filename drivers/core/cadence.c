// SPDX-License-Identifier: GPL-2.0-only
/* Judges vblank interrupts and the checks between them. cadence.h explains the method. */

#include "cadence.h"

/* A change of the clock by less than this cannot be told from jitter. */
#define KYO_JITTER_PERCENT	1
/* A clock that is this much slower is worth a new mode, even where the datasheet allows it. */
#define KYO_SLOWER_PERCENT	5
/* A slow clock does no harm, so the verdict on it can wait for this many frames. */
#define KYO_SLOW_FRAMES		32
/* The checks of a pair are 1/256 of a frame apart, and up to 1/16 while pairs fail. */
#define KYO_LEAST_LEAD_PART	256
#define KYO_MOST_LEAD_PART	16
/* The frames have stopped if all checks from 5/4 to 11/4 of a frame time find no vblank. */
#define KYO_MISSES		7
/* A vblank may be pending for 250 ms. The check that finds it so may be 1/4 of a frame late. */
#define KYO_PENDING_NS		240000000
#define KYO_UNIT_SCALE		1024

/* Judges @real scaled by @scale. A rate that overflows counts as too fast. */
static enum kyo_pace kyo_scaled_pace(const struct kyo_clock *real, u32 scale, kyo_pace_fn *pace,
				     void *context)
{
	u64 hz = (u64)real->hz * scale / KYO_UNIT_SCALE;
	u64 tick_hz = (u64)real->tick_hz * scale / KYO_UNIT_SCALE;

	if (hz > U32_MAX || tick_hz > U32_MAX)
		return KYO_PACE_FAST;

	return pace(&(struct kyo_clock) { hz, tick_hz }, context);
}

/*
 * Returns the range of frame times around @ns, the time on the clock @real. The shortest is not too
 * fast, and the longest gets the same verdict as @ns does.
 */
struct kyo_frame_time kyo_frame_time(const struct kyo_clock *real, u32 ns, kyo_pace_fn *pace,
				     void *context)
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

/*
 * Schedules the next pair of checks just before the vblank, assuming that this frame is as long as
 * the last. If that was too long, a pair just after @most_ns proves this one slow.
 */
static void kyo_cadence_expect(struct kyo_cadence *c, s64 now)
{
	c->last = now;
	c->checked = now;
	c->due = now + min_t(u32, c->period, c->frame.most_ns + 2 * c->lead) - 3 * c->lead / 2;
	c->waited = 0;
	c->checks = 0;
	c->misses = 0;
	c->proven = false;
}

void kyo_cadence_start(struct kyo_cadence *c, const struct kyo_frame_time *frame, s64 now)
{
	u32 ns = frame->ns, jitter_ns = ns / 100 * KYO_JITTER_PERCENT;
	u32 most_ns = max_t(u32, frame->most_ns, ns + jitter_ns);

	*c = (struct kyo_cadence) {
		.frame.ns = ns,
		.frame.least_ns = min_t(u32, frame->least_ns, ns - jitter_ns),
		.frame.most_ns = min_t(u32, most_ns, ns + ns / 100 * KYO_SLOWER_PERCENT),
		.period = ns,
		.lead = ns / KYO_LEAST_LEAD_PART,
	};
	kyo_cadence_expect(c, now);
}

/* Call this from each vblank interrupt. */
enum kyo_frames_fault kyo_cadence_frame(struct kyo_cadence *c, s64 now)
{
	/* One short period alone is forgiven: it follows a delay that did not affect the timer. */
	bool fast = now < c->earliest && c->suspect;

	c->period = min_t(u64, now - c->last, U32_MAX);
	c->suspect |= c->period < c->frame.least_ns;
	if (c->period <= c->frame.most_ns)
		c->slow = 0;
	else if (c->earliest > c->last + c->frame.most_ns)
		c->slow++;

	/* However late this interrupt is, the next frame ends after the one before it has run. */
	c->earliest = max_t(s64, min_t(s64, c->earliest, now) + c->frame.least_ns, c->last);

	if (c->proven)
		c->lead = max_t(u32, c->lead - c->lead / 16, c->frame.ns / KYO_LEAST_LEAD_PART);
	else
		c->lead = min_t(u32, c->lead * 2, c->frame.ns / KYO_MOST_LEAD_PART);
	kyo_cadence_expect(c, now);

	if (fast)
		return KYO_FRAMES_FAST;

	return c->slow >= KYO_SLOW_FRAMES ? KYO_FRAMES_SLOW : KYO_FRAMES_GOOD;
}

/*
 * Two checks that were both on time ran as separate interrupts, so a pending vblank would have run
 * between them.
 */
static void kyo_cadence_end_pair(struct kyo_cadence *c, s64 now, enum kyo_sight sight)
{
	c->proven = sight == KYO_SIGHT_NOTHING && c->due - c->checked > c->lead / 2 &&
		    now - c->due < c->lead / 2;
	if (c->proven && c->checked > c->earliest) {
		c->earliest = c->checked;
		c->suspect = false;
	}
}

/* Call this from the timer, at @c->due or later. */
enum kyo_frames_fault kyo_cadence_check(struct kyo_cadence *c, s64 now, enum kyo_sight sight)
{
	u32 quarter = c->frame.ns / 4;

	/* Time with interrupts disabled does not count as time that the thread has had. */
	c->waited += min_t(u64, now - c->checked, c->frame.most_ns);
	if (c->checks == 0) {
		c->due += c->lead;
	} else if (c->checks == 1) {
		kyo_cadence_end_pair(c, now, sight);
		c->due = max_t(s64, c->last + 5 * quarter, now + c->lead);
	} else {
		c->misses += sight == KYO_SIGHT_NOTHING;
		c->due = now + quarter;
	}
	c->checks = min_t(u32, c->checks + 1, 2);
	c->checked = now;

	if (sight == KYO_SIGHT_MOVING) {
		c->misses = 0;
		c->waited = 0;
	}
	if (c->misses >= KYO_MISSES || (sight == KYO_SIGHT_PENDING && c->waited > KYO_PENDING_NS))
		return KYO_FRAMES_STOPPED;

	return KYO_FRAMES_GOOD;
}
