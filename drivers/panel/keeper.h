/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps VDD on while no driver has the panel. */

#ifndef KYO_PANEL_KEEPER_H
#define KYO_PANEL_KEEPER_H

#include <linux/device.h>

int kyo_keeper_appoint(struct device *panel);
void kyo_keeper_dismiss(struct device *panel);

#endif
