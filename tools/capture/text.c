// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads lines through a fixed buffer. getline() is not used, because it would exhaust memory
 * on a file without line ends, and does not accept a lone CR as one.
 */

#include <stdlib.h>

#include "plain.h"
#include "text.h"

/* Two bytes of UTF-16 make at most three of UTF-8, so reading half of @room cannot overfill it. */
static size_t read_utf16(struct text *t, char *to, size_t room)
{
	static char raw[MOST_LINE];
	size_t left = fread(raw, 1, room / 2, t->file), space = room;
	char *from = raw;

	t->ended = feof(t->file);
	if (iconv(t->decoder, &from, &left, &to, &space) == (size_t)-1 &&
	    (errno != EINVAL || t->ended))
		capture_die(t->capture, "it is cut or damaged UTF-16, or binary; " FORMATS);
	/* Leave a part of a character for the next call. */
	fseek(t->file, -(long)left, SEEK_CUR);

	return room - space;
}

/* Fills the buffer until it has more than the longest line, or the rest of the file. */
static void text_refill(struct text *t)
{
	size_t kept = t->end - t->at;

	memmove(t->buffer, t->at, kept);
	t->at = t->buffer;
	while (kept <= MOST_LINE && !t->ended) {
		if (t->utf16) {
			kept += read_utf16(t, t->at + kept, 2 * MOST_LINE - kept);
		} else {
			kept += fread(t->at + kept, 1, 2 * MOST_LINE - kept, t->file);
			t->ended = feof(t->file);
		}
		if (ferror(t->file))
			die(STATUS_SYSTEM, "cannot read %s: %s", t->capture->path, strerror(errno));
	}
	t->end = t->at + kept;
	*t->end = '\0';
}

/* UTF-16 begins with a byte-order mark, or else with two characters whose high bytes are zero. */
static const char *find_utf16(FILE *file)
{
	u8 b[4] = { };
	size_t size = fread(b, 1, sizeof(b), file);

	rewind(file);
	if (size < sizeof(b))
		return NULL;
	if ((b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1] && b[2] && !b[3]))
		return "UTF-16LE";
	if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1] && !b[2] && b[3]))
		return "UTF-16BE";

	return NULL;
}

struct text *text_open(const struct capture *capture)
{
	struct text *t = need(calloc(1, sizeof(*t)));
	const char *encoding;

	t->capture = capture;
	t->file = need(fopen(capture->path, "rb"));
	encoding = find_utf16(t->file);
	t->utf16 = encoding;
	if (encoding)
		t->decoder = iconv_open("UTF-8", encoding);
	if (t->decoder == (iconv_t)-1)
		capture_die(capture, "it is UTF-16, which this system's iconv lacks; save it as UTF-8");

	t->at = t->buffer;
	t->end = t->buffer;
	text_refill(t);
	t->at += byte_order_mark(t->at);

	return t;
}

char *text_line(struct text *t)
{
	char *line, *stop;

	if (t->end - t->at <= MOST_LINE && !t->ended)
		text_refill(t);
	if (t->at == t->end)
		return NULL;

	t->number++;
	line = t->at;
	stop = line + strcspn(line, "\r\n");
	if (stop - line >= MOST_LINE)
		capture_die(t->capture, "line %llu is too long, allowed: under %d bytes", t->number,
			    MOST_LINE);
	if (!*stop && stop != t->end)
		capture_die(t->capture, "it is binary, with a zero byte in line %llu; " FORMATS,
			    t->number);

	t->at = stop + (stop[0] == '\r' && stop[1] == '\n' ? 2 : !!*stop);
	*stop = '\0';

	return line;
}

void text_close(struct text *t)
{
	if (t->utf16)
		iconv_close(t->decoder);
	fclose(t->file);
	free(t);
}
