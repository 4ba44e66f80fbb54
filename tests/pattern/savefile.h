/* SPDX-License-Identifier: GPL-2.0-only */
/* The format of the file that holds a panel's saved contrast and look. */

#ifndef SAVEFILE_H
#define SAVEFILE_H

#include "keyfile.h"
#include "settings.h"

struct saved {
	char part[KEYFILE_PART_LEN];
	struct settings settings;
};

/*
 * Reads the file @path, which should be for the panel @desc. If it is, @saved->part equals
 * @desc->part. The result and @why are those of keyfile_read().
 */
int saved_read(const char *path, const struct kyo_desc *desc, struct saved *saved, char *why);
/* Returns the text of the file, in the oldest format that can hold @settings. Free it after use. */
char *saved_text(const char *part, const struct settings *settings);

#endif
