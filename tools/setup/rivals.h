/* SPDX-License-Identifier: GPL-2.0-only */
/* What the panel's overlay and the rest of the system take from each other, other than pins. */

#ifndef RIVALS_H
#define RIVALS_H

#include "boot.h"

/*
 * Prints a line, with a remedy, for each device that wants the panel's PWM, its port or one of
 * its nodes. Returns the number of lines. @boot must have been rehearsed.
 */
int rivals_refuse(const struct boot *boot);
/* Prints each working device that the set-up switches off. */
void rivals_tell_losses(const struct boot *boot);

#endif
