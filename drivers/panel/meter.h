/* SPDX-License-Identifier: GPL-2.0-only */
/* Measures a controller's real pixel clock. */

#ifndef KYO_PANEL_METER_H
#define KYO_PANEL_METER_H

#include "include/panel.h"
#include "tap.h"

int kyo_meter_read(struct kyo_tap *tap, const struct kyo_host *host, struct kyo_reading *reading);

#endif
