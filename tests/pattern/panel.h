/* SPDX-License-Identifier: GPL-2.0-only */
/* The panels that panel-kyocera has bound, as sysfs shows them. */

#ifndef PANEL_H
#define PANEL_H

#include <limits.h>

#include "named.h"

#define SYSFS_WORD_LEN	16

struct panel {
	const struct kyo_desc *desc;
	char sysfs[PATH_MAX];	/* its sysfs folder; empty if it is not bound */
	char stn[PATH_MAX];	/* the sysfs folder of its kyocera-stn-dpi device, or empty */
	bool alternate_bytes;
	u32 missing_lanes;	/* the bits of 0xRRGGBB that its bus does not carry */
};

/* Fills in the @index'th bound panel. Returns false if there are not that many. */
bool panel_bound(unsigned int index, struct panel *panel);
/* Reads how @panel is wired from @node, the folder of its device tree node. */
void panel_read_wiring(struct panel *panel, const char *node);
/* @folder is a panel's @sysfs or @stn. These return 0 or a negative errno. */
int sysfs_read_word(const char *folder, const char *file, char word[SYSFS_WORD_LEN]);
int sysfs_read(const char *folder, const char *file, int *value);
int sysfs_write(const char *folder, const char *file, int value);
/* Returns the number in one of the panel's sysfs files, or 0 if there is no such file. */
int panel_read(const struct panel *panel, const char *file);

#endif
