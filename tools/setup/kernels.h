/* SPDX-License-Identifier: GPL-2.0-only */
/* The installed kernels: their trees, and whether they have and will get the modules. */

#ifndef KERNELS_H
#define KERNELS_H

#include "files.h"

/* The newest of the running one's flavour, which is the one that will boot. */
const char *kernel_next(void);
/* The trees whose names begin with @start, under @folder or in a kernel's package. */
struct words trees_under(const char *folder, const char *start);
struct words kernel_trees(const char *release, const char *start);
/* Of the newest kernel that has one of that name; or NULL. */
const char *kernel_newest_tree(const char *name);

/* Each is NULL, or the fault and its cure. */
const char *kernel_lacks(const char *release, bool stn);
const char *later_kernels_lack(const char *release);

#endif
