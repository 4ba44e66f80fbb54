/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds out which board this is, and how it boots. */

#ifndef DETECT_H
#define DETECT_H

#include "boot.h"

/* Fills in @boot. Ends the program if the board or its boot method is unknown. */
void boot_find(struct boot *boot);
/* Says which HAT or capes are fitted, since the rehearsal cannot see their EEPROMs' overlays. */
void boot_tell_add_ons(void);
/* Whether the boot loader's files are all older than the running boot. False if unknown. */
bool boot_has_seen(const struct boot *boot);

#endif
