/* SPDX-License-Identifier: GPL-2.0-only */
/* The panels that panel-kyocera has bound, as sysfs shows them. */

#ifndef PANEL_H
#define PANEL_H

#include <limits.h>

#include "core/panels.h"

struct panel {
	const struct kyo_desc *desc;
	char sysfs[PATH_MAX];	/* empty if the driver does not have it */
	bool alternate_bytes;
};

const struct kyo_desc *panel_by_part(const char *part);
/* node.c. @folder is such as /proc/device-tree/panel. */
const struct kyo_desc *panel_by_node(const char *folder);
/* The @index'th bound panel; false past the last. */
bool panel_bound(unsigned int index, struct panel *panel);
/* These return a negative errno on failure. */
int panel_read(const struct panel *panel, const char *file);
int panel_write(const struct panel *panel, const char *file, int value);

#endif
