/* SPDX-License-Identifier: GPL-2.0-only */
/* A capture file, as a stream of changes. */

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

/* The first change of all gives the levels at the start. False stops the reading. */
typedef bool take_fn(void *context, const struct change *changes, size_t count);

struct capture {
	const char *path;
	void (*read)(struct capture *capture);
	char names[MOST_CHANNELS][NAME_BYTES];	/* empty for one that is not there */
	s64 tick;		/* the sample period, by which any interval may be wrong */
	bool tick_is_guess;
	s64 end;		/* as far as it has been read */

	take_fn *take;
	void *context;
	bool started, done;
	u32 levels;
	size_t count;
	struct change batch[BATCH];
};

/* @hz is the user's word on the sample rate, or 0. A bad file ends the program. */
struct capture *capture_open(const char *path, double hz);
void capture_play(struct capture *capture, take_fn *take, void *context);
/* "24 MHz", "24M" or "24e6"; 0 if it is no rate. */
double rate_parse(const char *text);

/* For the readers, which start from the file's beginning each time, and stop once @done. */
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
