/* SPDX-License-Identifier: GPL-2.0-only */
/* Events outside DRM that switch the panel off. */

#ifndef KYO_PANEL_EVENTS_H
#define KYO_PANEL_EVENTS_H

#include "lifetime.h"

struct kyo_events {
	struct device *dev;
	struct kyo_power *power;
	struct kyo_supervisor *supervisor;
	struct kyo_lifetime *lifetime;
	struct gpio_desc *power_fail;
	struct delayed_work power_back_work;
	struct notifier_block vdd_nb;
	struct notifier_block reboot_nb;
	struct notifier_block panic_nb;
};

int kyo_events_register(struct kyo_events *e, struct kyo_board *board,
			struct kyo_supervisor *supervisor, struct kyo_lifetime *lifetime);
void kyo_events_resume(struct kyo_events *e);

#endif
