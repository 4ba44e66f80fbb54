/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps the panel and its module for as long as a controller may call them. */

#ifndef KYO_PANEL_LIFETIME_H
#define KYO_PANEL_LIFETIME_H

#include <linux/notifier.h>

#include "direct.h"

struct kyo_lifetime {
	struct drm_panel *panel;
	struct kyo_power *power;
	struct kyo_direct *direct;
	struct work_struct stop_work;
	struct completion stopped;
	struct device *controller;
	struct notifier_block nb;
	struct list_head orphan;

	/* Protects the fields below. */
	struct mutex lock;
	bool pinned;		/* the controller has a driver, so this module must stay */
	struct kyo_host *host;	/* NULL unless kyocera-stn-dpi drives the panel */
	bool paused;		/* the system is suspending or shutting down */
};

int kyo_lifetime_init(struct kyo_lifetime *t, struct drm_panel *panel, struct kyo_power *power,
		      struct kyo_direct *direct);
int kyo_lifetime_follow(struct kyo_lifetime *t);
void kyo_lifetime_set_host(struct kyo_lifetime *t, struct kyo_host *host);
void kyo_lifetime_pause_host(struct kyo_lifetime *t, bool paused);
void kyo_lifetime_retire(struct kyo_lifetime *t);
void kyo_lifetime_exit(void);

#endif
