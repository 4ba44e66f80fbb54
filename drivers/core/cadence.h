/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Judges a controller's frames by the times of its vblank interrupts.
 *
 * An interrupt can be late by any amount, so a short or long period proves nothing by itself. The
 * evidence comes from a timer on the interrupt's CPU, whose runs are called checks. If two checks
 * run as separate interrupts, and no vblank is pending at the second, then no frame had ended
 * before the first. A pair of checks just before each vblank thus gives the earliest time at which
 * that frame can have ended, and so the earliest at which a legal clock can end the next. Only a
 * vblank that comes before that time proves the clock too fast.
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
	KYO_SIGHT_NOTHING,	/* no vblank is pending, or the scanout position is wrong */
	KYO_SIGHT_PENDING,	/* a vblank is waiting for its interrupt thread */
	KYO_SIGHT_MOVING,	/* the same, and the scanout position moves as it should */
};

/* All times are in ns. */
struct kyo_cadence {
	struct kyo_frame_time frame;
	s64 due;		/* when the caller must make the next check */
	s64 last;		/* the last interrupt */
	s64 checked;		/* the last interrupt or check */
	s64 earliest;		/* no legal frame ends before this */
	u32 period;		/* the time between the last two interrupts */
	u32 lead;		/* the time between the checks of a pair */
	u32 waited;		/* how long an interrupt has been pending */
	u32 checks;		/* the number of checks since the last interrupt */
	u32 misses;		/* the checks after the pair that found nothing */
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

/* Returns true once the pair is over, and the checks wait for an overdue vblank. */
static inline bool kyo_cadence_overdue(const struct kyo_cadence *c)
{
	return c->checks >= 2;
}

#endif
