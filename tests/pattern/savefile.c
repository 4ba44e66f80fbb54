// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes and reads the saved settings. Format 1 holds only VCONT. Format 2 holds any of the
 * settings, in any order.
 */

#include "savefile.h"

#define MOST_DIGITS	9

struct reader {
	const struct kyo_desc *desc;
	struct saved *saved;
	long long format;
	char allowed[96];
};

/* Returns the key that must come next, or NULL if the file may end here. */
static const char *due(void *context)
{
	const struct reader *r = context;

	if (!r->format)
		return "format";
	if (!r->saved->part[0])
		return "panel";

	return r->format == 1 && !r->saved->settings.has[CONTRAST] ? NOMINAL : NULL;
}

/* take_setting() and take_line() return NULL, or a description of what was expected instead. */
static const char *take_setting(struct reader *r, const char *line)
{
	struct settings *settings = &r->saved->settings;
	const char *value = NULL;
	long long number;
	int i;

	for (i = 0; i < NUM_SETTINGS && !value; i++)
		value = settings->has[i] ? NULL : keyfile_value(line, setting_name(i));
	if (!value)
		return "a setting that the file does not have yet, and its value";

	i--;
	if (!keyfile_number(value, MOST_DIGITS, &number)) {
		snprintf(r->allowed, sizeof(r->allowed), "%s= and %s", setting_name(i),
			 i == CONTRAST ? "whole microvolts" : "a whole number");
		return r->allowed;
	}
	settings->value[i] = number;
	settings->has[i] = true;

	return NULL;
}

static const char *take_line(void *context, const char *line)
{
	struct reader *r = context;
	const char *key = due(r), *value = key ? keyfile_value(line, key) : NULL;

	if (!key)
		return r->format == 1 ? "nothing after " NOMINAL : take_setting(r, line);

	if (!value) {
		snprintf(r->allowed, sizeof(r->allowed), "%s= and its value", key);
		return r->allowed;
	}

	if (!r->format) {
		keyfile_number(value, 1, &r->format);
		return r->format == 1 || r->format == 2 ? NULL : "format=1 or format=2";
	}

	if (!r->saved->part[0])
		return keyfile_part(value, r->desc, r->saved->part);

	return take_setting(r, line);
}

int saved_read(const char *path, const struct kyo_desc *desc, struct saved *saved, char *why)
{
	struct reader r = { desc, saved };

	*saved = (struct saved) { };

	return keyfile_read(path, &(struct keyfile) { take_line, due, &r }, why);
}

char *saved_text(const char *part, const struct settings *settings)
{
	bool only_contrast = settings->has[CONTRAST];
	FILE *stream;
	size_t size;
	char *text;
	int i;

	for (i = 0; i < KYO_LOOK_ITEMS; i++)
		only_contrast &= !settings->has[i];

	stream = need(open_memstream(&text, &size));
	fprintf(stream, "format=%d\npanel=%s\n", only_contrast ? 1 : 2, part);
	for (i = 0; i < NUM_SETTINGS; i++)
		if (settings->has[i])
			fprintf(stream, "%s=%d\n", setting_name(i), settings->value[i]);
	if (fclose(stream))
		need(NULL);

	return text;
}
