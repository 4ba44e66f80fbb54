/* SPDX-License-Identifier: GPL-2.0-only */
/* Device tree blobs, and an index for reading one. */

#ifndef TREE_H
#define TREE_H

#include <libfdt.h>

#include "files.h"

#define TREE_MOST_BYTES	(4 << 20)

struct node {
	const struct tree *tree;
	const struct node *parent;
	const char *path, *name;
	int offset;
	u32 phandle;
	bool enabled;	/* the node and all its ancestors are enabled */
};

/* An index of a blob's nodes. It is valid until @fdt changes. */
struct tree {
	const void *fdt;
	struct node *nodes;	/* parents first; the one after the last is zeroed */
};

#define for_each_node(node, t)	for (node = (t)->nodes; node->tree; node++)

/*
 * These return a blob with room to grow. If the file is not a valid blob, fdt_read() returns
 * NULL and fdt_need() ends the program.
 */
void *fdt_read(const char *path);
void *fdt_need(const char *path);
void *fdt_copy(const void *fdt, size_t room);
struct blob fdt_blob(const void *fdt);
/* Returns the @result of a libfdt call, or ends the program if it is an error. */
int fdt_must(int result);
/* Returns the offset of the child node @name, which is added if it is missing. */
int fdt_child(void *fdt, int parent, const char *name);

const struct tree *tree_index(const void *fdt);
const struct node *tree_phandle(const struct tree *tree, u32 phandle);
/* Looks up a node by its label or its alias: @list is "/__symbols__" or "/aliases". */
const struct node *tree_named(const struct tree *tree, const char *list, const char *name);

/* These treat a NULL node as a node without properties. */
const void *node_get(const struct node *node, const char *name, int *length);
const char *node_text(const struct node *node, const char *name);
int node_count(const struct node *node, const char *name);
u32 node_cell(const struct node *node, const char *name, int index, u32 absent);
/* The node that the property's first cell refers to. */
const struct node *node_link(const struct node *node, const char *name);
/* Returns the string at @index in a list of strings, or NULL after the last. */
const char *node_text_at(const struct node *node, const char *name, int index);
/* Returns true if the node has @compatible anywhere in its list. */
bool node_is(const struct node *node, const char *compatible);
/* Returns true if @node is @ancestor or below it. In an index, all such nodes follow @ancestor. */
bool node_is_within(const struct node *node, const struct node *ancestor);
/* Returns true if the node is enabled, and is not a table such as /aliases or /__symbols__. */
bool node_is_live(const struct node *node);
/* Returns true for a live node that has a compatible of this project's vendor. */
bool node_is_ours(const struct node *node);

#endif
