// SPDX-License-Identifier: GPL-2.0-only
/* Both kyocera-setup and kyocera-overlay apply every overlay through merge(). */

#include "boards.h"
#include "merge.h"

#define SYMBOLS_ROOM	4096
#define LOCAL_FIXUPS	"/__local_fixups__"

void *with_symbols(const void *base)
{
	const struct board *board = board_of(base);
	void *fdt = fdt_copy(base, SYMBOLS_ROOM);
	const struct label *label;

	if (!board || fdt_path_offset(base, "/__symbols__") >= 0)
		return fdt;

	for (label = board->labels; label && label->name; label++) {
		int node = fdt_path_offset(fdt, label->path);
		u32 phandle;

		if (node < 0)
			continue;

		fdt_must(fdt_generate_phandle(fdt, &phandle));
		if (!fdt_get_phandle(fdt, node))
			fdt_must(fdt_setprop_u32(fdt, node, "phandle", phandle));
		node = fdt_child(fdt, 0, "__symbols__");
		fdt_must(fdt_setprop_string(fdt, node, label->name, label->path));
	}

	return fdt;
}

/* libfdt does not check that the offsets in __local_fixups__ lie within their properties. */
static bool local_fixups_fit(const void *overlay)
{
	const struct tree *tree = tree_index(overlay);
	const struct node *node;
	int property, length, i;
	const char *name;

	for_each_node(node, tree) {
		if (!begins(node->path, LOCAL_FIXUPS))
			continue;

		fdt_for_each_property_offset(property, overlay, node->offset) {
			int target = fdt_path_offset(overlay, text("%s/", node->path +
								   strlen(LOCAL_FIXUPS)));

			if (!fdt_getprop_by_offset(overlay, property, &name, NULL) ||
			    !fdt_getprop(overlay, target, name, &length))
				return false;
			for (i = 0; i < node_count(node, name); i++)
				if (node_cell(node, name, i, 0) + 4ULL > (u64)length)
					return false;
		}
	}

	return true;
}

void *merge(const void *base, const void *overlay)
{
	/* Leave twice the overlay's size, because its symbols are expanded to full paths. */
	void *fdt = fdt_copy(with_symbols(base), 2 * fdt_totalsize(overlay));

	if (!local_fixups_fit(overlay))
		return NULL;
	if (fdt_overlay_apply(fdt, fdt_copy(overlay, 0)))
		return NULL;

	return fdt;
}

static char *merge_missing(const void *base, const void *overlay)
{
	const struct tree *have = tree_index(with_symbols(base));
	int property, fixups = fdt_path_offset(overlay, "/__fixups__");
	const struct tree *want = tree_index(overlay);
	struct words lacks = { };
	const struct node *node;
	const char *name;

	fdt_for_each_property_offset(property, overlay, fixups)
		if (fdt_getprop_by_offset(overlay, property, &name, NULL) &&
		    !tree_named(have, "/__symbols__", name))
			words_add(&lacks, text("the label %s", printable(name)));

	for_each_node(node, want) {
		name = node_text(node, "target-path");
		if (name && fdt_path_offset(base, name) < 0)
			words_add(&lacks, text("the node %s", printable(name)));
	}

	return text("%s%s", lacks.count ? ", which lacks " : "", words_join(&lacks, ", "));
}

static const char *merge_advice(const void *base, const void *overlay)
{
	bool is_pi5 = !fdt_node_check_compatible(base, 0, "brcm,bcm2712");

	if (!fdt_node_check_compatible(overlay, 0, "brcm,bcm2712"))
		return is_pi5 ? "a Pi 5 needs Raspberry Pi OS's kernel and trees" :
				"the overlay is for a Pi 5, and this is another board";
	if (is_pi5 && !fdt_node_check_compatible(overlay, 0, "brcm,bcm2835"))
		return "a Pi 5 needs the overlays kyocera-rpi5-*";

	return "is the overlay for another board, or was the tree built without symbols (dtc -@)?";
}

void *merge_or_die(const void *base, const char *base_name, const void *overlay,
		   const char *overlay_name)
{
	void *fdt = merge(base, overlay);

	if (!fdt)
		die(STATUS_FAILED, "%s does not fit %s%s: %s", overlay_name, base_name,
		    merge_missing(base, overlay), merge_advice(base, overlay));

	return fdt;
}
