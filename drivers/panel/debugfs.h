/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's summary in debugfs. */

#ifndef KYO_PANEL_DEBUGFS_H
#define KYO_PANEL_DEBUGFS_H

#include "device.h"

int kyo_debugfs_register(struct device *dev, struct kyo_device *k);

#endif
