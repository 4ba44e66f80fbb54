// SPDX-License-Identifier: GPL-2.0-only
/* --panel: a part number, a node's folder, or a blob with such a node. */

#include <libfdt.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "named.h"
#include "options.h"

#define MOST_BLOB	(4 << 20)

/* An overlay may have the node in several fragments. The last word counts. */
static const void *blob_get(void *fdt, const char *child, const char *name, int *length)
{
	const char *panel = "", *compatible;
	const void *found = NULL, *value;
	int node, depth = 0, asleep = INT32_MAX, size;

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

		value = fdt_getprop(fdt, child ? fdt_subnode_offset(fdt, node, child) : node, name,
				    &size);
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

static void read_ms(const struct kyo_tree *tree, const char *name, u32 *ms)
{
	int length = 0;
	const fdt32_t *cell = name ? tree->get(tree->context, NULL, name, &length) : NULL;

	if (cell && length == sizeof(*cell))
		*ms = fdt32_ld(cell);
}

void chosen_find(struct chosen *c, const char *name)
{
	struct kyo_tree tree = { folder_get, (void *)name };
	enum kyo_step step;
	struct stat kind;
	int length;

	c->desc = panel_by_part(name);
	if (c->desc || stat(name, &kind))
		tree.get = NULL;
	else if (S_ISREG(kind.st_mode))
		tree = (struct kyo_tree) { blob_get, blob_read(name) };

	c->desc = tree.get ? panel_by_tree(&tree, name) : c->desc;
	if (!c->desc)
		die(STATUS_USAGE, "unknown panel '%s'; give one that --help lists, or a tree or an overlay that has one",
		    name);

	kyo_waits_default(c->desc, &c->waits);
	c->rest_ms = c->desc->stn ? c->desc->stn->rest_ms : 0;
	if (!tree.get)
		return;

	for (step = KYO_VDD; step < KYO_NUM_STEPS; step++) {
		if (!kyo_step_exists(c->desc, step))
			continue;
		read_ms(&tree, kyo_step_delay(step, true), &c->waits.on_ms[step]);
		read_ms(&tree, kyo_step_delay(step, false), &c->waits.off_ms[step]);
	}
	read_ms(&tree, "kyo,disp-rest-ms", &c->rest_ms);
	c->alternate_bytes |= !!tree.get(tree.context, NULL, "kyo,alternate-bytes", &length);
}
