/* SPDX-License-Identifier: GPL-2.0-only */
/* What was measured, against a limit, with the doubt that sampling leaves. */

#ifndef VERDICT_H
#define VERDICT_H

#include <math.h>

#include "probes.h"
#include "report.h"

/* The extremes of something, and when they came. All zero means never seen. */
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
/* In place of all the data lines: any one of them. */
#define NEEDS_DATA	NEEDS(NUM_LINES)

struct limit {
	const char *name;
	/* For "ns", "ms" and "Hz" the measure is a time; for "%", hundredths of one. */
	const char *unit;
	double least, most;
	u64 needs;
	s64 slack;		/* by which the measure may be wrong, if it is no time */
	bool aliased;		/* pulses may have been missed, so a wrong count proves nothing */
	bool optional;		/* a capture need not have it */
};

enum result { PASSED, UNJUDGED, UNSURE, FAILED, NUM_RESULTS };

struct verdict {
	const struct probes *probes;
	s64 tick;
	struct json_object *lines;
	bool text;
	unsigned int counts[NUM_RESULTS];
};

void judge(struct verdict *v, const struct limit *limit, const struct measure *m);
/* Prints the last line. */
enum status verdict_end(const struct verdict *v, struct json_object *report);

#endif
