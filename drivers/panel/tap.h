/* SPDX-License-Identifier: GPL-2.0-only */
/* A tap on a CRTC's frame interrupt, with a timer that no task can hold up. */

#ifndef KYO_PANEL_TAP_H
#define KYO_PANEL_TAP_H

#include <linux/hrtimer.h>
#include <linux/wait.h>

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

#endif
