/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the kyo,stn-dpi node at probe time. */

#ifndef KYO_STN_CONFIG_H
#define KYO_STN_CONFIG_H

#include "core/stn-settings.h"
#include "include/panel.h"

/* These fields are constant after the probe. */
struct kyo_stn_config {
	struct device *dev;
	struct kyo_panel *panel;
	struct kyo_stn_settings settings;
};

int kyo_stn_configure(struct kyo_stn_config *config, struct device *dev, struct kyo_panel *panel);

#endif
