// SPDX-License-Identifier: GPL-2.0-only
/* --panel: a part number, a node's folder, or a blob with such a node. */

#include <libfdt.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "core/panel-settings.h"
#include "named.h"
#include "options.h"

#define MOST_BLOB	(4 << 20)

/* An overlay may have the node in several fragments. The last word counts. */
static const void *blob_get(void *fdt, const char *child, const char *name, int *length)
{
	const char *panel = "", *compatible;
	const void *found = NULL, *value;
	int node, holder, depth = 0, asleep = INT32_MAX, size;

	for (node = 0; node >= 0 && !*panel; node = fdt_next_node(fdt, node, NULL)) {
		compatible = fdt_stringlist_get(fdt, node, "compatible", 0, NULL) ?: "";
		if (!strncmp(compatible, "kyo,", 4) && strcmp(compatible, "kyo,stn-dpi"))
			panel = fdt_get_name(fdt, node, NULL);
	}

	for (node = 0; node >= 0 && depth >= 0; node = fdt_next_node(fdt, node, &depth)) {
		const char *own = fdt_get_name(fdt, node, NULL);

		if (depth <= asleep)
			asleep = !strcmp(own, "__dormant__") || !strcmp(own, "__local_fixups__") ?
				 depth : INT32_MAX;
		if (depth >= asleep || !*panel || strcmp(own, panel))
			continue;

		holder = child ? fdt_subnode_offset(fdt, node, child) : node;
		if (name)
			value = fdt_getprop(fdt, holder, name, &size);
		else
			value = fdt_get_name(fdt, holder, &size);
		if (value) {
			found = value;
			*length = size;
		}
	}

	return found;
}

static void *blob_read(const char *path)
{
	static u64 blob[MOST_BLOB / sizeof(u64)];
	FILE *file = fopen(path, "rb");
	size_t size = file ? fread(blob, 1, sizeof(blob), file) : 0;

	if (size < sizeof(struct fdt_header) || fdt_check_full(blob, size))
		die(STATUS_USAGE, "--panel %s is no device tree blob of at most %d bytes", path,
		    MOST_BLOB);
	fclose(file);

	return blob;
}

/* A part number stands for a node with no properties. */
static const void *empty_get(void *context, const char *child, const char *name, int *length)
{
	return NULL;
}

void chosen_find(struct chosen *c, const char *name)
{
	struct kyo_tree tree = { empty_get, (void *)name, tree_get_timing };
	struct kyo_reader reader = { &tree };
	struct kyo_panel_settings settings;
	struct stat kind;

	c->desc = panel_by_part(name);
	if (!c->desc && !stat(name, &kind)) {
		tree.get = S_ISREG(kind.st_mode) ? blob_get : folder_get;
		if (S_ISREG(kind.st_mode))
			tree.context = blob_read(name);
		c->desc = panel_by_tree(&tree, name);
	}
	if (!c->desc)
		die(STATUS_USAGE, "unknown panel '%s'; give one that --help lists, or a tree or an overlay that has one",
		    name);

	kyo_settings_read_signals(&settings, c->desc, &reader);
	if (kyo_failed(&reader))
		die(STATUS_USAGE, "%s: %s", name, reader.error);

	c->waits = settings.waits;
	c->edges = (struct tft_edges) { settings.data_on_rising, settings.sync_on_rising };
	c->rest_ms = settings.rest_ms;
	c->alternate_bytes |= settings.alternate_bytes;
}
