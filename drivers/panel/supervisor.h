/* SPDX-License-Identifier: GPL-2.0-only */
/* Measures and judges the signals, lights the panel, and brings it back after a fault. */

#ifndef KYO_PANEL_SUPERVISOR_H
#define KYO_PANEL_SUPERVISOR_H

#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/wait.h>

#include "core/cadence.h"
#include "include/panel.h"
#include "power.h"

/* A tap on a CRTC's frame interrupt, with a timer that no task can hold up. */

struct drm_crtc;

/*
 * Both run under the tap's raw spinlock, also on PREEMPT_RT. They return when the
 * timer is due next, or 0 to leave it off.
 */
struct kyo_tap_ops {
	ktime_t (*frame)(void *context, ktime_t now);
	/* @pending: a frame interrupt waits for its thread, or is being handled. */
	ktime_t (*timer)(void *context, ktime_t now, bool pending);
};

struct kyo_tap {
	struct wait_queue_entry entry;
	struct hrtimer timer;
	struct drm_crtc *crtc;		/* NULL while stopped */
	/* That of the frame interrupt, with a reference; NULL if it has none. Only it writes. */
	struct task_struct *thread;

	/* Guards the rest, and what the callbacks work on. */
	raw_spinlock_t lock;
	const struct kyo_tap_ops *ops;	/* NULL while stopped */
	void *context;
};

/* The caller makes one of these calls at a time. */
void kyo_tap_init(struct kyo_tap *tap);
int kyo_tap_start(struct kyo_tap *tap, struct drm_crtc *crtc, const struct kyo_tap_ops *ops,
		  void *context, ktime_t due);
void kyo_tap_stop(struct kyo_tap *tap);
void kyo_tap_release(struct kyo_tap *tap);

/* Measures a controller's real pixel clock. */

int kyo_meter_read(struct kyo_tap *tap, const struct kyo_host *host, struct kyo_reading *reading);

/* Raises an alarm when the controller's frames stop, or come too fast or too slowly. */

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
