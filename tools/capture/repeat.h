/* SPDX-License-Identifier: GPL-2.0-only */
/* Measures a time that repeats in every period of a clock to a fraction of a sample. */

#ifndef REPEAT_H
#define REPEAT_H

#include "measure.h"

#define TRAIN_EDGES	256
#define TRAIN_PAIRS	1024

/* A true value lies between @least and @most. Nothing is known unless @known is set. */
struct bounds {
	s64 least, most;
	bool known;
};

/* What all the trains of one clock have shown. */
struct rhythm {
	struct bounds period;
	u32 slips;	/* how often the clock's edge has moved on to another sample */
};

/* Whether another line's edge comes before the clock's edge, or after it. */
enum side { SETUP, HOLD, NUM_SIDES };

/* A run of evenly spaced edges of a clock, and the edges of other lines that belong to them. */
struct train {
	struct rhythm *rhythm;
	s64 tick;
	u32 count, num_pairs;
	s64 shortest, longest;		/* of the gaps between @edges */
	s64 edges[TRAIN_EDGES];
	struct train_pair {
		struct bounds *time;
		s64 ps;
		u32 edge;
		enum side side;
	} pairs[TRAIN_PAIRS];
};

/* Adds the clock's next edge. An edge that is out of step ends the train and begins another. */
void train_add_edge(struct train *t, s64 ps);
/* Says that @time lasted between the train's last edge and another line's edge at @ps. */
void train_add_pair(struct train *t, struct bounds *time, enum side side, s64 ps);
/* Narrows the bounds of the period and of each pair's time, and empties the train. */
void train_end(struct train *t);

static inline void train_drop(struct train *t)
{
	t->count = 0;
	t->num_pairs = 0;
}

/*
 * These return what repetition proves of the clock's period, and of a @time that its trains have
 * narrowed. @m has the extremes of the same time over the whole capture.
 */
struct bounds repeated_period(const struct rhythm *r, const struct measure *m, s64 tick);
struct bounds repeated_time(const struct rhythm *r, const struct bounds *time,
			    const struct measure *m, s64 tick);

/* The results of a study. For the clock's own channel, they are its high and its low time. */
struct studied {
	struct rhythm rhythm;
	u32 doubted[NUM_SIDES];		/* channels for which a single sample did not suffice */
	struct bounds times[NUM_SIDES][MOST_CHANNELS];
};

/*
 * A study makes trains of CP or CK. These clocks have too many edges to take them all, so it takes
 * them while a time is unproved, and from then on only a short run every so often.
 */
struct study {
	struct studied *found;
	u32 clock;
	u32 invert;			/* @clock if the panel samples as it rises, or else 0 */
	s64 needed[NUM_SIDES][MOST_CHANNELS];	/* the least time, for each channel */
	u32 doubted[NUM_SIDES];		/* as in @found, but since the last study_batch() */
	/* In changes: all so far, those spent on unproved times, and when a run is next due. */
	s64 heard, spent, due;
	struct train train;
};

void study_init(struct study *s, struct studied *found, u32 clock, bool rising, s64 tick);
void study_need(struct study *s, u32 channels, u32 setup_ns, u32 hold_ns);
void study_batch(struct study *s, const struct change *changes, size_t count);
/* Returns what repetition proves of the shortest time on @side among @channels. */
struct bounds studied_time(const struct studied *found, enum side side, u32 channels,
			   const struct measure *m, s64 tick);

#endif
