/* SPDX-License-Identifier: GPL-2.0-only */
/* The user's choice is the panel's name and its parameters, as given on the command line. */

#ifndef CHOICE_H
#define CHOICE_H

#include "boot.h"

/* Loads the panel's overlay into @boot, sets its parameters, and records @choice in it. */
void choice_to_overlay(struct boot *boot, const struct words *choice);
/* Reads the choice from a payload. It is empty if the file is missing or is not ours. */
struct words choice_in_file(const char *path);
/* The file that has a second copy of the choice, and the contents that it should have. */
const char *choice_record_path(void);
struct blob choice_record(const struct boot *boot);
/* Returns the choice of the last set-up: from the payload, or from the record if that is lost. */
struct words choice_last(const struct boot *boot);
/*
 * Returns the choice @given, with the parameters of the choice @last that place a pin, unless
 * @defaults is set. Prints what it keeps of @last and what it drops.
 */
struct words choice_inherit(const struct boot *boot, const struct words *given,
			    const struct words *last, bool defaults);
/* Returns the choice that the running kernel was booted with. */
struct words choice_running(void);

#endif
