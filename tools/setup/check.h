/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Judges a finished device tree of any board. kyocera-setup --check, the set-up itself and
 * kyocera-overlay all come here, so they accept and refuse the same trees.
 */

#ifndef CHECK_H
#define CHECK_H

#include "claims.h"

/*
 * Prints each fault and each warning, and returns the number of faults. @board is NULL for a
 * board that has no overlays. @claims has the claims on its header, with the user's lines that
 * caused them. If it is NULL, they are read from the tree.
 */
int check_tree(const void *fdt, const struct board *board, const struct claim *claims);
/* Returns true if @fdt has an enabled node for either module. */
bool check_applies(const void *fdt);
/* Does kyocera-setup --check: judges the tree in the file @path, and prints the report. */
enum status check_report(const char *path, bool json);

#endif
