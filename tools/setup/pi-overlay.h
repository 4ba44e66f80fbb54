/* SPDX-License-Identifier: GPL-2.0-only */
/* Applies an overlay as a Raspberry Pi's firmware does, which is not quite as libfdt does. */

#ifndef PI_OVERLAY_H
#define PI_OVERLAY_H

#include "tree.h"

/*
 * Gives @overlay the phandles that it will have in @base. This comes before its parameters are
 * set, since those can copy a phandle or rename a node. Returns false if the overlay is damaged,
 * or if it uses a label that @base lacks, which @missing then gets.
 */
bool pi_overlay_bind(void *overlay, const void *base, const char **missing);
/* Returns a new tree with the bound @overlay merged into @base, or NULL if it does not apply. */
void *pi_overlay_merge(const void *overlay, const void *base);

#endif
