/* SPDX-License-Identifier: GPL-2.0-only */
/* U-Boot's extlinux.conf, which U-Boot prefers to the files that this program sets up. */

#ifndef EXTLINUX_H
#define EXTLINUX_H

#include "boot.h"

/* The path of the system's extlinux.conf, or NULL if it has none. */
const char *extlinux_path(void);
/*
 * Returns the tree, or the folder of trees, that the default entry names, or NULL if it names
 * none. @where gets that line's description for a message.
 */
const char *extlinux_tree(const char *path, const char **where);

#endif
