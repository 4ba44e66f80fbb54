/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads and changes a compiled overlay that has not been applied yet. */

#ifndef EDIT_H
#define EDIT_H

#include "tree.h"

/* Indexes a copy of @overlay, so that its nodes stay valid while @overlay is edited. */
const struct tree *edit_index(const void *overlay);
/* Returns true if @node is part of a fragment that is enabled. */
bool edit_applies(const struct node *node);
/*
 * Returns the last such node that is called @name and has @property, or NULL. That node's value
 * is the one that ends up in the tree. Either argument may be NULL, which matches any node.
 */
const struct node *edit_find(const struct tree *tree, const char *name, const char *property);
/* Returns the label in the board's tree that @property's first cell refers to, or "". */
const char *edit_label(const struct node *node, const char *property);

/* Returns the offset of the node at @path, which is added if it is missing. */
int edit_node(void *overlay, const char *path);
/* Adds a fragment for the board's node @label, and returns the path for its contents. */
const char *edit_fragment(void *overlay, const char *label);
/* Disables the fragments that are for the board's node @label. */
void edit_drop_fragments(void *overlay, const char *label);
/* Deletes the nodes called @name. They must not refer to other nodes. */
void edit_delete_nodes(void *overlay, const char *name);

void edit_set_text(void *overlay, const char *path, const char *property, const char *value);
void edit_set_cells(void *overlay, const char *path, const char *property, const u32 *cells,
		    int count);
/* Sets @property to a reference to the board's node @label, followed by @count @cells. */
void edit_set_link(void *overlay, const char *path, const char *property, const char *label,
		   const u32 *cells, int count);
/* Sets @property to a reference to the overlay's own node at @target. */
void edit_set_local_link(void *overlay, const char *path, const char *property,
			 const char *target);
/* Deletes @property, whose first cell may refer to a node of the board. */
void edit_delete(void *overlay, const char *path, const char *property);

#endif
