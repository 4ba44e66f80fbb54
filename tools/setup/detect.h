/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds out which board this is, and how it boots. */

#ifndef DETECT_H
#define DETECT_H

#include "boot.h"

/* Fills in @boot. Ends the program if the board or its boot method is unknown. */
void boot_find(struct boot *boot);

#endif
