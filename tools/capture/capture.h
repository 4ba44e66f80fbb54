/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a logic analyser's capture file as a stream of changes of its channels' levels. */

#ifndef CAPTURE_H
#define CAPTURE_H

#include "fail.h"

#define MOST_CHANNELS	32
#define NAME_BYTES	48
#define BATCH		8192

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
	s64 tick;		/* the sample period, which bounds the error of any interval */
	bool tick_is_guess;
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
/* Parses a rate such as "24 MHz", "24M" or "24e6". Returns 0 if @text is not a rate. */
double rate_parse(const char *text);

/*
 * The readers, one for each file format, and the functions that they call. A reader starts at
 * the file's beginning each time, and stops once @done is set.
 */
void sigrok_read(struct capture *capture);
void vcd_read(struct capture *capture);
void csv_read(struct capture *capture);
__noreturn __printf(2, 3) void capture_die(const struct capture *capture, const char *format, ...);
void capture_name(struct capture *capture, unsigned int channel, const char *name);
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
