/* SPDX-License-Identifier: GPL-2.0-only */
/* The tie to the display controller. */

#ifndef KYO_PANEL_TETHER_H
#define KYO_PANEL_TETHER_H

#include <linux/notifier.h>

#include "link.h"

struct kyo_tether {
	struct drm_panel *panel;
	struct kyo_power *power;
	struct kyo_link *link;
	struct device *controller;
	struct notifier_block nb;
	struct list_head orphan;

	/* Guards the rest. */
	struct mutex lock;
	bool pinned;
};

int kyo_tether_init(struct kyo_tether *t, struct drm_panel *panel, struct kyo_power *power,
		    struct kyo_link *link);
int kyo_tether_follow(struct kyo_tether *t);
void kyo_tether_exit(void);

#endif
