/* SPDX-License-Identifier: GPL-2.0-only */
/* The user's choice, a panel and its parameters, as an overlay that remembers it. */

#ifndef CHOICE_H
#define CHOICE_H

#include "boot.h"

/* Sets @boot's overlay and its name. */
void choice_to_overlay(struct boot *boot, const struct words *choice);
/* From a payload. It has no words if the file is missing, or not of our making. */
struct words choice_in_file(const char *path);
struct words choice_running(void);

#endif
