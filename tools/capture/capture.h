/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a logic analyser's capture file as a stream of changes of its channels' levels. */

#ifndef CAPTURE_H
#define CAPTURE_H

#include "times.h"
#include "utf8.h"

#define MOST_CHANNELS	32
#define NAME_BYTES	128
#define BATCH		8192
#define FORMATS		"allowed: sigrok's .sr, VCD, or CSV"

/* Times are in picoseconds. */
#define PS_PER_NS	1000LL
#define PS_PER_MS	1000000000LL
#define PS_PER_S	1000000000000LL
#define MOST_SECONDS	1000000

struct change {
	s64 ps;
	u32 levels;	/* a bit for each channel */
};

/*
 * Receives the next @count changes. The capture's first change gives the initial levels.
 * Returns false to stop the reading.
 */
typedef bool take_fn(void *context, const struct change *changes, size_t count);

struct capture {
	const char *path;
	void (*read)(struct capture *capture);
	char names[MOST_CHANNELS][NAME_BYTES];	/* empty for a channel that does not exist */
	/* The channels of a simulation that repeat another one's net or name in another scope. */
	u32 copies;
	double asked_hz;	/* --sample-rate, or 0 */
	double hz;		/* the sample rate, whether stated or inferred */
	s64 tick;		/* bounds an interval's error: a sample, plus the rounding */
	bool tick_is_guess;
	double resolution;	/* the step to which the file rounds its times, or 0 if unknown */
	bool coarsens;		/* that step may grow later in the file */
	s64 end;		/* the time up to which the file has been read */

	/* The state of capture_play(). */
	take_fn *take;
	void *context;
	bool started, done;
	u32 levels;
	size_t count;
	struct change batch[BATCH];
};

/* Opens a capture, or ends the program if the file is bad. @hz is --sample-rate, or 0. */
struct capture *capture_open(const char *path, double hz);
/* Reads the file from its beginning, and passes its changes to @take in batches. */
void capture_play(struct capture *capture, take_fn *take, void *context);

/*
 * The readers, one for each file format, and the functions that they call. A reader starts at
 * the file's beginning each time, and stops once @done is set.
 */
void sigrok_read(struct capture *capture);
void vcd_read(struct capture *capture);
void csv_read(struct capture *capture);
__noreturn __printf(2, 3) void capture_die(const struct capture *capture, const char *format, ...);
void capture_name(struct capture *capture, unsigned int channel, const char *name);
/* Notes the sample rate that the file states, or 0 if it states none. */
void capture_rate(struct capture *capture, double hz);
void capture_flush(struct capture *capture);

static inline void capture_add(struct capture *s, s64 ps, u32 levels)
{
	s->end = ps;
	if (levels == s->levels && s->started)
		return;

	s->started = true;
	s->levels = levels;
	s->batch[s->count++] = (struct change) { ps, levels };
	if (s->count == BATCH)
		capture_flush(s);
}

#endif
