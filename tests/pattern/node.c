// SPDX-License-Identifier: GPL-2.0-only
/* The panel that a node of the device tree names or describes, as files show it. */

#include <stdlib.h>

#include "core/describe.h"
#include "panel.h"
#include "report.h"

struct node {
	struct node *next;
	char path[PATH_MAX];
	struct kyo_generic generic;
};

/* What it returns lasts until the next call. */
static const void *node_get(void *folder, const char *child, const char *name, int *length)
{
	static char bytes[256];
	char path[2 * PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s/%s", (char *)folder, child ?: ".", name);
	file = fopen(path, "re");
	if (!file)
		return NULL;

	*length = fread(bytes, 1, sizeof(bytes) - 1, file);
	bytes[*length] = '\0';
	fclose(file);

	return bytes;
}

/* Once for each node, so that two readings of it are the same panel. */
static const struct kyo_desc *describe(const char *path, bool stn)
{
	static struct node *known;
	struct node *node;
	const char *error;

	for (node = known; node; node = node->next)
		if (!strcmp(node->path, path))
			return &node->generic.desc;

	node = need(calloc(1, sizeof(*node)));
	node->next = known;
	known = node;
	snprintf(node->path, sizeof(node->path), "%s", path);
	error = kyo_describe(&node->generic, stn, &(struct kyo_tree) { node_get, node->path });
	if (error)
		die(STATUS_USAGE, "%s: %s", path, error);

	return &node->generic.desc;
}

const struct kyo_desc *panel_by_node(const char *folder)
{
	char path[PATH_MAX];
	const char *names;
	int at, length;

	names = realpath(folder, path) ? node_get(path, NULL, "compatible", &length) : NULL;
	for (at = 0; names && at < length; at += strlen(names + at) + 1) {
		bool stn = !strcmp(names + at, KYO_GENERIC_STN);

		if (stn || !strcmp(names + at, KYO_GENERIC_TFT))
			return describe(path, stn);
		if (panel_by_part(names + at))
			return panel_by_part(names + at);
	}

	return NULL;
}
