/* SPDX-License-Identifier: GPL-2.0-only */
/* The checks of a display's mode and rate, which --check and --factory share. */

#ifndef CHECK_H
#define CHECK_H

#include "core/timing.h"
#include "display.h"

struct verdict {
	struct json_object *lines;	/* the report's array "checks" */
	bool text;			/* print each check as well */
	bool passed;
};

/* Adds @rule to the verdict, with @prefix before its name. */
void check_rule(struct verdict *v, const char *prefix, const struct kyo_rule *rule);
void check_flag(struct verdict *v, const char *name, u32 set, bool wanted);
/*
 * Checks the current mode, and the refresh rate that it measures. Returns false if no frames
 * come, in which case it has checked only the mode.
 */
bool check_display(const struct options *options, const struct display *display,
		   struct verdict *v, struct json_object *report);
/* Reports the panel's state and counters, unless the driver is too old to have these files. */
void check_put_health(struct json_object *report, const struct panel *panel, bool text);

#endif
