/* SPDX-License-Identifier: GPL-2.0-only */
/* The wiring sheet, from which a user builds the cable. */

#ifndef SHEET_H
#define SHEET_H

#include "core/panel-settings.h"
#include "wiring.h"

/* @config is the file in which a Pi's user puts lines for the firmware. */
void sheet_print(const struct wiring *wiring, const struct kyo_panel_settings *settings,
		 const char *config);

#endif
