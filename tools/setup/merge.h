/* SPDX-License-Identifier: GPL-2.0-only */
/* Applies an overlay, also to a tree that was built without symbols. */

#ifndef MERGE_H
#define MERGE_H

#include "tree.h"

/* Returns a copy of @base. If it has no symbols, the copy gets those that our overlays use. */
void *with_symbols(const void *base);
/* Returns a new, merged tree, or NULL if @overlay does not apply to @base. */
void *merge(const void *base, const void *overlay);
/* Like merge(), but on failure exits with a message that names the files and what @base lacks. */
void *merge_or_die(const void *base, const char *base_name, const void *overlay,
		   const char *overlay_name);

#endif
