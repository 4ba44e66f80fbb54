// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes and reads the saved settings. The reader tolerates what a text editor may do to the
 * file. Format 1 holds only VCONT. Format 2 holds any of the settings, in any order.
 */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "plain.h"
#include "savefile.h"

#define MOST_BYTES	4096
#define MOST_DIGITS	9

struct reader {
	struct saved *saved;
	int format;
	char allowed[96];
};

static char *trim(char *text)
{
	char *end = text + strlen(text);

	while (end > text && isspace((unsigned char)end[-1]))
		*--end = '\0';

	return text + strspn(text, " \t");
}

/* Returns the line at *@rest, which may end in LF, CR or CR LF, and advances past it. */
static char *next_line(char **rest)
{
	char *line = *rest, *end = line + strcspn(line, "\r\n");

	*rest = end + (strncmp(end, "\r\n", 2) ? !!*end : 2);
	*end = '\0';

	return trim(line);
}

/* Returns the value if @line has the form "@key = value", and otherwise NULL. */
static const char *value_of(char *line, const char *key)
{
	size_t length = strlen(key);

	if (strncmp(line, key, length) || *trim(line + length) != '=')
		return NULL;

	return trim(strchr(line, '=') + 1);
}

/* Returns the key that must come next, or NULL if the file may end here. */
static const char *due(const struct reader *r)
{
	if (!r->format)
		return "format";
	if (!r->saved->part[0])
		return "panel";

	return r->format == 1 && !r->saved->settings.has[CONTRAST] ? NOMINAL : NULL;
}

/* take_setting() and take_line() return NULL, or a description of what was expected instead. */
static const char *take_setting(struct reader *r, char *line)
{
	struct settings *settings = &r->saved->settings;
	const char *value = NULL, *digits;
	int i;

	for (i = 0; i < NUM_SETTINGS && !value; i++)
		value = settings->has[i] ? NULL : value_of(line, setting_name(i));
	if (!value)
		return "a setting that the file does not have yet, and its value";

	i--;
	digits = value + (*value == '-');
	if (!*digits || strlen(digits) > MOST_DIGITS || digits[strspn(digits, "0123456789")]) {
		snprintf(r->allowed, sizeof(r->allowed), "%s= and %s", setting_name(i),
			 i == CONTRAST ? "whole microvolts" : "a whole number");
		return r->allowed;
	}
	settings->value[i] = atoi(value);
	settings->has[i] = true;

	return NULL;
}

static const char *take_line(struct reader *r, char *line)
{
	const char *key = due(r), *value = key ? value_of(line, key) : NULL;

	if (!key)
		return r->format == 1 ? "nothing after " NOMINAL : take_setting(r, line);

	if (!value) {
		snprintf(r->allowed, sizeof(r->allowed), "%s= and its value", key);
		return r->allowed;
	}

	if (!r->format) {
		if (strcmp(value, "1") && strcmp(value, "2"))
			return "format=1 or format=2";
		r->format = atoi(value);
		return NULL;
	}

	if (r->saved->part[0])
		return take_setting(r, line);

	if (!*value || strlen(value) >= sizeof(r->saved->part))
		return "panel= and a name of 1 to 31 characters";
	memcpy(r->saved->part, value, strlen(value) + 1);

	return NULL;
}

bool saved_read(FILE *file, struct saved *saved, char *why, size_t size)
{
	char text[MOST_BYTES + 2] = "", *rest = text;
	size_t length = fread(text, 1, MOST_BYTES + 1, file);
	struct reader r = { saved };
	unsigned int number = 0;

	*saved = (struct saved) { };
	if (length > MOST_BYTES || length != strlen(text)) {
		snprintf(why, size, "it is damaged, allowed: plain text in UTF-8, of at most %d bytes",
			 MOST_BYTES);
		return false;
	}

	rest += byte_order_mark(text);
	while (*rest) {
		char *line = next_line(&rest);
		const char *allowed;

		number++;
		if (!*line || *line == '#')
			continue;

		allowed = take_line(&r, line);
		if (!allowed)
			continue;

		snprintf(why, size, "line %u is damaged: it is '%.48s', allowed: %s", number,
			 make_printable(line), allowed);
		return false;
	}

	if (due(&r))
		snprintf(why, size, "it is damaged: it ends after line %u, without %s=", number,
			 due(&r));

	return !due(&r);
}

bool saved_write(int fd, const char *part, const struct settings *settings)
{
	bool old = settings->has[CONTRAST] && !settings->has[KYO_LOOK_GAMMA];
	bool written = dprintf(fd, "format=%d\npanel=%s\n", old ? 1 : 2, part) > 0;
	int i;

	for (i = 0; i < NUM_SETTINGS && written; i++)
		if (settings->has[i])
			written = dprintf(fd, "%s=%d\n", setting_name(i), settings->value[i]) > 0;

	return written;
}
