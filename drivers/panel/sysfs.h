/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's files in sysfs and debugfs. */

#ifndef KYO_PANEL_SYSFS_H
#define KYO_PANEL_SYSFS_H

#include "drv.h"

extern const struct attribute_group *kyo_sysfs_groups[];
int kyo_lcd_register(struct device *dev, struct kyo_contrast *contrast);

int kyo_debugfs_register(struct device *dev, struct kyo_device *k);

#endif
