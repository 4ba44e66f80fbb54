/* SPDX-License-Identifier: GPL-2.0-only */
/* The installed kernels: their trees, and whether they have and will get the modules. */

#ifndef KERNELS_H
#define KERNELS_H

#include "files.h"

/* packaging/headers-advice reads this text from here, so keep it on one line. */
#define PI_OS_32_BIT_ADVICE "install the 64-bit system; or on a Pi 3 that has kernel7.img, or a Pi 4 that has kernel7l.img, add arm_64bit=0 to config.txt, reboot, and run this again"

/* Returns the release that will boot next: the newest of the running kernel's flavour. */
const char *kernel_next(void);
/* These list the .dtb files whose names begin with @start, in @folder or in a kernel's package. */
struct words trees_under(const char *folder, const char *start);
struct words kernel_trees(const char *release, const char *start);
/* Returns the path of the tree @name in the newest kernel that has one, or NULL. */
const char *kernel_newest_tree(const char *name);

/*
 * These check that @release has the modules, and that later kernels will get them. Each
 * returns NULL if so, and otherwise a message with the problem and its remedy.
 */
const char *kernel_lacks(const char *release, bool stn);
const char *later_kernels_lack(const char *release);

#endif
