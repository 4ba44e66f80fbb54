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
	const struct kyo_desc *desc;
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

	snprintf(path, sizeof(path), "%s/%s/%s", (char *)folder, child ?: ".", name ?: ".");
	file = fopen(path, "re");
	if (!file)
		return NULL;

	*length = fread(bytes, 1, sizeof(bytes) - 1, file);
	bytes[*length] = '\0';
	fclose(file);

	return bytes;
}

/* A field of a timing is one number, or <least typical most>. */
static bool timing_field(struct kyo_reader *reader, const char *name, u32 *typical)
{
	int length;
	const u8 *cells = kyo_get(reader, name, &length);

	if (length != 4 && length != 12)
		return false;

	*typical = kyo_cell(length == 4 ? cells : cells + 4);

	return true;
}

static int timing_polarity(struct kyo_reader *reader, const char *name)
{
	int length;
	const u8 *cell = kyo_get(reader, name, &length);

	return length < 4 ? KYO_ABSENT : !!kyo_cell(cell);
}

bool tree_get_timing(const struct kyo_tree *tree, const char *child, struct kyo_tree_timing *t)
{
	struct kyo_reader *reader = &(struct kyo_reader) { tree, child };
	const struct {
		const char *name;
		u32 *value;
	} fields[] = {
		{ "clock-frequency", &t->timing.clock_hz },
		{ "hactive", &t->timing.hactive },
		{ "hfront-porch", &t->timing.hfront_porch },
		{ "hsync-len", &t->timing.hsync_len },
		{ "hback-porch", &t->timing.hback_porch },
		{ "vactive", &t->timing.vactive },
		{ "vfront-porch", &t->timing.vfront_porch },
		{ "vsync-len", &t->timing.vsync_len },
		{ "vback-porch", &t->timing.vback_porch },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(fields); i++)
		if (!timing_field(reader, fields[i].name, fields[i].value))
			return false;

	t->hsync_active = timing_polarity(reader, "hsync-active");
	t->vsync_active = timing_polarity(reader, "vsync-active");
	t->de_active = timing_polarity(reader, "de-active");
	t->pixelclk_active = timing_polarity(reader, "pixelclk-active");
	t->syncclk_active = timing_polarity(reader, "syncclk-active");
	t->interlaced = kyo_has(reader, "interlaced");
	t->doublescan = kyo_has(reader, "doublescan");
	t->doubleclk = kyo_has(reader, "doubleclk");

	return true;
}

const struct kyo_desc *panel_describe(struct kyo_reader *reader)
{
	int at, length;
	const char *names = kyo_get(reader, "compatible", &length);

	for (at = 0; at < length && memchr(names + at, 0, length - at);
	     at += strlen(names + at) + 1) {
		const struct kyo_desc *desc = panel_by_part(names + at);
		bool stn = !strcmp(names + at, KYO_GENERIC_STN);

		if (stn || !strcmp(names + at, KYO_GENERIC_TFT))
			return kyo_describe(need(malloc(sizeof(struct kyo_generic))), stn, reader);
		/* The driver binds only to a whole part number, and not to its stem. */
		if (desc && strlen(names + at) == strlen(VENDOR) + strlen(desc->part))
			return desc;
	}

	return NULL;
}

const struct kyo_desc *panel_by_tree(const struct kyo_tree *tree, const char *name)
{
	struct kyo_reader reader = { tree };
	static struct node *known;
	struct node *node;

	for (node = known; node; node = node->next)
		if (!strcmp(node->path, name))
			return node->desc;

	node = need(calloc(1, sizeof(*node)));
	node->next = known;
	known = node;
	snprintf(node->path, sizeof(node->path), "%s", name);
	node->desc = panel_describe(&reader);
	if (kyo_failed(&reader))
		die(STATUS_USAGE, "%s: %s", name, reader.error);

	return node->desc;
}

const struct kyo_desc *panel_by_node(const char *folder)
{
	char path[PATH_MAX];

	if (!realpath(folder, path))
		return NULL;

	return panel_by_tree(&(struct kyo_tree) { folder_get, path }, path);
}
