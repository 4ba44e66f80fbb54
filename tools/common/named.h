/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel that a part number names, or a node of a device tree. */

#ifndef NAMED_H
#define NAMED_H

#include "core/describe.h"

/* These return NULL for a panel that is not one of ours. */
const struct kyo_desc *panel_by_part(const char *part);
/* Leaves any error in a generic panel's description in @reader. */
const struct kyo_desc *panel_describe(struct kyo_reader *reader);
/* These end the program on such an error. Nodes with the same @name share one description. */
const struct kyo_desc *panel_by_tree(const struct kyo_tree *tree, const char *name);
/* @folder is a node as the kernel shows it, such as /proc/device-tree/panel. */
const struct kyo_desc *panel_by_node(const char *folder);

/* The get() of a struct kyo_tree whose context is such a folder. */
const void *folder_get(void *folder, const char *child, const char *name, int *length);
/* The get_timing() of every struct kyo_tree in the programs. */
bool tree_get_timing(const struct kyo_tree *tree, const char *child, struct kyo_tree_timing *t);

#endif
