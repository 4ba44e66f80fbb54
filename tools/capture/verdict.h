/* SPDX-License-Identifier: GPL-2.0-only */
/* Compares measurements with limits, allowing for the uncertainty that sampling leaves. */

#ifndef VERDICT_H
#define VERDICT_H

#include <math.h>

#include "probes.h"
#include "report.h"

/* The lowest and highest value of a quantity, and when each occurred. All zero if never seen. */
struct measure {
	s64 low, high, low_ps, high_ps;
	bool seen;
};

static inline void note(struct measure *m, s64 value, s64 ps)
{
	if (value < m->low || !m->seen) {
		m->low = value;
		m->low_ps = ps;
	}
	if (value > m->high || !m->seen) {
		m->high = value;
		m->high_ps = ps;
	}
	m->seen = true;
}

#define NEEDS(line)	(1ULL << (line))
/* A limit with this in its @needs can be judged with any one data line. */
#define NEEDS_DATA	NEEDS(NUM_LINES)

struct limit {
	const char *name;
	/* For "ns", "ms" and "Hz", the measure is in picoseconds; for "%", in 0.01 %. */
	const char *unit;
	double least, most;
	u64 needs;		/* the lines that must have been probed: NEEDS() of each */
	s64 slack;		/* the measure's error, besides the one sample of any time */
	bool aliased;		/* pulses may have been missed, so a wrong count proves nothing */
	bool optional;		/* a capture in which it never occurs may still pass */
};

enum result { PASSED, UNJUDGED, UNSURE, FAILED, NUM_RESULTS };

struct verdict {
	const struct probes *probes;
	s64 tick;
	struct json_object *lines;
	bool text;
	unsigned int counts[NUM_RESULTS];
};

/* Compares @m with @limit, and reports and counts the result. */
void judge(struct verdict *v, const struct limit *limit, const struct measure *m);
/* Reports the overall result, and returns the program's exit status. */
enum status verdict_end(const struct verdict *v, struct json_object *report);

#endif
