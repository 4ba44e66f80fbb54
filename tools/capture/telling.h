/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of identify's report that are the same for an STN and a TFT. */

#ifndef TELLING_H
#define TELLING_H

#include "options.h"

struct telling {
	struct json_object *report, *notes;
	bool text;
};

/* Adds a note to the report. */
__printf(2, 3) void tell(const struct telling *t, const char *format, ...);
/* Reports a panel's node, and the command that sets up the generic @overlay in the same way. */
void tell_description(const struct telling *t, const char *overlay, const char *tree,
		      const char *parameters);

#endif
