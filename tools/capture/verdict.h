/* SPDX-License-Identifier: GPL-2.0-only */
/* Compares one capture's measurements with limits, allowing for what sampling leaves uncertain. */

#ifndef VERDICT_H
#define VERDICT_H

#include <math.h>

#include "glitch.h"
#include "probes.h"
#include "repeat.h"

#define MOST_FINDINGS	64
#define RULE_BYTES	64
#define WHY_BYTES	240

#define NEEDS(line)	(1ULL << (line))
/* A limit with one of these in its @needs can be judged with any data line, or with any clock. */
#define NEEDS_DATA	NEEDS(NUM_LINES)
#define NEEDS_CLOCK	NEEDS(NUM_LINES + 1)

/* What a capture must show for a rule to be judged. */
enum event { RUNNING, POWER_UP, POWER_DOWN, DOWN_AND_UP, NUM_EVENTS };

/* Which other capture can settle a rule that this one cannot tell, by passing it. */
enum settled_by { BY_FASTER, BY_ANY, BY_NONE };

/* A reason why the samples may not show what happened. */
struct doubt {
	const char *why;	/* NULL if the sample rate is the reason */
	double hz;		/* the sample rate that would remove the doubt, or 0 if unknown */
	enum settled_by settled_by;
};

struct limit {
	const char *name;
	/* For "ns", "ms" and "Hz", the measure is in picoseconds; for "%", in 0.01 %. */
	const char *unit;
	double least, most;
	u64 needs;		/* the lines that must have been probed: NEEDS() of each */
	s64 slack;		/* the measure's error, besides the one sample of any time */
	const struct doubt *no_fail;	/* if set, a value outside the limits proves nothing */
	const struct doubt *no_pass;	/* if set, a value within the limits proves nothing */
	struct bounds repeated;	/* what repetition proves of the lowest value */
	bool optional;		/* a capture in which it never occurs may still pass */
	enum event event;
};

enum result { PASSED, UNJUDGED, UNSURE, FAILED, NUM_RESULTS };

/* What one capture says about one rule. */
struct finding {
	char name[RULE_BYTES], why[WHY_BYTES];
	const char *unit, *file;
	double least, most;
	enum result result;
	double value, margin;	/* NAN if nothing was measured */
	s64 ps, tick;
	bool repeated;		/* the result rests on repetition */
	double hz;		/* the sample rate that could tell, or 0 */
	enum settled_by settled_by;
	enum event event;
	u64 needs;
	u64 data;		/* NEEDS() of each data line that it covers */
};

struct verdict {
	const struct probes *probes;
	const struct capture *capture;
	s64 tick;
	bool whole;		/* other captures may add to this one, or every rule is wanted */
	bool no_m;		/* the panel has no M input */
	double clock_hz;	/* the sample rate that the rules of CP or CK need, or 0 */
	u32 moved;		/* the data lines' channels that changed */
	struct glitches *glitches;
	unsigned int count;
	struct finding findings[MOST_FINDINGS];
};

/* Compares @m with @limit, and adds the finding to @v. */
void judge(struct verdict *v, const struct limit *limit, const struct measure *m);
/* Judges a set-up time and a hold time. See struct latch. */
void judge_latch(struct verdict *v, struct limit setup_limit, struct measure setup,
		 struct limit hold_limit, const struct measure *hold);
/* Turns each failure of @v that the same capture lacks @without its glitches into a doubt. */
void verdict_excuse_glitches(struct verdict *v, const struct verdict *without);
/* Rounds a sample rate up to 1, 2 or 5 times a power of ten. */
double usual_rate(double hz);

#endif
