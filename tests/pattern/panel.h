/* SPDX-License-Identifier: GPL-2.0-only */
/* The panels that panel-kyocera has bound, as sysfs shows them. */

#ifndef PANEL_H
#define PANEL_H

#include <limits.h>

#include "named.h"

#define SYSFS_WORD_LEN	16

struct panel {
	const struct kyo_desc *desc;
	char sysfs[PATH_MAX];	/* empty if the driver does not have it */
	char stn[PATH_MAX];	/* of the kyocera-stn-dpi device that feeds it, or empty */
	bool alternate_bytes;
};

/* The @index'th bound panel; false past the last. */
bool panel_bound(unsigned int index, struct panel *panel);
/* @folder is one of a panel's. These return 0 or a negative errno. */
int sysfs_read_word(const char *folder, const char *file, char word[SYSFS_WORD_LEN]);
int sysfs_read(const char *folder, const char *file, int *value);
int sysfs_write(const char *folder, const char *file, int value);
/* 0 if the panel has no such file. */
int panel_read(const struct panel *panel, const char *file);

#endif
