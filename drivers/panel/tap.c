// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM wakes a CRTC's wait queue from its frame interrupt, so an entry there sees
 * every frame. DRM's own counts and timestamps will not do: they assume the
 * mode's clock.
 */

#include <linux/sched/task.h>

#include <drm/drm_vblank.h>

#include "include/compat.h"
#include "tap.h"

/* Pinned to the frame interrupt's CPU: disabled interrupts then hold up the timer as well. */
#define KYO_TIMER_MODE	HRTIMER_MODE_ABS_PINNED_HARD

static void kyo_tap_arm(struct kyo_tap *tap, ktime_t due)
{
	if (due)
		hrtimer_start(&tap->timer, due, KYO_TIMER_MODE);
}

static enum hrtimer_restart kyo_tap_timer(struct hrtimer *timer)
{
	struct kyo_tap *tap = container_of(timer, struct kyo_tap, timer);
	unsigned long flags;
	ktime_t due = 0;

	raw_spin_lock_irqsave(&tap->lock, flags);
	/* If the timer is queued again, a frame came while this waited for the lock. */
	if (tap->ops && !hrtimer_is_queued(timer)) {
		/* An interrupt's thread sleeps interruptibly only while it has nothing to do. */
		bool pending = tap->thread && READ_ONCE(tap->thread->__state) != TASK_INTERRUPTIBLE;

		due = tap->ops->timer(tap->context, ktime_get(), pending);
		hrtimer_set_expires(timer, due);
	}
	raw_spin_unlock_irqrestore(&tap->lock, flags);

	return due ? HRTIMER_RESTART : HRTIMER_NORESTART;
}

static void kyo_tap_set_thread(struct kyo_tap *tap, struct task_struct *thread)
{
	unsigned long flags;

	if (thread == tap->thread)
		return;

	if (thread)
		get_task_struct(thread);
	raw_spin_lock_irqsave(&tap->lock, flags);
	swap(tap->thread, thread);
	raw_spin_unlock_irqrestore(&tap->lock, flags);
	if (thread)
		put_task_struct(thread);
}

static int kyo_tap_frame(struct wait_queue_entry *entry, unsigned int mode, int sync, void *key)
{
	struct kyo_tap *tap = container_of(entry, struct kyo_tap, entry);
	struct drm_crtc *crtc = tap->crtc;
	unsigned long flags;

	/* drm_crtc_vblank_off() wakes the queue too, though no frame has passed. */
	if (!READ_ONCE(crtc->dev->vblank[drm_crtc_index(crtc)].enabled))
		return 0;

	kyo_tap_set_thread(tap, in_task() ? current : NULL);
	raw_spin_lock_irqsave(&tap->lock, flags);
	if (tap->ops)
		kyo_tap_arm(tap, tap->ops->frame(tap->context, ktime_get()));
	raw_spin_unlock_irqrestore(&tap->lock, flags);

	return 0;
}

void kyo_tap_init(struct kyo_tap *tap)
{
	raw_spin_lock_init(&tap->lock);
	init_waitqueue_func_entry(&tap->entry, kyo_tap_frame);
	hrtimer_setup(&tap->timer, kyo_tap_timer, CLOCK_MONOTONIC, KYO_TIMER_MODE);
}

/* The timer is first due at @due. */
int kyo_tap_start(struct kyo_tap *tap, struct drm_crtc *crtc, const struct kyo_tap_ops *ops,
		  void *context, ktime_t due)
{
	int ret = drm_crtc_vblank_get(crtc);

	if (ret)
		return ret;

	tap->crtc = crtc;
	add_wait_queue(drm_crtc_vblank_waitqueue(crtc), &tap->entry);

	raw_spin_lock_irq(&tap->lock);
	tap->ops = ops;
	tap->context = context;
	kyo_tap_arm(tap, due);
	raw_spin_unlock_irq(&tap->lock);

	return 0;
}

/* No callback runs after this. */
void kyo_tap_stop(struct kyo_tap *tap)
{
	if (!tap->crtc)
		return;

	raw_spin_lock_irq(&tap->lock);
	tap->ops = NULL;
	raw_spin_unlock_irq(&tap->lock);
	hrtimer_cancel(&tap->timer);
	remove_wait_queue(drm_crtc_vblank_waitqueue(tap->crtc), &tap->entry);
	drm_crtc_vblank_put(tap->crtc);
	tap->crtc = NULL;
}

/* Also forgets the interrupt's thread, which is otherwise known from one start to the next. */
void kyo_tap_release(struct kyo_tap *tap)
{
	kyo_tap_stop(tap);
	kyo_tap_set_thread(tap, NULL);
}
