// SPDX-License-Identifier: GPL-2.0-only
/*
 * A table's entries are KEY=VALUE, or KEY alone for a value that is passed through. An empty key
 * is the default. A value may be in single quotes. It may also be a cell, for which the string
 * ends after the '=', and another string follows the cell.
 */

#include "lookup.h"

static const char *read_value(char **at, const char *end)
{
	char *start = *at;

	if (!*start && start + sizeof(fdt32_t) < end) {
		*at += 1 + sizeof(fdt32_t);
		return text("%u", fdt32_ld((fdt32_t *)(start + 1)));
	}
	if (*start != '\'') {
		*at += strcspn(start, ",}");
		return text("%.*s", (int)(*at - start), start);
	}

	*at += 1 + strcspn(start + 1, "'");
	start = text("%.*s", (int)(*at - start - 1), start + 1);
	*at += !!**at;

	return start;
}

const char *lookup(char **at, const char *end, const char *key)
{
	const char *found = NULL, *usual = NULL;

	while (*at < end && **at && **at != '}') {
		const char *name = text("%.*s", (int)strcspn(*at, "=,}"), *at), *value = key;
		bool was_cell = false;

		*at += strlen(name);
		if (**at == '=') {
			was_cell = !*++*at;
			value = read_value(at, end);
		}
		*at += !was_cell && **at == ',';

		if (!*name)
			usual = usual ?: value;
		else if (!strcmp(name, key))
			found = found ?: value;
	}
	*at += strlen(*at) + 1;

	return found ?: usual;
}
