/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters that an overlay cannot express, and that the programs therefore apply. */

#ifndef REWIRE_H
#define REWIRE_H

#include "tree.h"

/* Returns true if @setting is for one of these parameters. */
bool rewire_knows(const char *setting);
/* Returns true if @setting says how the panel is wired, so that losing it would change a pin. */
bool rewire_is_wiring(const char *setting);
/*
 * Applies those of @settings that @overlay's own parameters do not cover, and makes its pin states
 * follow its lanes. Ends the program if a setting is wrong.
 */
void rewire(void *overlay, const struct words *settings);
/* Adds to @names the names of those parameters that suit @overlay. */
void rewire_names(const void *overlay, struct words *names);

#endif
