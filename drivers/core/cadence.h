/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Judges a controller's frames by the times of their interrupts.
 *
 * An interrupt can be late by any amount, so no period proves anything by itself.
 * The evidence is a timer on the interrupt's CPU. If two separate timer interrupts
 * run, and no frame interrupt is pending at the second, then no frame had ended
 * before the first. A pair of such checks just before each frame gives the
 * earliest time at which it can have ended, and so the earliest at which a legal
 * clock can end the next. Only an interrupt that comes before that is too fast.
 */

#ifndef KYO_CORE_CADENCE_H
#define KYO_CORE_CADENCE_H

#include "clock.h"

enum kyo_frames_fault {
	KYO_FRAMES_GOOD,
	KYO_FRAMES_SLOW,
	KYO_FRAMES_FAST,
	KYO_FRAMES_STOPPED,
};

/* What a check finds. */
enum kyo_sight {
	KYO_SIGHT_NOTHING,	/* no interrupt is pending, or the raster's position is wrong */
	KYO_SIGHT_PENDING,	/* the interrupt's thread has yet to run */
	KYO_SIGHT_MOVING,	/* likewise, but the raster's position moves as it should */
};

/* All times are in ns. */
struct kyo_cadence {
	struct kyo_frame_time frame;
	s64 due;		/* the caller makes the next check then */
	s64 last;		/* the last interrupt */
	s64 checked;		/* the last interrupt or check */
	s64 earliest;		/* no legal frame ends before this */
	u32 period;		/* between the last two interrupts */
	u32 lead;		/* between the checks of a pair */
	u32 waited;		/* for a pending interrupt */
	u32 checks;		/* since the last interrupt */
	u32 misses;		/* those after the pair that found nothing */
	u32 slow;		/* frames in a row that were too long */
	bool proven;		/* this frame's pair has succeeded */
	bool suspect;		/* a period was too short since a pair last moved @earliest */
};

typedef enum kyo_pace kyo_pace_fn(const struct kyo_clock *clock, void *context);

struct kyo_frame_time kyo_frame_time(const struct kyo_clock *real, u32 ns, kyo_pace_fn *pace,
				     void *context);
void kyo_cadence_start(struct kyo_cadence *c, const struct kyo_frame_time *frame, s64 now);
enum kyo_frames_fault kyo_cadence_frame(struct kyo_cadence *c, s64 now);
enum kyo_frames_fault kyo_cadence_check(struct kyo_cadence *c, s64 now, enum kyo_sight sight);

/* True once the checks look for a frame that is overdue. */
static inline bool kyo_cadence_overdue(const struct kyo_cadence *c)
{
	return c->checks >= 2;
}

#endif
