/* SPDX-License-Identifier: GPL-2.0-only */
/* Measures and judges the signals, lights the panel, and brings it back after a fault. */

#ifndef KYO_PANEL_SUPERVISOR_H
#define KYO_PANEL_SUPERVISOR_H

#include "power.h"
#include "watchdog.h"

struct kyo_supervisor {
	struct device *dev;
	struct kyo_power *power;
	struct kyo_health *health;
	struct delayed_work restart_work;

	/* A fault may come from any context, so these change without the lock. */
	bool wanted;			/* somebody wants a picture */
	bool stale;			/* @reading is out of date */
	atomic_t restart_due;		/* whoever sets it may write @backoff_ms */
	unsigned int backoff_ms;
	u64 stable_at;			/* in jiffies: lit until then, it starts the backoff anew */

	/* Guards the rest. It is held for a whole enable or disable. */
	struct mutex lock;
	struct kyo_host *host;
	struct kyo_tap tap;
	struct kyo_watchdog watchdog;
	struct kyo_timing measured;	/* the timing that @reading is of */
	struct kyo_reading reading;
	struct kyo_frame_time frame;
	bool enabled;			/* on signals that were found legal */
	bool suspended;
	bool warned;
	int logged;			/* the error that keeps the panel dark */
};

void kyo_supervisor_init(struct kyo_supervisor *s, struct device *dev, struct kyo_power *power,
			 struct kyo_health *health, struct kyo_host *host);
void kyo_supervisor_set_host(struct kyo_supervisor *s, struct kyo_host *host);
void kyo_supervisor_enable(struct kyo_supervisor *s);
void kyo_supervisor_disable(struct kyo_supervisor *s);
void kyo_supervisor_idle(struct kyo_supervisor *s);
void kyo_supervisor_suspend(struct kyo_supervisor *s);
void kyo_supervisor_resume(struct kyo_supervisor *s);
void kyo_supervisor_forget(struct kyo_supervisor *s);
void kyo_supervisor_show(struct kyo_supervisor *s, struct seq_file *file);

/* These may be called from any context. */
void kyo_supervisor_retry(struct kyo_supervisor *s);
void kyo_supervisor_host_failed(struct kyo_supervisor *s);

static inline bool kyo_supervisor_awaits_restart(const struct kyo_supervisor *s)
{
	return atomic_read(&s->restart_due);
}

#endif
