// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a value change dump (VCD). Each bit of a vector becomes a channel. Only 1, and VHDL's weak
 * H, count as high. Variables that are not logic, such as integers and strings, are skipped.
 */

#include <stdlib.h>

#include "scopes.h"
#include "text.h"

#define MOST_WORDS	400
#define MOST_VARIABLES	100000
#define MOST_DEPTH	64
/* The states of a bit in Verilog and in VHDL. */
#define STATES		"01xXzZuUwWlLhH-"

struct dump {
	struct capture *capture;
	struct text *text;
	char *rest;
	double unit_ps;

	char scope[MOST_DEPTH * NAME_BYTES];	/* the open scopes, each followed by a dot */
	size_t scope_ends[MOST_DEPTH + 1];
	unsigned int depth;

	struct variable *variables;	/* sorted by their codes, once the header has been read */
	size_t count;
	/* The first variable for each code of one character, which most files use alone. */
	const struct variable *by_character[U8_MAX + 1];
};

/* Returns the next word, which is valid until the next call, or NULL at the end of the file. */
static char *next_word(struct dump *d)
{
	char *word;

	while (d->rest) {
		while (*d->rest == ' ' || *d->rest == '\t')
			d->rest++;
		if (*d->rest)
			break;
		d->rest = text_line(d->text);
	}
	word = d->rest;
	if (!word)
		return NULL;

	while (*d->rest && *d->rest != ' ' && *d->rest != '\t')
		d->rest++;
	if (*d->rest)
		*d->rest++ = '\0';

	return word;
}

static __noreturn void bad(struct dump *d, const char *word, const char *allowed)
{
	capture_die(d->capture, "line %llu has '%.30s', allowed: %s; is the file cut?",
		    d->text->number, word, allowed);
}

/* Copies the words up to $end into @words, each followed by a blank, as far as there is room. */
static char *read_section(struct dump *d, char words[MOST_WORDS])
{
	const char *word;
	int used = 0;

	for (*words = '\0'; (word = next_word(d)) && strcmp(word, "$end");)
		if (used < MOST_WORDS)
			used += snprintf(words + used, MOST_WORDS - used, "%s ", word);
	if (!word)
		capture_die(d->capture, "it is cut: it ends at line %llu, before a $end",
			    d->text->number);

	return words;
}

/* Reads a section into @words, without the last blank. */
static char *read_text(struct dump *d, char words[MOST_WORDS])
{
	if (*read_section(d, words))
		words[strlen(words) - 1] = '\0';

	return words;
}

static void read_timescale(struct dump *d, const char *words)
{
	struct decimal count;
	const char *unit = decimal_parse(words, &count);

	d->unit_ps = unit ? count.value * unit_parse(unit + strspn(unit, " ")) : 0;
	if (!(d->unit_ps > 0 && d->unit_ps <= (double)MOST_SECONDS * PS_PER_S))
		bad(d, words, "a time scale such as 1 ns");
}

static void enter_scope(struct dump *d, const char *words)
{
	size_t end = d->scope_ends[d->depth];

	if (d->depth == MOST_DEPTH)
		capture_die(d->capture, "its scopes are nested too deeply at line %llu, allowed: %d",
			    d->text->number, MOST_DEPTH);

	/* The first word is the kind of the scope. */
	words += strcspn(words, " ");
	words += strspn(words, " ");
	end += sprintf(d->scope + end, "%.*s.", NAME_BYTES - 2, words);
	d->scope_ends[++d->depth] = end;
}

static bool is_logic(const char *kind)
{
	static const char * const others[] = {
		"real", "realtime", "shortreal", "real_parameter", "parameter", "string", "event",
		"integer", "int", "shortint", "longint", "time", "enum",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(others); i++)
		if (!strcmp(kind, others[i]))
			return false;

	return true;
}

/* Cuts a range such as "[7:4]" off a vector's @name, and numbers the bits by it. */
static void read_range(struct variable *v, char *name)
{
	char *range = strrchr(name, '[');
	short left, right;

	v->step = 1;
	v->indexed = v->width > 1;
	if (!range || range == name || sscanf(range, "[%5hd :%5hd ]", &left, &right) != 2)
		return;

	v->indexed = true;
	v->low = right;
	v->step = left < right ? -1 : 1;
	range[range[-1] == ' ' ? -1 : 0] = '\0';
}

static void read_variable(struct dump *d, char *words)
{
	const char *kind = strsep(&words, " "), *size = strsep(&words, " ");
	const char *code = strsep(&words, " ");
	int end = d->scope_ends[d->depth], scope = MIN(end, NAME_BYTES / 2);
	struct variable *v;
	long width;

	if (!words || !*words || strlen(code) >= CODE_BYTES)
		bad(d, "$var", "a kind, a width, a code and a name");
	width = strtol(size, NULL, 10);
	if (width < 1 && is_logic(kind))
		bad(d, size, "a width of 1 or more");
	if (d->count == MOST_VARIABLES)
		capture_die(d->capture, "it has more than %d variables; dump only the panel's scope",
			    MOST_VARIABLES);

	/* The array doubles whenever its size is a power of two. */
	if (!(d->count & (d->count - 1)))
		d->variables = need(realloc(d->variables, (2 * d->count + 1) * sizeof(*v)));
	v = &d->variables[d->count++];
	*v = (struct variable) { .depth = d->depth };
	snprintf(v->code, sizeof(v->code), "%s", code);
	if (is_logic(kind) && width <= MOST_CHANNELS)
		v->width = width;
	read_range(v, words);

	/* A path that is too long for a channel's name loses its outer scopes. */
	if (asprintf(&v->path, "%.*s%s", scope, d->scope + end - scope, words) < 0)
		need(NULL);
	v->name = v->path + scope;
}

/* Takes the sample rate from sigrok's comment, "Acquisition with 8/8 channels at 24 MHz". */
static void read_comment(struct dump *d, const char *words)
{
	const char *at = strstr(words, " channels at ");

	if (at)
		capture_rate(d->capture, rate_parse(at + strlen(" channels at")));
}

static int compare_codes(const void *a, const void *b)
{
	return strcmp(((const struct variable *)a)->code, ((const struct variable *)b)->code);
}

static void index_codes(struct dump *d)
{
	size_t i;

	qsort(d->variables, d->count, sizeof(*d->variables), compare_codes);
	for (i = d->count; i--;)
		if (!d->variables[i].code[1])
			d->by_character[(u8)d->variables[i].code[0]] = &d->variables[i];
}

static void read_header(struct dump *d)
{
	char words[MOST_WORDS];
	const char *word;

	while ((word = next_word(d)) && strcmp(word, "$enddefinitions")) {
		if (!strcmp(word, "$timescale")) {
			read_timescale(d, read_text(d, words));
		} else if (!strcmp(word, "$var")) {
			read_variable(d, read_text(d, words));
		} else if (!strcmp(word, "$comment")) {
			read_comment(d, read_text(d, words));
		} else if (!strcmp(word, "$scope")) {
			enter_scope(d, read_text(d, words));
		} else if (*word == '$') {
			if (d->depth && !strcmp(word, "$upscope"))
				d->depth--;
			read_section(d, words);
		}
	}
	if (!word)
		capture_die(d->capture, "it is cut, or not a VCD: it has no $enddefinitions");
	if (!d->unit_ps)
		capture_die(d->capture, "it has no $timescale");

	d->capture->resolution = d->unit_ps;
	scopes_choose(d->capture, d->variables, d->count);
	index_codes(d);
}

/* Returns the first variable that has @code. */
static const struct variable *find_code(struct dump *d, const char *code)
{
	size_t first = 0, end = d->count;

	if (!code)
		bad(d, "", "the code of a signal");
	if (code[0] && !code[1] && d->by_character[(u8)code[0]])
		return d->by_character[(u8)code[0]];

	while (first < end) {
		size_t middle = (first + end) / 2;

		if (strcmp(d->variables[middle].code, code) < 0)
			first = middle + 1;
		else
			end = middle;
	}
	if (first == d->count || strcmp(d->variables[first].code, code))
		bad(d, code, "the code of a signal");

	return &d->variables[first];
}

/* Returns @levels with @value set for every signal that has this @code; several may share it. */
static u32 set_value(struct dump *d, const char *code, u32 value, u32 levels)
{
	const struct variable *v = find_code(d, code), *end = d->variables + d->count;

	do {
		u32 mask = v->chosen ? (1ULL << v->width) - 1 : 0;

		levels = (levels & ~(mask << v->channel)) | (value & mask) << v->channel;
		v++;
	} while (v < end && v->code[0] == code[0] && !strcmp(v->code, code));

	return levels;
}

static bool is_high(char state)
{
	return state == '1' || state == 'H' || state == 'h';
}

static s64 read_time(struct dump *d, const char *word, s64 last)
{
	struct decimal count;
	const char *end = decimal_parse(word + 1, &count);
	double ps = count.value * d->unit_ps;

	if (!end || *end || !(ps >= 0 && ps <= (double)MOST_SECONDS * PS_PER_S) || (s64)ps < last)
		bad(d, word, "a later time, of at most a million seconds");

	return ps;
}

/* After $dumpoff the levels are unknown, so the capture ends there. */
static void read_after_dumpoff(struct dump *d)
{
	const char *word;

	while ((word = next_word(d)))
		if (!strcmp(word, "$dumpon"))
			capture_die(d->capture, "line %llu has $dumpon, so the dump has a gap; dump one stretch of time",
				    d->text->number);
}

static void read_changes(struct dump *d)
{
	struct capture *capture = d->capture;
	char words[MOST_WORDS], *word;
	u32 levels = 0, value;
	bool any = false;
	s64 now = 0, next;

	while (!capture->done && (word = next_word(d))) {
		if (*word == '#') {
			next = read_time(d, word, now);
			if (any && next > now)
				capture_add(capture, now, levels);
			now = next;
		} else if (*word == '0' || *word == '1' || strchr(STATES, *word)) {
			levels = set_value(d, word + 1, is_high(*word), levels);
			any = true;
		} else if (*word == 'b' || *word == 'B') {
			for (value = 0; *++word;)
				value = value << 1 | is_high(*word);
			levels = set_value(d, next_word(d), value, levels);
			any = true;
		} else if (strchr("rRsS", *word)) {
			find_code(d, next_word(d));
		} else if (!strcmp(word, "$comment")) {
			read_section(d, words);
		} else if (!strcmp(word, "$dumpoff") && capture->started) {
			read_after_dumpoff(d);
		} else if (!strcmp(word, "$dumpoff")) {
			read_section(d, words);
			any = false;
		} else if (*word != '$') {
			bad(d, word, "a time or a value");
		}
	}
	if (any)
		capture_add(capture, now, levels);
}

void vcd_read(struct capture *capture)
{
	struct dump d = { capture, text_open(capture), (char [1]) { } };

	read_header(&d);
	read_changes(&d);

	while (d.count--)
		free(d.variables[d.count].path);
	free(d.variables);
	text_close(d.text);
}
