// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads files of "key=value" lines, and tolerates what a person or a text editor may do to them:
 * any line ending, a byte-order mark, blanks, either case, and comments from a # onwards.
 */

#include <stdlib.h>
#include <strings.h>

#include "keyfile.h"
#include "plain.h"

#define MOST_BYTES	4096
#define BLANKS		" \t"

static const char *skip_blanks(const char *text)
{
	return text + strspn(text, BLANKS);
}

/* Returns the line at *@rest without its outer blanks, and advances past its LF, CR or CR LF. */
static char *next_line(char **rest)
{
	char *line = *rest, *end = line + strcspn(line, "\r\n");

	*rest = end + (strncmp(end, "\r\n", 2) ? !!*end : 2);
	while (end > line && isspace((unsigned char)end[-1]))
		end--;
	*end = '\0';

	return line + strspn(line, BLANKS);
}

static int take_lines(char *rest, const struct keyfile *keyfile, char *why)
{
	unsigned int number = 0;
	const char *lacking;

	while (*rest) {
		char *line = next_line(&rest);
		const char *allowed;

		number++;
		if (!*line || *line == '#')
			continue;

		allowed = keyfile->take(keyfile->context, line);
		if (!allowed)
			continue;

		snprintf(why, WHY_LEN, "line %u is damaged: it is '%.48s', allowed: %s", number,
			 make_printable(line), allowed);
		return -EBADMSG;
	}

	lacking = keyfile->lacks ? keyfile->lacks(keyfile->context) : NULL;
	if (!lacking)
		return 0;

	snprintf(why, WHY_LEN, "it is damaged: it ends after line %u, without %s=", number,
		 lacking);

	return -EBADMSG;
}

/* Reads one byte more than a file may have. Returns the length, or a negative errno. */
static int load(const char *path, char *text)
{
	FILE *file = fopen(path, "re");
	int length;

	if (!file)
		return -errno;

	length = fread(text, 1, MOST_BYTES + 1, file);
	if (ferror(file))
		length = -errno;
	fclose(file);

	return length;
}

int keyfile_read(const char *path, const struct keyfile *keyfile, char *why)
{
	char text[MOST_BYTES + 2] = "";
	int length = load(path, text);

	if (length < 0) {
		snprintf(why, WHY_LEN, "%s", strerror(-length));
		return length;
	}

	if (length > MOST_BYTES || (size_t)length != strlen(text)) {
		snprintf(why, WHY_LEN, "it is damaged, allowed: plain text in UTF-8, of at most %d bytes",
			 MOST_BYTES);
		return -EBADMSG;
	}

	return take_lines(text + byte_order_mark(text), keyfile, why);
}

const char *keyfile_value(const char *line, const char *key)
{
	if (strncasecmp(line, key, strlen(key)))
		return NULL;

	line = skip_blanks(line + strlen(key));

	return *line == '=' ? skip_blanks(line + 1) : NULL;
}

size_t keyfile_length(const char *value)
{
	size_t length = strcspn(value, "#");

	while (length && isblank((unsigned char)value[length - 1]))
		length--;

	return length;
}

bool keyfile_number(const char *value, size_t digits, long long *number)
{
	const char *first = value + (*value == '-');
	size_t length = keyfile_length(first);

	if (!length || length > digits || strspn(first, "0123456789") != length)
		return false;

	*number = atoll(value);

	return true;
}

const char *keyfile_part(const char *value, const struct kyo_desc *desc,
			 char part[KEYFILE_PART_LEN])
{
	size_t length = strlen(desc->part);

	/* A generic panel's label may itself contain a #, so look for the whole name first. */
	if (strncasecmp(value, desc->part, length) || keyfile_length(value + length))
		length = keyfile_length(value);
	if (!length || length >= KEYFILE_PART_LEN)
		return "panel= and a name of 1 to 31 characters";

	snprintf(part, KEYFILE_PART_LEN, "%.*s", (int)length, value);
	if (!strcasecmp(part, desc->part) || panel_by_part(part) == desc)
		snprintf(part, KEYFILE_PART_LEN, "%s", desc->part);
	else
		make_printable(part);

	return NULL;
}
