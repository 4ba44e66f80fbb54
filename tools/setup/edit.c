// SPDX-License-Identifier: GPL-2.0-only
/*
 * An overlay's references are resolved only when it is applied. /__fixups__ has a property for
 * each label of the board's tree, which lists the cells that refer to it as "path:property:offset".
 * /__local_fixups__ lists the cells that refer to the overlay's own nodes. The edits here keep
 * both lists true.
 */

#include <stdlib.h>

#include "edit.h"
#include "parameters.h"

#define FIXUPS		"/__fixups__"
#define LOCAL_FIXUPS	"/__local_fixups__"
#define FRAGMENT	"/fragment@"
#define FIRST_FRAGMENT	900
#define UNRESOLVED	0xffffffff

const struct tree *edit_index(const void *overlay)
{
	return tree_index(fdt_copy(overlay, 0));
}

bool edit_applies(const struct node *node)
{
	return !begins(node->path, "/__") && strstr(node->path, "/__overlay__");
}

const struct node *edit_find(const struct tree *tree, const char *name, const char *property)
{
	const struct node *node, *last = NULL;

	for_each_node(node, tree) {
		if (!edit_applies(node) || (name && strcmp(node->name, name)))
			continue;
		if (!property || node_get(node, property, NULL))
			last = node;
	}

	return last;
}

/* Returns a copy of the list of cells that refer to @label. */
static struct words uses_of(const void *overlay, const char *label)
{
	int fixups = fdt_path_offset(overlay, FIXUPS);
	struct words uses = { };
	const char *use;

	while ((use = fdt_stringlist_get(overlay, fixups, label, uses.count, NULL)))
		words_add(&uses, text("%s", use));

	return uses;
}

static const char *label_of(const void *overlay, const char *use)
{
	int fixups = fdt_path_offset(overlay, FIXUPS), property;
	const char *label;

	fdt_for_each_property_offset(property, overlay, fixups) {
		if (!fdt_getprop_by_offset(overlay, property, &label, NULL))
			continue;
		if (fdt_stringlist_search(overlay, fixups, label, use) >= 0)
			return text("%s", label);
	}

	return "";
}

static const char *first_cell(const char *path, const char *property)
{
	return text("%s:%s:0", path, property);
}

const char *edit_label(const struct node *node, const char *property)
{
	return label_of(node->tree->fdt, first_cell(node->path, property));
}

int edit_node(void *overlay, const char *path)
{
	char *rest = text("%s", path), *name;
	int node = 0;

	while ((name = strsep(&rest, "/")))
		if (*name)
			node = fdt_child(overlay, node, name);

	return node;
}

const char *edit_fragment(void *overlay, const char *label)
{
	int number = FIRST_FRAGMENT;

	while (fdt_path_offset(overlay, text(FRAGMENT "%d", number)) >= 0)
		number++;
	edit_set_link(overlay, text(FRAGMENT "%d", number), "target", label, NULL, 0);

	return text(FRAGMENT "%d/__overlay__", number);
}

void edit_drop_fragments(void *overlay, const char *label)
{
	struct words uses = uses_of(overlay, label);
	int i;

	for (i = 0; i < uses.count; i++)
		if (begins(uses.word[i], FRAGMENT) && ends(uses.word[i], ":target:0"))
			switch_fragment(overlay, strtoul(uses.word[i] + strlen(FRAGMENT), NULL, 10),
					false);
}

void edit_delete_nodes(void *overlay, const char *name)
{
	int node = 0;

	while ((node = fdt_next_node(overlay, node, NULL)) >= 0) {
		if (strcmp(fdt_get_name(overlay, node, NULL) ?: "", name))
			continue;
		fdt_must(fdt_del_node(overlay, node));
		node = 0;
	}
}

void edit_set_text(void *overlay, const char *path, const char *property, const char *value)
{
	fdt_must(fdt_setprop_string(overlay, edit_node(overlay, path), property, value));
}

static void append_cells(void *overlay, int node, const char *property, const u32 *cells,
			 int count)
{
	int i;

	for (i = 0; i < count; i++)
		fdt_must(fdt_appendprop_u32(overlay, node, property, cells[i]));
}

void edit_set_cells(void *overlay, const char *path, const char *property, const u32 *cells,
		    int count)
{
	int node = edit_node(overlay, path);

	fdt_must(fdt_setprop_empty(overlay, node, property));
	append_cells(overlay, node, property, cells, count);
}

void edit_set_link(void *overlay, const char *path, const char *property, const char *label,
		   const u32 *cells, int count)
{
	int node;

	edit_delete(overlay, path, property);
	node = edit_node(overlay, path);
	fdt_must(fdt_setprop_u32(overlay, node, property, UNRESOLVED));
	append_cells(overlay, node, property, cells, count);
	fdt_must(fdt_appendprop_string(overlay, edit_node(overlay, FIXUPS), label,
				       first_cell(path, property)));
}

void edit_set_local_link(void *overlay, const char *path, const char *property,
			 const char *target)
{
	u32 phandle, offset = 0;

	fdt_must(fdt_generate_phandle(overlay, &phandle));
	edit_set_cells(overlay, target, "phandle", &phandle, 1);
	edit_set_cells(overlay, path, property, &phandle, 1);
	edit_set_cells(overlay, text(LOCAL_FIXUPS "%s", path), property, &offset, 1);
}

void edit_delete(void *overlay, const char *path, const char *property)
{
	const char *use = first_cell(path, property), *label = label_of(overlay, use);
	struct words uses = uses_of(overlay, label);
	int fixups, i;

	fdt_delprop(overlay, fdt_path_offset(overlay, path), property);

	/* The list is built anew, so that a label without uses leaves it altogether. */
	fixups = fdt_path_offset(overlay, FIXUPS);
	fdt_delprop(overlay, fixups, label);
	for (i = 0; i < uses.count; i++)
		if (strcmp(uses.word[i], use))
			fdt_must(fdt_appendprop_string(overlay, fixups, label, uses.word[i]));
}
