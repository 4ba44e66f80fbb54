/* SPDX-License-Identifier: GPL-2.0-only */
/* A capture file, as a stream of changes. */

#ifndef SOURCE_H
#define SOURCE_H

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

struct source {
	const char *path;
	void (*read)(struct source *source);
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
struct source *source_open(const char *path, double hz);
void source_play(struct source *source, take_fn *take, void *context);
/* "24 MHz", "24M" or "24e6"; 0 if it is no rate. */
double rate_parse(const char *text);

/* For the readers, which start from the file's beginning each time, and stop once @done. */
void sigrok_read(struct source *source);
void vcd_read(struct source *source);
void csv_read(struct source *source);
__noreturn __printf(2, 3) void source_die(const struct source *source, const char *format, ...);
void source_name(struct source *source, unsigned int channel, const char *name);
void source_flush(struct source *source);

static inline void source_feed(struct source *s, s64 ps, u32 levels)
{
	s->end = ps;
	if (levels == s->levels && s->started)
		return;

	s->started = true;
	s->levels = levels;
	s->batch[s->count++] = (struct change) { ps, levels };
	if (s->count == BATCH)
		source_flush(s);
}

#endif
