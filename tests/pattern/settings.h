/* SPDX-License-Identifier: GPL-2.0-only */
/* What a user tunes on a running panel: the items of the look, and the contrast. */

#ifndef SETTINGS_H
#define SETTINGS_H

#include "core/look.h"
#include "panel.h"
#include "report.h"

#define NOMINAL		"vcont_nominal_microvolt"
#define CONTRAST	KYO_LOOK_ITEMS
#define NUM_SETTINGS	(CONTRAST + 1)

struct settings {
	int value[NUM_SETTINGS];
	bool has[NUM_SETTINGS];
};

/* Returns a setting's name, which is the same in sysfs, in the saved file and in JSON. */
const char *setting_name(int setting);
/* Returns the current values of the settings that can be changed on @panel. */
struct settings settings_now(const struct panel *panel);
/*
 * Removes the look from @settings if it equals the device tree's. It is then not saved, so
 * that a later change of the device tree takes effect.
 */
void settings_drop_trees_look(const struct panel *panel, struct settings *settings);
/*
 * Applies @settings, and skips those that @panel lacks. If one is out of range, it changes
 * nothing. On a failure it writes the reason to @why.
 */
enum status settings_apply(const struct panel *panel, const struct settings *settings, char *why,
			   size_t size);
void settings_describe(const struct settings *settings, struct json_object *report);

#endif
