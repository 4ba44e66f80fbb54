/* SPDX-License-Identifier: GPL-2.0-only */
/* Raises an alarm when the controller's frames stop, or come too fast or too slowly. */

#ifndef KYO_PANEL_WATCHDOG_H
#define KYO_PANEL_WATCHDOG_H

#include <linux/kthread.h>

#include "core/cadence.h"
#include "tap.h"

struct kyo_watchdog;

/* Runs under a raw spinlock. It returns true if the fault is news, and worth a line in the log. */
typedef bool kyo_alarm_fn(struct kyo_watchdog *w, enum kyo_frames_fault fault);

struct kyo_watchdog {
	struct device *dev;
	struct kyo_tap *tap;
	kyo_alarm_fn *alarm;
	struct drm_crtc *crtc;
	/* A real-time thread, for what may not be done in an interrupt. */
	struct kthread_worker *worker;
	struct kthread_work position_work;
	struct kthread_work log_work;

	/* The tap's lock guards the rest. */
	struct kyo_cadence cadence;
	enum kyo_sight sight;	/* what the raster's position has shown since the last check */
	int line;		/* the raster's last position, and when it was read */
	ktime_t line_time;
	enum kyo_frames_fault fault;
	u32 fault_period;
};

void kyo_watchdog_init(struct kyo_watchdog *w, struct device *dev, struct kyo_tap *tap,
		       struct kthread_worker *worker, kyo_alarm_fn *alarm);
/* The caller makes one of these calls at a time. */
int kyo_watchdog_start(struct kyo_watchdog *w, struct drm_crtc *crtc,
		       const struct kyo_frame_time *frame);
void kyo_watchdog_stop(struct kyo_watchdog *w);

#endif
