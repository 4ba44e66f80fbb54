// SPDX-License-Identifier: GPL-2.0-only
/* Reads a value change dump (VCD). Each bit of a vector becomes a channel; x and z count as low. */

#include <math.h>
#include <stdlib.h>

#include "text.h"

#define CODE_BYTES	16
#define MOST_WORDS	400

struct variable {
	char code[CODE_BYTES];
	unsigned int channel, width;	/* the width is 0 if it is not a logic signal */
};

struct dump {
	struct capture *capture;
	struct text *text;
	char *rest;
	struct variable variables[2 * MOST_CHANNELS];
	unsigned int count, channels;
	double unit_ps;
};

/* Returns the next word, which is valid until the next call, or NULL at the end of the file. */
static char *next_word(struct dump *d)
{
	char *word;

	while (d->rest) {
		d->rest += strspn(d->rest, " \t");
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

static void read_timescale(struct dump *d, const char *words)
{
	static const char * const units[] = { "fs ", "ps ", "ns ", "us ", "ms ", "s " };
	unsigned int i;
	char *unit;
	long count = strtol(words, &unit, 10);

	for (i = 0; i < ARRAY_SIZE(units); i++)
		if (!strcmp(unit + strspn(unit, " "), units[i]))
			d->unit_ps = i ? count * pow(1000, i - 1) : count / 1000.0;
	if (d->unit_ps <= 0)
		bad(d, words, "a time scale such as 1 ns");
}

static void read_variable(struct dump *d, char *words)
{
	const char *kind = strsep(&words, " "), *size = strsep(&words, " ");
	const char *code = strsep(&words, " ");
	struct variable *v = &d->variables[d->count];
	char name[NAME_BYTES + 16], *range;
	int length;
	u32 bit;

	if (!words || !*words || strlen(code) >= CODE_BYTES || strtol(size, NULL, 10) < 1)
		bad(d, "$var", "a kind, a width, a code and a name");
	if (d->count == ARRAY_SIZE(d->variables))
		capture_die(d->capture, "it has too many signals, allowed: %d", MOST_CHANNELS);

	d->count++;
	snprintf(v->code, sizeof(v->code), "%s", code);
	v->channel = d->channels;
	v->width = strncmp(kind, "real", 4) ? MIN(strtol(size, NULL, 10), U16_MAX) : 0;
	range = v->width > 1 ? strchr(words, '[') : NULL;
	length = range ? range - words : (int)strlen(words);
	length = MIN(length - (length && words[length - 1] == ' '), NAME_BYTES);
	for (bit = 0; bit < v->width; bit++) {
		snprintf(name, sizeof(name), v->width > 1 ? "%.*s%u" : "%.*s", length, words, bit);
		capture_name(d->capture, d->channels++, name);
	}
}

/* Takes the sample rate from sigrok's comment, "Acquisition with 8/8 channels at 24 MHz". */
static void read_comment(struct dump *d, char *words)
{
	char *at = strstr(words, " channels at ");

	if (!at)
		return;

	words[strlen(words) - 1] = '\0';
	capture_rate(d->capture, rate_parse(at + strlen(" channels at")));
}

static void read_header(struct dump *d)
{
	char words[MOST_WORDS];
	const char *word;

	while ((word = next_word(d)) && strcmp(word, "$enddefinitions")) {
		if (!strcmp(word, "$timescale"))
			read_timescale(d, read_section(d, words));
		else if (!strcmp(word, "$var"))
			read_variable(d, read_section(d, words));
		else if (!strcmp(word, "$comment"))
			read_comment(d, read_section(d, words));
		else if (*word == '$')
			read_section(d, words);
	}
	if (!word)
		capture_die(d->capture, "it is cut, or not a VCD: it has no $enddefinitions");
	if (!d->unit_ps || !d->channels)
		capture_die(d->capture, "it has no %s", d->unit_ps ? "logic signals" : "$timescale");

	d->capture->resolution = d->unit_ps;
}

/* Returns @levels with @value set for every signal that has this @code; several may share it. */
static u32 set_value(struct dump *d, const char *code, u32 value, u32 levels)
{
	const struct variable *v;
	bool known = false;

	for (v = d->variables; code && v < d->variables + d->count; v++) {
		u32 mask;

		if (v->code[0] != code[0] || strcmp(v->code, code))
			continue;
		known = true;
		mask = (1ULL << v->width) - 1;
		if (mask)
			levels = (levels & ~(mask << v->channel)) | (value & mask) << v->channel;
	}
	if (!known)
		bad(d, code ?: "", "the code of a signal");

	return levels;
}

static s64 read_time(struct dump *d, const char *word, s64 last)
{
	char *end;
	double ps = strtoull(word + 1, &end, 10) * d->unit_ps;

	if (*end || end == word + 1 || ps > (double)MOST_SECONDS * PS_PER_S || (s64)ps < last)
		bad(d, word, "a later time, of at most a million seconds");

	return ps;
}

void vcd_read(struct capture *capture)
{
	struct dump d = { capture, text_open(capture), (char [1]) { } };
	char words[MOST_WORDS], *word;
	u32 levels = 0, value;
	bool any = false;
	s64 now = 0, next;

	read_header(&d);
	while (!capture->done && (word = next_word(&d))) {
		if (*word == '#') {
			next = read_time(&d, word, now);
			if (any && next > now)
				capture_add(capture, now, levels);
			now = next;
		} else if (strchr("01xzXZ", *word)) {
			levels = set_value(&d, word + 1, *word == '1', levels);
			any = true;
		} else if (strchr("bBrR", *word)) {
			for (value = 0; *++word;)
				value = value << 1 | (*word == '1');
			levels = set_value(&d, next_word(&d), value, levels);
			any = true;
		} else if (!strcmp(word, "$comment")) {
			read_section(&d, words);
		} else if (*word != '$') {
			bad(&d, word, "a time or a value");
		}
	}
	if (any)
		capture_add(capture, now, levels);
	text_close(d.text);
}
