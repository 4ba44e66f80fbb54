/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel that a part number names, or a node of a device tree. */

#ifndef NAMED_H
#define NAMED_H

#include "core/describe.h"

/* Each is NULL if it is none of ours. A wrong description ends the program. */
const struct kyo_desc *panel_by_part(const char *part);
/* @name tells this node from others. */
const struct kyo_desc *panel_by_tree(const struct kyo_tree *tree, const char *name);
/* @folder is such as /proc/device-tree/panel. */
const struct kyo_desc *panel_by_node(const char *folder);

/* For a struct kyo_tree over such a folder. What it returns lasts until the next call. */
const void *folder_get(void *folder, const char *child, const char *name, int *length);

#endif
