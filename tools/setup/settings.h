/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks a finished tree with the probe's own reader, before any boot depends on it. */

#ifndef SETTINGS_H
#define SETTINGS_H

#include "core/stn-settings.h"
#include "wiring.h"

/* Returns the panel's settings. Ends the program if either module's probe would refuse them. */
const struct kyo_panel_settings *settings_need(const struct node *panel, const struct node *stn);
/* Ends the program on a value that another driver would refuse: a GPIO's line, or a brightness. */
void settings_check_providers(const struct wiring *wiring);
/* Prints the settings or the refusal of each of our nodes, and returns how many are refused. */
int settings_report(const struct tree *tree);

#endif
