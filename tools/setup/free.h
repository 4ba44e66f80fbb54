/* SPDX-License-Identifier: GPL-2.0-only */
/* pins=free: chooses an STN's pins around those that the system uses. */

#ifndef FREE_H
#define FREE_H

#include "boot.h"

/*
 * If @choice has pins=free, returns it with a parameter for each signal's pin in its place, or ends
 * the program if the signals do not fit. Otherwise returns @choice as it is. A pin that is named in
 * @given, which is the command line, stays where it is.
 */
struct words free_pins(const struct boot *boot, const struct words *choice,
		       const struct words *given);

#endif
