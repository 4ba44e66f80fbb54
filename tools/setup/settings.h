/* SPDX-License-Identifier: GPL-2.0-only */
/* Holds a merged tree's values to the drivers' limits, before any boot depends on them. */

#ifndef SETTINGS_H
#define SETTINGS_H

#include "wiring.h"

/* These end the program on a value that would fail the probe. */
const struct kyo_desc *settings_panel(const struct node *panel);
void settings_check(const struct kyo_desc *desc, const struct wiring *wiring);

#endif
