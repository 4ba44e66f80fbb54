/* SPDX-License-Identifier: GPL-2.0-only */
/* The format of the file that holds a panel's saved contrast and look. */

#ifndef SAVEFILE_H
#define SAVEFILE_H

#include <stdio.h>

#include "settings.h"

struct saved {
	char part[32];
	struct settings settings;
};

/* Returns false if @file is damaged. @why then names the line and what is wrong with it. */
bool saved_read(FILE *file, struct saved *saved, char *why, size_t size);
/* Writes @settings in the oldest format that can hold them. Returns false on an error. */
bool saved_write(int fd, const char *part, const struct settings *settings);

#endif
