/* SPDX-License-Identifier: GPL-2.0-only */
/* Drops DISP when the controller's frames stop. */

#ifndef KYO_PANEL_WATCHDOG_H
#define KYO_PANEL_WATCHDOG_H

#include <linux/hrtimer.h>

#include "power.h"

struct kyo_watchdog {
	struct device *dev;
	struct kyo_power *power;
	struct hrtimer timer;
	struct work_struct resume_work;
	struct drm_crtc *crtc;	/* NULL while stopped */
	u64 frame_ns;
	u64 frame;
	unsigned int missed;
};

void kyo_watchdog_init(struct kyo_watchdog *w, struct device *dev, struct kyo_power *power);
/* The caller makes one of these calls at a time. */
int kyo_watchdog_start(struct kyo_watchdog *w, struct drm_crtc *crtc, u64 frame_ns);
void kyo_watchdog_stop(struct kyo_watchdog *w);

#endif
