// SPDX-License-Identifier: GPL-2.0-only
/* The panel that a node of the device tree names or describes. */

#include <limits.h>
#include <stdlib.h>
#include <strings.h>

#include "fail.h"
#include "named.h"

#define VENDOR	"kyo,"

struct node {
	struct node *next;
	char path[PATH_MAX];
	struct kyo_generic generic;
};

/* Takes a part number, its stem before the dash, or a compatible, in any case. */
const struct kyo_desc *panel_by_part(const char *part)
{
	size_t length;
	int i;

	if (!strncmp(part, VENDOR, strlen(VENDOR)))
		part += strlen(VENDOR);
	length = strlen(part);

	for (i = 0; i < KYO_NUM_MODELS; i++) {
		const char *known = kyo_panels[i].part;

		if (!strncasecmp(part, known, length) && (!known[length] || known[length] == '-'))
			return &kyo_panels[i];
	}

	return NULL;
}

const void *folder_get(void *folder, const char *child, const char *name, int *length)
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
static const struct kyo_desc *describe(const struct kyo_tree *tree, const char *path, bool stn)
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
	error = kyo_describe(&node->generic, stn, tree);
	if (error)
		die(STATUS_USAGE, "%s: %s", path, error);

	return &node->generic.desc;
}

const struct kyo_desc *panel_by_tree(const struct kyo_tree *tree, const char *name)
{
	int at, length;
	const char *names = tree->get(tree->context, NULL, "compatible", &length);

	for (at = 0; names && at < length && memchr(names + at, 0, length - at);
	     at += strlen(names + at) + 1) {
		const struct kyo_desc *desc = panel_by_part(names + at);
		bool stn = !strcmp(names + at, KYO_GENERIC_STN);

		if (stn || !strcmp(names + at, KYO_GENERIC_TFT))
			return describe(tree, name, stn);
		/* The driver binds to no stem. */
		if (desc && strlen(names + at) == strlen(VENDOR) + strlen(desc->part))
			return desc;
	}

	return NULL;
}

const struct kyo_desc *panel_by_node(const char *folder)
{
	char path[PATH_MAX];

	if (!realpath(folder, path))
		return NULL;

	return panel_by_tree(&(struct kyo_tree) { folder_get, path }, path);
}
