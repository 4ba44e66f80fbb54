/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What panel-kyocera tells kyocera-stn-dpi. It is a structure and not an
 * exported symbol so that the modules load in either order.
 */

#ifndef KYOCERA_PANEL_H
#define KYOCERA_PANEL_H

#include <linux/device.h>

#include <drm/drm_panel.h>

#include "core/panels.h"

#define KYO_PANEL_DRIVER	"panel-kyocera"

/* Constant once the panel is registered. */
struct kyo_panel {
	struct drm_panel base;
	const struct kyo_desc *desc;
	const struct kyo_supply *supply;
	struct kyo_timing timing;
	bool alternate_bytes;
};

/* NULL if @panel is another driver's. */
static inline struct kyo_panel *kyo_panel_from(struct drm_panel *panel)
{
	if (strcmp(dev_driver_string(panel->dev), KYO_PANEL_DRIVER))
		return NULL;

	return container_of(panel, struct kyo_panel, base);
}

#endif
