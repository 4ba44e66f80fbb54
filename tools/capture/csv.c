// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads Saleae's CSV, which has a row for each change, with its time in seconds. It also
 * accepts the file after a spreadsheet has saved it again.
 */

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "text.h"

#define PADDING	" \""

struct table {
	struct capture *capture;
	struct text *text;
	char separator;
	unsigned int channels;
};

/* Returns the next cell and advances *@rest, which becomes NULL after the row's last cell. */
static char *next_cell(const struct table *t, char **rest)
{
	char *cell = *rest, *end;
	bool quoted;

	while (*cell == ' ')
		cell++;
	quoted = *cell == '"';
	cell += quoted;
	for (end = cell; *end && *end != (quoted ? '"' : t->separator);)
		end++;
	*rest = strchr(end, t->separator);
	*rest = *rest ? *rest + 1 : NULL;
	while (end > cell && end[-1] == ' ')
		end--;
	*end = '\0';

	return cell;
}

/* Returns the next row, skipping blank rows and a spreadsheet's "sep=" line. */
static char *next_row(const struct table *t)
{
	char *line;

	do {
		line = text_line(t->text);
	} while (line && (!line[strspn(line, PADDING ",;\t")] || !strncasecmp(line, "sep=", 4)));

	return line;
}

static void read_header(struct table *t)
{
	char *rest = next_row(t), *cell;
	const char *unit;

	if (!rest || !strpbrk(rest, ",;\t"))
		capture_die(t->capture, "its header names no channels");

	t->separator = *strpbrk(rest, ",;\t");
	unit = strpbrk(next_cell(t, &rest), "[(");
	if (unit && strncasecmp(unit + 1, "s]", 2) && strncasecmp(unit + 1, "s)", 2))
		capture_die(t->capture, "its times are in '%.20s', allowed: seconds", unit);

	while (rest) {
		cell = next_cell(t, &rest);
		if (*cell || (rest && rest[strspn(rest, PADDING ",;\t")]))
			capture_name(t->capture, t->channels++, cell);
	}
}

static __noreturn void bad(const struct table *t, const char *cell, const char *allowed)
{
	capture_die(t->capture, "line %llu has '%.30s', allowed: %s", t->text->number, cell,
		    allowed);
}

static s64 read_time(const struct table *t, char *cell, s64 last)
{
	char *comma = strchr(cell, ','), *end;
	double seconds;

	if (comma)
		*comma = '.';
	seconds = strtod(cell, &end);
	if (end == cell || *end || !(fabs(seconds) <= MOST_SECONDS))
		bad(t, cell, "a time in seconds, and no date");
	if (llround(seconds * PS_PER_S) < last)
		bad(t, cell, "a time after the last row's; is the file cut, or sorted?");

	return llround(seconds * PS_PER_S);
}

void csv_read(struct capture *capture)
{
	struct table t = { capture, text_open(capture) };
	s64 now = -S64_MAX;
	char *rest;

	read_header(&t);
	while (!capture->done && (rest = next_row(&t))) {
		u32 levels = 0, i;

		now = read_time(&t, next_cell(&t, &rest), now);
		for (i = 0; i < t.channels; i++) {
			const char *cell = rest ? next_cell(&t, &rest) : "";

			if (!*cell)
				capture_die(capture, "line %llu has %u levels, and the header %u channels; is the file cut?",
					    t.text->number, i, t.channels);
			if ((*cell != '0' && *cell != '1') || cell[1])
				bad(&t, cell, "0 or 1: export only digital channels, with no gaps");
			levels |= (u32)(*cell == '1') << i;
		}
		if (rest && rest[strspn(rest, PADDING ",;\t")])
			bad(&t, rest, "no more cells than the header has");
		capture_add(capture, now, levels);
	}
	text_close(t.text);
}
