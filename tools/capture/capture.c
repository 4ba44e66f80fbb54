// SPDX-License-Identifier: GPL-2.0-only
/* Detects a file's format from its first bytes, and infers the sample rate if it has none. */

#include <stdlib.h>
#include <sys/stat.h>

#include "grid.h"
#include "text.h"

/* A VCD file's first keyword must come within this many lines. */
#define MOST_ABOVE_VCD	100

void capture_die(const struct capture *capture, const char *format, ...)
{
	va_list arguments;
	char *why;

	va_start(arguments, format);
	if (vasprintf(&why, format, arguments) < 0)
		need(NULL);
	va_end(arguments);

	remark("%s: %s", capture->path, utf8_printable(why));
	free(why);
	exit(STATUS_USAGE);
}

void capture_name(struct capture *capture, unsigned int channel, const char *name)
{
	char *text;

	if (channel >= MOST_CHANNELS)
		capture_die(capture, "it has %u channels or more, allowed: %d", channel + 1,
			    MOST_CHANNELS);

	text = as_utf8(*name ? name : "unnamed");
	utf8_cut(text, NAME_BYTES - 1);
	snprintf(capture->names[channel], NAME_BYTES, "%s", utf8_printable(text));
	free(text);
}

/* --sample-rate cannot make a file finer than it says that it is. */
void capture_rate(struct capture *capture, double hz)
{
	if (hz && (!capture->hz || hz < capture->hz))
		capture->hz = hz;
}

void capture_flush(struct capture *s)
{
	if (s->count && !s->done)
		s->done = !s->take(s->context, s->batch, s->count);
	s->count = 0;
}

void capture_play(struct capture *s, take_fn *take, void *context)
{
	s->take = take;
	s->context = context;
	s->started = false;
	s->done = false;
	s->read(s);
	capture_flush(s);
	if (!s->started)
		capture_die(s, "it has no samples");
}

struct beginning {
	struct capture *capture;
	struct change changes[BATCH];
	size_t count;
};

/* Keeps the first batch. The rest is read only if the times may be rounded more coarsely there. */
static bool take_beginning(void *context, const struct change *changes, size_t count)
{
	struct beginning *b = context;

	if (!b->count) {
		memcpy(b->changes, changes, count * sizeof(*changes));
		b->count = count;
	}

	return b->capture->coarsens;
}

static bool is_vcd(const struct capture *capture)
{
	struct text *text = text_open(capture);
	bool found = false;
	const char *line;

	while (!found && text->number < MOST_ABOVE_VCD && (line = text_line(text)))
		found = line[strspn(line, " \t")] == '$';
	text_close(text);

	return found;
}

struct capture *capture_open(const char *path, double hz)
{
	static struct capture only;
	struct capture *s = &only;
	static struct beginning beginning;
	char head[5] = "";
	struct stat kind;
	size_t size;
	FILE *file;

	*s = (struct capture) { path };
	if (!stat(path, &kind) && !S_ISREG(kind.st_mode))
		capture_die(s, "it is not a plain file; save the capture in one, since it is read more than once");
	file = fopen(path, "rb");
	if (!file)
		die(STATUS_SYSTEM, "cannot read %s: %s", path, strerror(errno));
	size = fread(head, 1, sizeof(head) - 1, file);
	fclose(file);

	if (!size)
		capture_die(s, "it is empty");
	else if (!strncmp(head, "PK", 2))
		s->read = sigrok_read;
	else
		s->read = is_vcd(s) ? vcd_read : csv_read;

	s->asked_hz = hz;
	s->hz = hz;
	beginning.capture = s;
	beginning.count = 0;
	capture_play(s, take_beginning, &beginning);
	/* A .sr file counts samples, so its times have no rounding to find. */
	grid_find(s, beginning.changes, s->read == sigrok_read ? 0 : beginning.count);

	return s;
}
