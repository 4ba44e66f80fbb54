/* SPDX-License-Identifier: GPL-2.0-only */
/* The user's choice is the panel's name and its parameters, as given on the command line. */

#ifndef CHOICE_H
#define CHOICE_H

#include "boot.h"

/* Loads the panel's overlay into @boot, sets its parameters, and records @choice in it. */
void choice_to_overlay(struct boot *boot, const struct words *choice);
/* Reads the choice from a payload. It is empty if the file is missing or is not ours. */
struct words choice_in_file(const char *path);
/* Returns the choice that the running kernel was booted with. */
struct words choice_running(void);

#endif
