// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the rows of a CSV file, which has one for each change or one for each sample. It also
 * accepts the file after a spreadsheet has saved it again. table.c reads the header.
 */

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "table.h"

struct rows {
	struct table t;
	u64 count;
	bool unit_is_assumed, has_fraction;
	char mark;		/* the decimal mark of the times so far, or 0 */
	s64 first_second;	/* of times that are dates */

	/* The last row that had levels. Rows with the same time are added as one. */
	s64 ps;
	u32 levels, changed;
	bool any;
	u64 gap_line;		/* the line at which the levels became unknown, or 0 */
};

struct row {
	s64 ps;
	u32 levels;
	bool unknown;		/* some level is LEVEL_UNKNOWN */
};

static __noreturn void bad(const struct rows *r, const char *cell, const char *allowed)
{
	capture_die(r->t.capture, "line %llu has '%.40s', allowed: %s", r->t.text->number, cell,
		    allowed);
}

/*
 * sigrok counts whole units, and its unit is the largest in which a sample lasts at least 1.
 * Version 0.5 begins at one period, and adds up the period without its fraction, so that a sample
 * at 24 MHz seems to last 41 ns.
 */
static double sigrok_unit(const struct table *t, double first_time)
{
	double period = PS_PER_S / t->hz, unit = PS_PER_S;

	while (unit > period)
		unit /= 1000;
	if (t->truncates && first_time == floor(period / unit))
		return period / first_time;

	return t->unit_ps ?: unit;
}

/* Returns the unit of a time that has none in its own cell. */
static double column_unit(struct rows *r, double value)
{
	struct table *t = &r->t;
	bool whole = value == floor(value);

	if (t->by_sigrok && t->hz && value && whole && (!r->count || !t->unit_ps))
		t->unit_ps = sigrok_unit(t, r->count ? 0 : value);
	if (!t->unit_ps && value) {
		t->unit_ps = PS_PER_S;
		r->unit_is_assumed = true;
	}
	r->has_fraction |= !whole;

	return t->unit_ps;
}

/* Refuses a time in which the point or the comma may separate thousands. */
static void check_mark(struct rows *r, const char *cell, char mark)
{
	if (mark == r->mark || !mark)
		return;

	if (r->mark)
		bad(r, cell, "one decimal mark in all rows, and no separators of thousands");
	if (mark == ',' && r->t.separator == ',' && *cell != '0' && strlen(strchr(cell, ',')) == 4)
		bad(r, cell, "a decimal point, since this comma may separate thousands");
	r->mark = mark;
}

static double read_date(struct rows *r, const char *cell, struct decimal *fraction)
{
	s64 seconds;

	if (!date_parse(cell, &seconds, fraction))
		bad(r, cell, "a time, as a number without separators of thousands or as ISO 8601");
	if (!r->count)
		r->first_second = seconds;

	return seconds - r->first_second + fraction->value;
}

static s64 read_time(struct rows *r, const char *cell)
{
	struct capture *capture = r->t.capture;
	double unit = 0, ps;
	struct decimal d;
	const char *end = decimal_parse(cell, &d);

	if (end && *end)
		unit = unit_parse(end + strspn(end, " "));
	if (end && (unit || !*end)) {
		check_mark(r, cell, d.mark);
		unit = unit ?: column_unit(r, d.value);
		ps = d.value * unit;
	} else {
		unit = PS_PER_S;
		ps = read_date(r, cell, &d) * unit;
	}
	if (!(fabs(ps) <= (double)MOST_SECONDS * PS_PER_S))
		bad(r, cell, "a time of at most a million seconds; count from the capture's start");

	/* With a fixed number of significant digits, later times are rounded more coarsely. */
	if (d.place * unit > capture->resolution + 1)
		capture->resolution = round(d.place * unit);
	capture->coarsens |= d.place && d.has_exponent;

	return llround(ps);
}

static u32 read_level(const struct rows *r, struct row *row, const char *cell)
{
	int level = table_level(cell);

	if (level == NO_LEVEL)
		bad(r, cell, "0 or 1: export only digital channels, each in a column of its own");
	row->unknown |= level == LEVEL_UNKNOWN;

	return level == 1;
}

/* Saleae writes a binary number in groups, with blanks between them. */
static u32 read_word(const struct rows *r, struct row *row, char *cell)
{
	char *from, *to = cell, *end;
	u64 word;

	if (!strcasecmp(cell, "X"))
		return read_level(r, row, cell);

	for (from = cell; *from; from++)
		if (*from != ' ')
			*to++ = *from;
	*to = '\0';
	from = r->t.base == 2 && !strncmp(cell, "0b", 2) ? cell + 2 : cell;
	word = strtoull(from, &end, r->t.base);
	if (*end || word > U32_MAX)
		bad(r, cell, "the levels of up to 32 channels, as one number");

	return word;
}

/* Takes a cell that is just a 0 or a 1, as nearly all are. Returns false for any other. */
static inline bool take_plain_level(char separator, char **rest, u32 *level)
{
	char *at = *rest;

	if (!at)
		return false;
	at += *at == ' ';
	if ((*at | 1) != '1' || (at[1] != separator && at[1]))
		return false;

	*level = *at & 1;
	*rest = at[1] ? at + 2 : NULL;

	return true;
}

static struct row read_row(struct rows *r, char *rest)
{
	const struct table *t = &r->t;
	struct row row = { };
	u32 i, channel = 0, level;

	if (t->time_column == NO_COLUMN)
		row.ps = llround(fmin(r->count * t->unit_ps, (double)MOST_SECONDS * PS_PER_S));

	for (i = 0; i < t->count; i++) {
		enum column column = t->columns[i];
		char *cell;

		if (column == COLUMN_LEVEL && take_plain_level(t->separator, &rest, &level)) {
			row.levels |= level << channel++;
			continue;
		}

		cell = rest ? table_cell(t->separator, &rest) : NULL;
		if (column == COLUMN_REMARK && cell && table_level(cell) < LEVEL_UNKNOWN)
			capture_die(t->capture, "column %u has a level in line %llu, and none in the first row of data",
				    i + 1, t->text->number);
		if (column == COLUMN_IGNORED || column == COLUMN_REMARK)
			continue;
		if (!cell || !*cell)
			capture_die(t->capture, "line %llu has nothing in column %u of %u; is the file cut?",
				    t->text->number, i + 1, t->count);

		if (column == COLUMN_TIME)
			row.ps = read_time(r, cell);
		else if (column == COLUMN_WORD)
			row.levels = read_word(r, &row, cell);
		else
			row.levels |= read_level(r, &row, cell) << channel++;
	}
	if (rest && !table_blank(rest))
		bad(r, rest, "no more cells than the header has");
	r->count++;

	return row;
}

static void add_row(struct rows *r, struct row row)
{
	struct capture *capture = r->t.capture;
	u64 line = r->t.text->number;

	if (row.unknown && !r->any)
		return;
	if (r->any && row.ps < r->ps)
		capture_die(capture, "line %llu has an earlier time than the row before it; is the file cut, or sorted?",
			    line);
	if (r->gap_line && !row.unknown)
		capture_die(capture, "line %llu has an X, so the recording has a gap; export one part of it",
			    r->gap_line);
	if (r->gap_line)
		return;
	if (row.unknown) {
		r->gap_line = line;
		row.levels = r->levels;
	}

	if (r->any && row.ps > r->ps) {
		capture_add(capture, r->ps, r->levels);
		r->changed = 0;
	}
	if (r->changed & (row.levels ^ r->levels))
		capture_die(capture, "at line %llu a pulse begins and ends at the same time, so the times have too few digits; export it again, and not through a spreadsheet",
			    line);
	if (r->any)
		r->changed |= row.levels ^ r->levels;
	r->any = true;
	r->ps = row.ps;
	r->levels = row.levels;
}

void csv_read(struct capture *capture)
{
	struct rows r = { };
	char *line;

	for (line = table_open(&r.t, capture); line && !capture->done; line = table_row(&r.t))
		add_row(&r, read_row(&r, line));
	if (r.any)
		capture_add(capture, r.ps, r.levels);
	if (r.unit_is_assumed && !r.has_fraction)
		capture_die(capture, "its times are whole numbers, and its header names no unit; name one, as in 'Time [ns]'");
	text_close(r.t.text);
}
