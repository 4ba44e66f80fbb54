// SPDX-License-Identifier: GPL-2.0-only
/*
 * The header is the last line above the data, apart from comments and a row of units. These are
 * the headers that analysers write:
 *
 *   Saleae      "Time [s],Channel 0,..."; Logic 1 also "Sample, ..." and "Time[s], Data[Hex]"
 *   DSView      "; Sample rate: 100 MHz", and then "Time(s), 0, 1, ..."
 *   WaveForms   "#Sample rate: 1e+08Hz", and then "Time (s),DIO 0,..." or "Time (s),Data"
 *   sigrok      "; Channels (2/8): D0, D1" and "; Samplerate: 24 MHz", and then "logic,logic",
 *               "nanoseconds,logic,logic", "D0,D1", "Time,D0,D1" or no header at all
 */

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "table.h"

#define SEPARATORS	",;\t|"
#define PADDING		" \""
/* The data must begin within this many lines. */
#define MOST_ABOVE	1000
#define WORD_BYTES	24
/* The words in the heading of a column that numbers the rows, such as pandas' "Unnamed: 0". */
#define NUMBERING	" # n no nr num number row line id idx index sample samples unnamed 0 "

/* A line that has been split into its cells. */
struct cells {
	char *text, *of[MOST_COLUMNS + 1];
	unsigned int count;
	char separator;
	u64 number;
};

struct preamble {
	struct cells header, units;
	struct cells listed;	/* the channels that sigrok's comment lists */
	char first[24];		/* the start of the first line, for a message */
	bool raw;		/* this is WaveForms' "Raw Data" */
};

bool table_blank(const char *text)
{
	return !text[strspn(text, PADDING SEPARATORS)];
}

/* Removes the quotes of the cell at @cell in place. Returns what follows the closing quote. */
static char *unquote(char *cell)
{
	char *from = cell + 1;

	for (; *from && (*from != '"' || from[1] == '"'); from++) {
		from += *from == '"';
		*cell++ = *from;
	}
	*cell = '\0';

	return from + !!*from;
}

char *table_cell(char separator, char **rest)
{
	char *cell = *rest, *end;

	while (*cell == ' ')
		cell++;
	if (*cell == '"') {
		*rest = strchr(unquote(cell), separator);
		end = cell + strlen(cell);
		cell += strspn(cell, " ");
	} else {
		end = strchrnul(cell, separator);
		*rest = *end ? end : NULL;
	}

	if (*rest)
		++*rest;
	while (end > cell && end[-1] == ' ')
		end--;
	*end = '\0';

	return cell;
}

int table_level(const char *cell)
{
	static const char * const words[] = { "l", "h", "low", "high", "false", "true" };
	struct decimal d;
	const char *end = decimal_parse(cell, &d);
	unsigned int i;

	if (end && !*end && (d.value == 0 || d.value == 1))
		return d.value;
	for (i = 0; i < ARRAY_SIZE(words); i++)
		if (!strcasecmp(cell, words[i]))
			return i % 2;

	return strcasecmp(cell, "X") ? NO_LEVEL : LEVEL_UNKNOWN;
}

static bool ends_in_a_level(const char *line)
{
	const char *at = line + strlen(line);

	while (at > line && strchr(PADDING SEPARATORS, at[-1]))
		at--;

	return at > line + 1 && strchr("01", at[-1]) && strchr("\"" SEPARATORS, at[-2]);
}

/*
 * A row of cells may begin with these characters too: ';' as a separator, and '#' as a heading or
 * in a spreadsheet's "#VALUE!".
 */
static bool is_comment(const char *line)
{
	line += *line == '"';
	if (*line == ';')
		return line[1] == ' ';
	if (*line == '#')
		return !line[1] || (!strchr(SEPARATORS "\"", line[1]) && !ends_in_a_level(line));

	return !strncmp(line, "META ", 5);
}

char *table_row(const struct table *t)
{
	char *line;

	do {
		line = text_line(t->text);
	} while (line && !isdigit((unsigned char)*line) && (table_blank(line) || is_comment(line)));

	return line;
}

/* A comma may also be a decimal mark or part of a name, so the most frequent separator wins. */
static char find_separator(const char *line)
{
	const char *separator, *at;
	unsigned int most = 0;
	char best = ',';

	for (separator = SEPARATORS; *separator; separator++) {
		unsigned int count = 0;
		bool quoted = false;

		for (at = line; *at; at++) {
			quoted ^= *at == '"';
			count += *at == *separator && !quoted;
		}
		if (count && count >= most) {
			most = count;
			best = *separator;
		}
	}

	return best;
}

/* Splits a copy of @line, and leaves out the empty cells at its end. */
static void split(const struct table *t, struct cells *c, const char *line)
{
	char *rest = as_utf8(line);

	free(c->text);
	*c = (struct cells) { rest, .separator = find_separator(line), .number = t->text->number };
	while (rest && !table_blank(rest) && c->count < ARRAY_SIZE(c->of))
		c->of[c->count++] = table_cell(c->separator, &rest);
}

/* Copies the next word of a heading in lower case, and advances *@text. */
static bool next_word(const char **text, char word[WORD_BYTES])
{
	static const char punctuation[] = " _-/.,:[](){}<>";
	size_t length, i;

	*text += strspn(*text, punctuation);
	length = strcspn(*text, punctuation);
	for (i = 0; i < MIN(length, WORD_BYTES - 1); i++)
		word[i] = tolower((unsigned char)(*text)[i]);
	word[i] = '\0';
	*text += length;

	return length;
}

static bool is_one_of(const char *word, const char *list)
{
	char padded[WORD_BYTES + 2];

	snprintf(padded, sizeof(padded), " %s ", word);

	return strstr(list, padded);
}

static bool is_numbering(const char *heading)
{
	char word[WORD_BYTES];

	while (next_word(&heading, word))
		if (!is_one_of(word, NUMBERING))
			return false;

	return true;
}

struct heading {
	bool is_time;
	bool has_more;		/* it has a word that is not understood, which may be its unit */
	bool in_samples;
	double unit_ps;
};

/* A time's heading has the word "time" or "t", or a unit. A lone "S" is a name for FRM, though. */
static struct heading read_heading(const char *text)
{
	bool is_frm = !strcmp(text, "S");
	struct heading h = { };
	char word[WORD_BYTES];

	while (next_word(&text, word)) {
		const char *rest = word;

		if (!strncmp(rest, "time", 4) || !strcmp(rest, "t")) {
			h.is_time = true;
			rest += MIN(strlen(rest), 4);
			rest += strncmp(rest, "stamp", 5) ? 0 : 5;
			if (!strcmp(rest, "s"))
				continue;
		}
		if (unit_parse(rest))
			h.unit_ps = unit_parse(rest);
		else if (!strcmp(rest, "samples"))
			h.in_samples = true;
		else if (*rest && !is_one_of(rest, " in elapsed relative rel offset sample rate "))
			h.has_more |= h.is_time || isdigit((unsigned char)*rest);
	}
	h.is_time |= h.unit_ps && !is_frm;

	return h;
}

/* A date or a row number may come first. Of two times, the one with a unit is taken. */
static unsigned int find_time(const struct cells *c)
{
	unsigned int i, found = NO_COLUMN;

	for (i = 0; i < MIN(c->count, MOST_COLUMNS); i++) {
		struct heading h = read_heading(c->of[i]);

		if (h.is_time && h.unit_ps && (i < 2 || strcasestr(c->of[i], "time")))
			return i;
		if (h.is_time && !h.unit_ps && found == NO_COLUMN && (i < 2 || c->of[i][1]))
			found = i;
	}

	return found;
}

static bool is_data(const struct cells *c, const struct cells *header)
{
	unsigned int time = find_time(header);
	struct decimal number;
	const char *end;
	s64 seconds;

	if (find_time(c) != NO_COLUMN && !decimal_parse(c->of[find_time(c)], &number))
		return false;
	/* A row whose time is damaged still counts, so that the error names it. */
	if (time != NO_COLUMN && c->count > MAX(time, 1))
		return decimal_parse(c->of[time], &number) ||
		       table_level(c->of[c->count - 1]) < LEVEL_UNKNOWN;
	if (time != NO_COLUMN)
		return false;
	if (!c->count || (c->count == 1 && strlen(c->of[0]) > 1))
		return false;

	end = decimal_parse(c->of[0], &number);

	return (end && !*end) || (header->count > 1 && date_parse(c->of[0], &seconds, &number));
}

static bool is_units(const struct cells *c, const struct cells *header)
{
	unsigned int time = find_time(header);

	if (time >= c->count || time == NO_COLUMN || strcasestr(c->of[time], "time"))
		return false;

	return read_heading(c->of[time]).unit_ps && !read_heading(header->of[time]).has_more;
}

/* Takes the rate from a line such as "; Samplerate: 24 MHz". Returns whether it was one. */
static bool read_rate(struct table *t, const char *line)
{
	static const char * const keys[] = { "samplerate", "sample rate", "sampling rate" };
	char value[2 * WORD_BYTES];
	const char *at = NULL;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(keys) && !at; i++)
		at = strcasestr(line, keys[i]);
	if (!at)
		return false;

	at += strlen(keys[i - 1]);
	at += strspn(at, ":=" PADDING SEPARATORS);
	snprintf(value, sizeof(value), "%s", at);
	for (i = 0; value[i] && !table_blank(value + i); i++)
		value[i] = value[i] == ',' ? '.' : value[i];
	value[i] = '\0';
	if (rate_parse(value))
		t->hz = rate_parse(value);

	return rate_parse(value);
}

/* A spreadsheet may have put quotes around the parts of the comment, so those are dropped. */
static void read_list(const struct table *t, struct preamble *p, const char *list)
{
	char *plain = need(strdup(list)), *quote;

	while ((quote = strchr(plain, '"')))
		*quote = ' ';
	split(t, &p->listed, plain);
	free(plain);
}

static void read_comment(struct table *t, struct preamble *p, const char *line)
{
	const char *list = strcasestr(line, "; Channels (");
	struct cells c = { };

	t->by_sigrok |= !!strstr(line, "by libsigrok ");
	t->truncates |= !!strstr(line, "by libsigrok 0.5.");
	p->raw |= strstr(line, "WaveForms") && strstr(line, "Raw Data");
	if (list && strstr(list, "):"))
		read_list(t, p, strstr(list, "):") + 2);

	/* Some programs write the header itself as a comment. */
	split(t, &c, line + strspn(line, "\"#; "));
	if (c.count > 1 && find_time(&c) == 0 && !strchr(c.of[0], ':'))
		split(t, &p->header, line + strspn(line, "\"#; "));
	free(c.text);
}

/* Reads the lines above the data. Returns the first row of data, with its cells in @row. */
static char *read_preamble(struct table *t, struct preamble *p, struct cells *row)
{
	unsigned int i;
	char *line;

	while ((line = text_line(t->text)) && t->text->number <= MOST_ABOVE) {
		if (table_blank(line) || !strncasecmp(line + (*line == '"'), "sep=", 4))
			continue;
		if (!*p->first)
			snprintf(p->first, sizeof(p->first), "%.20s", line);
		if (read_rate(t, line))
			continue;
		if (is_comment(line)) {
			read_comment(t, p, line);
			continue;
		}

		split(t, row, line);
		if (is_data(row, &p->header))
			return line;
		if (is_units(row, &p->header)) {
			split(t, &p->units, line);
		} else {
			split(t, &p->header, line);
			p->units.count = 0;
		}
	}

	if (find_time(&p->header) == NO_COLUMN || line)
		capture_die(t->capture, "it begins with '%s', and has no header with rows of data below it; %s",
			    p->first, FORMATS);

	/* The header is still checked, as if every column had a level. */
	for (i = 0; i < p->header.count; i++)
		row->of[i] = "0";
	row->count = i;

	return NULL;
}

static double sample_ps(const struct table *t)
{
	double hz = t->hz ?: t->capture->asked_hz;

	if (!hz)
		capture_die(t->capture, "it has neither a column of times nor a sample rate; if it counts samples, give their rate with --sample-rate");

	return PS_PER_S / hz;
}

static void choose_time(struct table *t, const struct preamble *p)
{
	const struct cells *header = &p->header;
	struct heading h;

	t->time_column = find_time(header);
	if (t->time_column == NO_COLUMN) {
		t->unit_ps = sample_ps(t);
		if (header->count > 1 && is_numbering(header->of[0]) && *header->of[0] != '0')
			t->time_column = 0;
		return;
	}

	h = read_heading(header->of[t->time_column]);
	if (p->units.count) {
		const char *unit = p->units.of[t->time_column];

		if (h.unit_ps && h.unit_ps != read_heading(unit).unit_ps)
			capture_die(t->capture, "line %llu has the unit '%.20s', and the heading above it another; delete the wrong one",
				    p->units.number, unit);
		h.unit_ps = read_heading(unit).unit_ps;
	}
	if (h.has_more)
		capture_die(t->capture, "line %llu has the heading '%.40s', whose unit is not known; allowed: s, ms, us, ns, ps or samples, as in 'Time [ms]'",
			    header->number, header->of[t->time_column]);
	t->unit_ps = h.in_samples ? sample_ps(t) : h.unit_ps;
}

/* Returns the base of a column that has all the channels in one number, or 0. */
static int word_base(const struct preamble *p, const char *heading)
{
	if (!strcasecmp(heading, "Data[Hex]"))
		return 16;
	if (!strcasecmp(heading, "Data[Bin]"))
		return 2;

	return p->raw || !strcasecmp(heading, "Data[Dec]") ? 10 : 0;
}

static void add_channel(struct table *t, const struct preamble *p, const char *heading)
{
	bool unnamed = !*heading || !strcasecmp(heading, "logic");
	char name[WORD_BYTES];

	if (unnamed && t->channels < p->listed.count) {
		heading = p->listed.of[t->channels];
	} else if (unnamed) {
		snprintf(name, sizeof(name), "%s %u", p->raw ? "DIO" : "Channel", t->channels);
		heading = name;
	}
	capture_name(t->capture, t->channels++, heading);
}

/* Tells from its heading and its first cell what a column besides the time and a word is. */
static enum column classify(const char *heading, const char *cell, bool before_time)
{
	struct decimal number;
	const char *end = decimal_parse(cell, &number);

	if (*heading && is_numbering(heading) && *heading != '0' && strcmp(heading, "N"))
		return COLUMN_IGNORED;
	if (before_time && (!*heading || table_level(cell) == NO_LEVEL))
		return COLUMN_IGNORED;
	if (table_level(cell) == NO_LEVEL && (!end || *end))
		return COLUMN_REMARK;

	return COLUMN_LEVEL;
}

static void choose_columns(struct table *t, const struct preamble *p, const struct cells *row)
{
	const struct cells *header = &p->header;
	unsigned int i;

	t->count = MIN(header->count ?: row->count, MOST_COLUMNS);
	for (i = 0; i < t->count; i++) {
		const char *heading = header->count ? header->of[i] : "";
		const char *cell = i < row->count ? row->of[i] : "";

		if (i == t->time_column) {
			t->columns[i] = COLUMN_TIME;
		} else if (t->time_column != NO_COLUMN && *heading &&
			   !strcmp(heading, header->of[t->time_column])) {
			capture_die(t->capture, "it has a column of times for each channel; export all channels with one");
		} else if (word_base(p, heading) && !t->channels) {
			t->columns[i] = COLUMN_WORD;
			t->base = word_base(p, heading);
			while (t->channels < MOST_CHANNELS)
				add_channel(t, p, "");
		} else {
			t->columns[i] = classify(heading, cell,
						 t->time_column != NO_COLUMN && i < t->time_column);
		}
		if (t->columns[i] == COLUMN_LEVEL)
			add_channel(t, p, heading);
	}
	if (!t->channels)
		capture_die(t->capture, "line %llu has no levels, allowed: 0 or 1 for each channel",
			    row->number);
}

char *table_open(struct table *t, struct capture *capture)
{
	struct preamble p = { };
	struct cells row = { };
	char *line;

	*t = (struct table) { capture, text_open(capture) };
	line = read_preamble(t, &p, &row);
	t->separator = p.header.count ? p.header.separator : row.separator;
	capture_rate(capture, t->hz);
	choose_time(t, &p);
	choose_columns(t, &p, &row);

	free(p.header.text);
	free(p.units.text);
	free(p.listed.text);
	free(row.text);

	return line;
}
