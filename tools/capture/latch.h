/* SPDX-License-Identifier: GPL-2.0-only */
/* Measures how long some lines are steady before and after the clock edge that samples them. */

#ifndef LATCH_H
#define LATCH_H

#include "repeat.h"

/*
 * A line that changes in the same sample as the clock's edge counts as a hold time of 0.
 * judge_latch() allows for the other order.
 */
struct latch {
	struct measure *setup, *hold;
	u32 channels;
	/* A time under @sure does not prove its limit by itself, and its channel joins @doubted. */
	s64 sure[NUM_SIDES];
	u32 *doubted;

	u32 moved;		/* the channels that changed last; 0 if none has since the edge */
	s64 moved_ps, edge_ps;
};

static inline void latch_init(struct latch *l, struct study *study, u32 channels, u32 setup_ns,
			      u32 hold_ns)
{
	study_need(study, channels, setup_ns, hold_ns);
	l->channels = channels;
	l->sure[SETUP] = setup_ns * PS_PER_NS + study->train.tick;
	l->sure[HOLD] = hold_ns * PS_PER_NS + study->train.tick;
	l->doubted = study->doubted;
}

static inline void latch_restart(struct latch *l)
{
	l->moved = 0;
	l->edge_ps = BEFORE;
}

/* Call this for the clock's edge, before latch_change() for the same sample. */
static inline void latch_edge(struct latch *l, s64 ps)
{
	l->edge_ps = ps;
	if (!l->moved)
		return;

	note(l->setup, ps - l->moved_ps, ps);
	if (ps - l->moved_ps < l->sure[SETUP])
		l->doubted[SETUP] |= l->moved;
	l->moved = 0;
}

static inline void latch_change(struct latch *l, u32 changed, s64 ps)
{
	changed &= l->channels;
	if (!changed)
		return;

	if (!l->moved) {
		note_since(l->hold, l->edge_ps, ps);
		if (ps - l->edge_ps < l->sure[HOLD])
			l->doubted[HOLD] |= changed;
	}
	l->moved = changed;
	l->moved_ps = ps;
}

#endif
