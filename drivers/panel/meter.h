/* SPDX-License-Identifier: GPL-2.0-only */
/* Measures a controller's real pixel clock. */

#ifndef KYO_PANEL_METER_H
#define KYO_PANEL_METER_H

#include "include/panel.h"

int kyo_meter_read(struct device *dev, struct drm_crtc *crtc, const struct drm_display_mode *mode,
		   struct kyo_reading *reading);

#endif
