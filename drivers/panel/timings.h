/* SPDX-License-Identifier: GPL-2.0-only */
/* The timing that the device tree gives. */

#ifndef KYO_PANEL_TIMINGS_H
#define KYO_PANEL_TIMINGS_H

#include "include/panel.h"

int kyo_timings_read(struct device *dev, struct kyo_panel *panel, u32 *bus_flags);

#endif
