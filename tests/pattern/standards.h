/* SPDX-License-Identifier: GPL-2.0-only */
/* The acceptance limits in the inspection standard at the end of each datasheet. */

#ifndef STANDARDS_H
#define STANDARDS_H

#include "core/panels.h"

enum tally {
	COUNTED,
	COUNTED_DOT,	/* counted, and added to the total of dot defects */
	DOT_TOTAL,	/* that total, which is computed and not asked for */
};

struct item {
	const char *id;
	const char *field;	/* the pattern to look at */
	const char *text;
	int limit;
	enum tally tally;
};

extern const char standard_conditions[];

const char *standard_preparation(const struct kyo_desc *desc);
/* Returns the @index'th item of the panel's standard, or NULL after the last. */
const struct item *standard_item(const struct kyo_desc *desc, unsigned int index);

#endif
