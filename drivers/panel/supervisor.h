/* SPDX-License-Identifier: GPL-2.0-only */
/* Decides whether the signals allow the panel to be on, and brings it back after a fault. */

#ifndef KYO_PANEL_SUPERVISOR_H
#define KYO_PANEL_SUPERVISOR_H

#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/wait.h>

#include "core/cadence.h"
#include "include/panel.h"
#include "power.h"

struct drm_crtc;
struct kyo_tap_ops;

/* A listener on a CRTC's vblank interrupt, with a hard timer on the same CPU. */
struct kyo_tap {
	struct wait_queue_entry entry;
	struct hrtimer timer;
	struct drm_crtc *crtc;		/* NULL while the tap is stopped */

	/* Protects the fields below, and the state of the meter or watchdog that uses the tap. */
	raw_spinlock_t lock;
	/* The vblank handler's thread, with a reference. NULL if it runs in a hard interrupt. */
	struct task_struct *thread;
	const struct kyo_tap_ops *ops;	/* NULL while the tap is stopped */
	void *context;
};

struct kyo_watchdog {
	/* These run on the power order's real-time thread. */
	struct kthread_work position_work;
	struct kthread_work log_work;

	/* The tap's lock protects the fields below. */
	struct kyo_cadence cadence;
	enum kyo_sight sight;	/* what the scanout position has shown since the last check */
	int line;		/* the last scanout position, which was read at @line_time */
	ktime_t line_time;
	enum kyo_frames_fault fault;
	u32 fault_period;
};

struct kyo_supervisor {
	struct device *dev;
	struct kyo_power *power;
	struct kyo_health *health;
	struct delayed_work restart_work;

	/* A fault may be reported from any context, so these fields change without the lock. */
	bool wanted;			/* a client wants a picture */
	bool stale;			/* @reading is out of date */
	atomic_t restart_due;		/* whoever sets it may write @backoff_ms */
	unsigned int backoff_ms;
	u64 stable_at;			/* in jiffies; a later fault resets the backoff */

	/* Protects the fields below. It is held for the whole of an enable or a disable. */
	struct mutex lock;
	struct kyo_host *host;
	struct kyo_tap tap;
	struct kyo_watchdog watchdog;
	struct drm_crtc *watched;	/* stays set until the watchdog's work has finished */
	struct kyo_timing measured;	/* the timing under which @reading was taken */
	struct kyo_reading reading;
	struct kyo_frame_time frame;
	bool enabled;			/* the signals were found legal */
	bool suspended;
	bool warned;			/* of a slow clock */
	int logged;			/* the last error that was logged */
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
