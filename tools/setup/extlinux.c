// SPDX-License-Identifier: GPL-2.0-only
/* Finds the device tree that an extlinux.conf boots. */

#include <strings.h>

#include "extlinux.h"

const char *extlinux_path(void)
{
	static const char * const folders[] = { "/boot/firmware", "", "/boot" };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(folders); i++) {
		const char *path = rooted("%s/extlinux/extlinux.conf", folders[i]);

		if (exists(path))
			return path;
	}

	return NULL;
}

static bool names_tree(const char *key)
{
	return !strcasecmp(key, "fdt") || !strcasecmp(key, "fdtdir") ||
	       !strcasecmp(key, "devicetree") || !strcasecmp(key, "devicetreedir");
}

/* The default entry is the one that "default" names, and otherwise the first. */
const char *extlinux_tree(const char *path, const char **where)
{
	const char *wanted = NULL, *tree = NULL;
	struct lines lines;
	bool inside = false;
	int labels = 0;

	for (lines_open(&lines, path); lines_next(&lines);) {
		const char *key = text("%.*s", (int)strcspn(lines.line, " \t"), lines.line);
		const char *value = lines.line + strlen(key);

		value += strspn(value, " \t");
		if (!strcasecmp(key, "default")) {
			wanted = value;
		} else if (!strcasecmp(key, "label")) {
			inside = !labels++ || (wanted && !strcmp(value, wanted));
			if (inside) {
				tree = NULL;
				*where = path;
			}
		} else if (inside && names_tree(key)) {
			tree = value;
			*where = lines_where(&lines);
		}
	}

	return tree;
}
