// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads lines through a fixed buffer. getline() is not used, because it would exhaust memory
 * on a file without line ends, and does not accept a lone CR as one.
 */

#include <stdlib.h>

#include "plain.h"
#include "text.h"

static void text_refill(struct text *t)
{
	size_t kept = t->end - t->at;

	memmove(t->buffer, t->at, kept);
	t->at = t->buffer;
	t->end = t->at + kept + fread(t->at + kept, 1, 2 * MOST_LINE - kept, t->file);
	*t->end = '\0';
	if (ferror(t->file))
		die(STATUS_SYSTEM, "cannot read %s: %s", t->capture->path, strerror(errno));
}

struct text *text_open(const struct capture *capture)
{
	struct text *t = need(calloc(1, sizeof(*t)));

	t->capture = capture;
	t->file = need(fopen(capture->path, "rb"));
	t->at = t->buffer;
	t->end = t->buffer;
	text_refill(t);
	t->at += byte_order_mark(t->at);

	return t;
}

char *text_line(struct text *t)
{
	char *line, *stop;

	if (t->end - t->at <= MOST_LINE && !feof(t->file))
		text_refill(t);
	if (t->at == t->end)
		return NULL;

	t->number++;
	line = t->at;
	for (stop = line; *stop && *stop != '\n' && *stop != '\r';)
		stop++;
	if (stop - line >= MOST_LINE)
		capture_die(t->capture, "line %llu is too long, allowed: under %d bytes", t->number,
			    MOST_LINE);
	if (!*stop && stop != t->end)
		capture_die(t->capture, "line %llu has a zero byte", t->number);

	t->at = stop + (stop[0] == '\r' && stop[1] == '\n' ? 2 : !!*stop);
	*stop = '\0';

	return line;
}

void text_close(struct text *t)
{
	fclose(t->file);
	free(t);
}
