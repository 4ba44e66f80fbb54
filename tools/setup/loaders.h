/* SPDX-License-Identifier: GPL-2.0-only */
/* The back ends: one boot-*.c for each way in which a board gets its device tree. */

#ifndef LOADERS_H
#define LOADERS_H

#include "boot.h"

/*
 * Each returns false if the board does not boot in its way. Otherwise it fills in the members
 * of @boot from @method to @rehearse.
 */
bool boot_find_pi(struct boot *boot);
bool boot_find_uenv(struct boot *boot);
bool boot_find_flash(struct boot *boot);

#endif
