// SPDX-License-Identifier: GPL-2.0-only
/*
 * Unlike libfdt, the firmware lets a fragment target another fragment of its own overlay, keeps
 * a target's phandle, and exports only the labels that the overlay lists in __exports__. Many of
 * Raspberry Pi's overlays depend on the first two. This file is used only to predict the user's
 * overlays. The panel's overlay, which must suit every boot loader, goes through merge().
 */

#include <stdlib.h>

#include "pi-overlay.h"

#define LOCAL_FIXUPS	"/__local_fixups__"
#define BODY		"__overlay__"

/* Returns the cell at @offset bytes into a property, or NULL if there is none. */
static void *cell_at(void *fdt, const char *path, const char *name, unsigned long offset)
{
	int length;
	char *value = fdt_getprop_w(fdt, fdt_path_offset(fdt, path), name, &length);

	return value && length >= 4 && offset <= length - 4UL ? value + offset : NULL;
}

/* @node is below __local_fixups__, and lists the cells that refer to the overlay's own nodes. */
static bool shift_references(void *overlay, const struct node *node, u32 shift)
{
	const char *path = text("%s/", node->path + strlen(LOCAL_FIXUPS)), *name;
	int property, i;
	void *cell;

	fdt_for_each_property_offset(property, overlay, node->offset) {
		if (!fdt_getprop_by_offset(overlay, property, &name, NULL))
			return false;

		for (i = 0; i < node_count(node, name); i++) {
			cell = cell_at(overlay, path, name, node_cell(node, name, i, 0));
			if (!cell)
				return false;
			fdt32_st(cell, fdt32_ld(cell) + shift);
		}
	}

	return true;
}

static bool shift_phandles(void *overlay, u32 shift)
{
	const struct tree *tree = tree_index(overlay);
	const struct node *node;

	for_each_node(node, tree) {
		if (begins(node->path, LOCAL_FIXUPS)) {
			if (!shift_references(overlay, node, shift))
				return false;
		} else if (node->phandle) {
			fdt_setprop_inplace_u32(overlay, node->offset, "phandle",
						node->phandle + shift);
			fdt_setprop_inplace_u32(overlay, node->offset, "linux,phandle",
						node->phandle + shift);
		}
	}

	return true;
}

static u32 label_phandle(const void *fdt, const char *label)
{
	const char *path = fdt_stringlist_get(fdt, fdt_path_offset(fdt, "/__symbols__"), label, 0,
					      NULL);

	return path ? fdt_get_phandle(fdt, fdt_path_offset(fdt, path)) : 0;
}

/* Each use of a label is listed as PATH:PROPERTY:OFFSET. */
static bool bind_label(void *overlay, int fixups, const char *label, u32 phandle)
{
	int i, count = fdt_stringlist_count(overlay, fixups, label);

	for (i = 0; i < count; i++) {
		struct words use = words_split(fdt_stringlist_get(overlay, fixups, label, i, NULL),
					       ":");
		void *cell;

		if (use.count != 3)
			return false;

		cell = cell_at(overlay, use.word[0], use.word[1], strtoul(use.word[2], NULL, 10));
		if (!cell)
			return false;
		fdt32_st(cell, phandle);
	}

	return count >= 0;
}

bool pi_overlay_bind(void *overlay, const void *base, const char **missing)
{
	int property, fixups = fdt_path_offset(overlay, "/__fixups__");
	const char *label;
	u32 highest;

	*missing = NULL;
	fdt_must(fdt_find_max_phandle(base, &highest));
	if (!shift_phandles(overlay, highest))
		return false;

	fdt_for_each_property_offset(property, overlay, fixups) {
		if (!fdt_getprop_by_offset(overlay, property, &label, NULL))
			return false;
		if (!label_phandle(base, label)) {
			*missing = label;
			return false;
		}
		if (!bind_label(overlay, fixups, label, label_phandle(base, label)))
			return false;
	}

	fdt_del_node(overlay, fixups);
	fdt_del_node(overlay, fdt_path_offset(overlay, LOCAL_FIXUPS));

	return true;
}

/* Copies the node @source of @from, with its children, into the node @target of @to. */
static bool copy_node(void *to, int target, const void *from, int source, bool is_body)
{
	int property, child, length, copy;
	const void *value;
	const char *name;

	fdt_for_each_property_offset(property, from, source) {
		value = fdt_getprop_by_offset(from, property, &name, &length);
		if (!value)
			return false;
		if (is_body && (!strcmp(name, "phandle") || !strcmp(name, "linux,phandle")))
			continue;
		if (fdt_setprop(to, target, name, value, length))
			return false;
	}

	fdt_for_each_subnode(child, from, source) {
		name = fdt_get_name(from, child, NULL);
		copy = fdt_subnode_offset(to, target, name);
		if (copy < 0)
			copy = fdt_add_subnode(to, target, name);
		if (copy < 0 || !copy_node(to, copy, from, child, false))
			return false;
	}

	return true;
}

/* Returns the offset in @fdt of the node that a fragment of @overlay targets, or an error. */
static int target_in(const void *fdt, const void *overlay, int fragment)
{
	const char *path = fdt_stringlist_get(overlay, fragment, "target-path", 0, NULL);
	int length;
	const fdt32_t *phandle = fdt_getprop(overlay, fragment, "target", &length);

	if (path)
		return fdt == overlay ? -FDT_ERR_NOTFOUND : fdt_path_offset(fdt, path);
	if (length != sizeof(*phandle))
		return -FDT_ERR_BADOVERLAY;

	return fdt_node_offset_by_phandle(fdt, fdt32_ld(phandle));
}

/* Returns a copy of @overlay in which the fragments that target its own nodes are merged. */
static void *merge_inner(const void *overlay)
{
	void *fdt = fdt_copy(overlay, 0);
	int listed;

	fdt_for_each_subnode(listed, overlay, 0) {
		const char *name = fdt_get_name(overlay, listed, NULL);
		int fragment = fdt_subnode_offset(fdt, 0, name);
		int body = fdt_subnode_offset(fdt, fragment, BODY);
		int target = target_in(fdt, fdt, fragment);
		const void *before = fdt;

		if (body < 0 || target < 0)
			continue;

		fdt = fdt_copy(before, fdt_size_dt_struct(before));
		fdt_set_name(fdt, body, "__dormant__");
		if (fdt_totalsize(fdt) > TREE_MOST_BYTES)
			return NULL;
		if (!copy_node(fdt, target, before, body, true))
			return NULL;
		fdt_pack(fdt);
	}

	return fdt;
}

static void export_labels(void *fdt, const void *overlay)
{
	const struct node *node;
	const char *label;
	int property;

	fdt_for_each_property_offset(property, overlay, fdt_path_offset(overlay, "/__exports__")) {
		if (!fdt_getprop_by_offset(overlay, property, &label, NULL))
			continue;

		node = tree_phandle(tree_index(fdt), label_phandle(overlay, label));
		if (node)
			fdt_setprop_string(fdt, fdt_child(fdt, 0, "__symbols__"), label,
					   node->path);
	}
}

void *pi_overlay_merge(const void *overlay, const void *base)
{
	const void *flat = merge_inner(overlay);
	int fragment, body, target;
	void *fdt;

	if (!flat)
		return NULL;

	fdt = fdt_copy(base, 2 * fdt_totalsize(flat));
	fdt_for_each_subnode(fragment, flat, 0) {
		body = fdt_subnode_offset(flat, fragment, BODY);
		if (body < 0 || !begins(fdt_get_name(flat, fragment, NULL), "fragment"))
			continue;

		target = target_in(fdt, flat, fragment);
		if (target < 0 || !copy_node(fdt, target, flat, body, true))
			return NULL;
	}
	export_labels(fdt, overlay);

	return fdt;
}
