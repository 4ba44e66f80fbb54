/* SPDX-License-Identifier: GPL-2.0-only */
/* The hours of a panel's backlight tube over all boots, and the life that its datasheet gives. */

#ifndef TUBE_H
#define TUBE_H

#include "keyfile.h"
#include "panel.h"
#include "report.h"

#define SECONDS_PER_HOUR	3600

struct tube {
	const struct kyo_desc *desc;
	char path[PATH_MAX];	/* the file that holds the count */
	long long seconds;	/* the time that the tube has been on; negative if it is unknown */
	char why[WHY_LEN];	/* the reason for a failure, or empty */
};

/* These three fill in @tube. The first adds the time that is not saved yet, and writes nothing. */
enum status tube_count(const struct panel *panel, struct tube *tube);
/* Counts, and saves the count if it has changed. */
enum status tube_save(const struct panel *panel, struct tube *tube);
/* Replaces the saved count with @seconds, even if its file is damaged. */
enum status tube_set(const struct panel *panel, long long seconds, struct tube *tube);

/* Returns the datasheet's minimum life, or else its typical life, or 0 for a generic panel. */
unsigned int tube_rated_hours(const struct kyo_desc *desc);
void tube_describe(const struct tube *tube, struct json_object *object);
/* Prints the count as one line, if it is known. */
void tube_print(const struct tube *tube);

#endif
