/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads our nodes of a finished tree with the probe's own reader, before any boot depends on it. */

#ifndef SETTINGS_H
#define SETTINGS_H

#include "core/stn-settings.h"
#include "wiring.h"

/* The longest chain of vin-supply properties that is followed. */
#define MOST_REGULATORS	16

/* These record the probe's error and warnings as findings. After an error they return NULL. */
const struct kyo_panel_settings *settings_of_panel(const struct node *panel);
const struct kyo_stn_settings *settings_of_stn(const struct node *stn,
					       const struct kyo_panel_settings *panel);
/* Returns the panel's settings. Ends the program if either module's probe would refuse them. */
const struct kyo_panel_settings *settings_need(const struct node *panel, const struct node *stn);
/*
 * Records each value that an overlay's parameter can set and that another driver would refuse:
 * a GPIO's line, or a brightness. Returns their number.
 */
int settings_check_providers(const struct wiring *wiring);

/* These return the settings as the modules show them in debugfs. */
const char *settings_panel_text(const struct kyo_panel_settings *settings);
const char *settings_stn_text(const struct kyo_stn_settings *settings);

/* Returns the voltages that a regulator may have, in microvolts. Both are 0 if it does not say. */
struct kyo_range regulator_range(const struct node *regulator);
/* Returns true for a regulator-fixed that states a voltage of its own. */
bool regulator_is_fixed(const struct node *regulator);

#endif
