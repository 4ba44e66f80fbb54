// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads device tree blobs. Nodes are indexed once, because libfdt scans the whole blob to find
 * a parent or a phandle, which is too slow on a small board.
 */

#include <stdlib.h>

#include "tree.h"

#define ROOM		(64 << 10)
#define MOST_DEPTH	64

int fdt_must(int result)
{
	if (result < 0)
		die(STATUS_FAILED, "a device tree is damaged: %s", fdt_strerror(result));

	return result;
}

void *fdt_copy(const void *fdt, size_t room)
{
	size_t size = fdt_totalsize(fdt) + room;
	void *copy = need(calloc(size, 1));

	fdt_must(fdt_open_into(fdt, copy, size));

	return copy;
}

void *fdt_read(const char *path)
{
	struct blob blob = file_read(path, TREE_MOST_BYTES);

	if (blob.size < sizeof(struct fdt_header) || fdt_check_full(blob.data, blob.size))
		return NULL;

	return fdt_copy(blob.data, ROOM);
}

void *fdt_need(const char *path)
{
	void *fdt = fdt_read(path);

	if (!fdt)
		die(STATUS_FAILED, "%s is not a readable device tree blob", path);

	return fdt;
}

struct blob fdt_blob(const void *fdt)
{
	void *copy = fdt_copy(fdt, 0);

	fdt_must(fdt_pack(copy));

	return (struct blob) { copy, fdt_totalsize(copy) };
}

int fdt_child(void *fdt, int parent, const char *name)
{
	int child = fdt_subnode_offset(fdt, parent, name);

	return child >= 0 ? child : fdt_must(fdt_add_subnode(fdt, parent, name));
}

const struct tree *tree_index(const void *fdt)
{
	struct tree *tree = need(calloc(1, sizeof(*tree)));
	const struct node *above[MOST_DEPTH + 1] = { };
	int offset, depth = 0, count = 0, i;
	struct node *node;

	tree->fdt = fdt;
	for (offset = 0; offset >= 0; offset = fdt_next_node(fdt, offset, NULL))
		count++;
	tree->nodes = need(calloc(count + 1, sizeof(*node)));

	for (i = 0, offset = 0; i < count; i++) {
		const char *name = fdt_get_name(fdt, offset, NULL), *status;
		const struct node *parent;

		fdt_must(name && depth >= 0 && depth < MOST_DEPTH ? 0 : -FDT_ERR_BADSTRUCTURE);
		parent = above[depth];
		node = &tree->nodes[i];
		*node = (struct node) { tree, parent, "", name, offset };
		if (parent)
			node->path = text("%s/%s", parent->path, name);
		node->phandle = fdt_get_phandle(fdt, offset);
		status = node_text(node, "status") ?: "ok";
		node->enabled = begins(status, "ok") && (!parent || parent->enabled);
		above[depth + 1] = node;
		offset = fdt_next_node(fdt, offset, &depth);
	}

	return tree;
}

const struct node *tree_phandle(const struct tree *tree, u32 phandle)
{
	const struct node *node;

	for_each_node(node, tree)
		if (phandle && node->phandle == phandle)
			return node;

	return NULL;
}

const struct node *tree_named(const struct tree *tree, const char *list, const char *name)
{
	const char *path = NULL;
	const struct node *node;

	for_each_node(node, tree)
		if (!strcmp(node->path, list))
			path = node_text(node, name);
	for_each_node(node, tree)
		if (path && !strcmp(node->path, path))
			return node;

	return NULL;
}

const void *node_get(const struct node *node, const char *name, int *length)
{
	const void *value = node ? fdt_getprop(node->tree->fdt, node->offset, name, length) : NULL;

	if (!value && length)
		*length = 0;

	return value;
}

const char *node_text_at(const struct node *node, const char *name, int index)
{
	return node ? fdt_stringlist_get(node->tree->fdt, node->offset, name, index, NULL) : NULL;
}

const char *node_text(const struct node *node, const char *name)
{
	return node_text_at(node, name, 0);
}

int node_count(const struct node *node, const char *name)
{
	int length;

	node_get(node, name, &length);

	return length / sizeof(fdt32_t);
}

u32 node_cell(const struct node *node, const char *name, int index, u32 absent)
{
	const fdt32_t *cells = node_get(node, name, NULL);

	return index >= 0 && index < node_count(node, name) ? fdt32_ld(cells + index) : absent;
}

const struct node *node_link(const struct node *node, const char *name)
{
	return node ? tree_phandle(node->tree, node_cell(node, name, 0, 0)) : NULL;
}

bool node_is(const struct node *node, const char *compatible)
{
	return node && !fdt_node_check_compatible(node->tree->fdt, node->offset, compatible);
}

bool node_is_within(const struct node *node, const struct node *ancestor)
{
	while (node && node != ancestor)
		node = node->parent;

	return node;
}

bool node_is_live(const struct node *node)
{
	return node->enabled && !begins(node->path, "/__") && strcmp(node->path, "/aliases");
}

bool node_is_ours(const struct node *node)
{
	const char *name;
	int i;

	for (i = 0; node_is_live(node) && (name = node_text_at(node, "compatible", i)); i++)
		if (begins(name, "kyo,"))
			return true;

	return false;
}
