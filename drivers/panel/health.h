/* SPDX-License-Identifier: GPL-2.0-only */
/* The state and the counters that the panel's sysfs files report. */

#ifndef KYO_PANEL_HEALTH_H
#define KYO_PANEL_HEALTH_H

#include <linux/device.h>
#include <linux/workqueue.h>

/* The state file names the first of these that is true, or else says "off". */
enum kyo_health_fact {
	KYO_HEALTH_POWER_FAIL,
	KYO_HEALTH_FAULT,	/* a picture is wanted, but the driver keeps the panel off */
	KYO_HEALTH_LIT,
	KYO_NUM_HEALTH_FACTS
};

struct kyo_health {
	struct device *dev;
	struct work_struct notify_work;
	const char *notified;		/* the state that the work last announced */
	atomic_t faults;		/* how often a fault has switched the panel off */

	/*
	 * Protects the fields below. It is a raw spinlock, because hard interrupts report faults.
	 */
	raw_spinlock_t lock;
	bool closed;
	unsigned long facts;		/* a bit for each enum kyo_health_fact */
	ktime_t backlight_since;	/* 0 while the backlight is off */
	ktime_t backlight_time;		/* its time on before @backlight_since */
};

void kyo_health_init(struct kyo_health *h, struct device *dev);
void kyo_health_close(void *data);

/* These may be called from any context. */
void kyo_health_set(struct kyo_health *h, enum kyo_health_fact fact, bool holds);
void kyo_health_backlight(struct kyo_health *h, bool on);
const char *kyo_health_state(const struct kyo_health *h);
u64 kyo_health_backlight_seconds(struct kyo_health *h);

#endif
