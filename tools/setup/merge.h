/* SPDX-License-Identifier: GPL-2.0-only */
/* Applies an overlay, also to a tree that was built without symbols. */

#ifndef MERGE_H
#define MERGE_H

#include "tree.h"

/* A copy; with symbols for the labels that our overlays use, if it had none. */
void *with_symbols(const void *base);
/* A new tree, or NULL if @overlay does not fit. */
void *merge(const void *base, const void *overlay);
/* Ends the program instead, with what @base lacks. The names are for that message. */
void *merge_or_die(const void *base, const char *base_name, const void *overlay,
		   const char *overlay_name);

#endif
