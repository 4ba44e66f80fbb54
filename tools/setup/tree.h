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
	bool enabled;	/* and so are its parents */
};

/* It is good until @fdt changes. */
struct tree {
	const void *fdt;
	struct node *nodes;	/* parents first; the one after the last is zeroed */
};

#define for_each_node(node, t)	for (node = (t)->nodes; node->tree; node++)

/* These have room to grow. NULL if the file is no whole blob. */
void *fdt_read(const char *path);
void *fdt_need(const char *path);
void *fdt_copy(const void *fdt, size_t room);
struct blob fdt_blob(const void *fdt);
/* For the result of a libfdt call that only a damaged tree can fail. */
int fdt_must(int result);
/* Finds the child, or adds it. */
int fdt_child(void *fdt, int parent, const char *name);

const struct tree *tree_index(const void *fdt);
const struct node *tree_phandle(const struct tree *tree, u32 phandle);
/* @list is "/__symbols__" or "/aliases". */
const struct node *tree_named(const struct tree *tree, const char *list, const char *name);

/* Each takes a NULL node as one without properties. */
const void *node_get(const struct node *node, const char *name, int *length);
const char *node_text(const struct node *node, const char *name);
int node_count(const struct node *node, const char *name);
u32 node_cell(const struct node *node, const char *name, int index, u32 absent);
/* The node that the property's first cell refers to. */
const struct node *node_link(const struct node *node, const char *name);

#endif
