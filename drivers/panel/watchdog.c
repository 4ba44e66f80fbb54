// SPDX-License-Identifier: GPL-2.0-only
/*
 * Signals change without a word: an unbind, a hung DMA, a shared PLL, a commit
 * that was only a test. Whatever the cause, it shows in the frame interrupts.
 */

#include <drm/drm_vblank.h>

#include "watchdog.h"

/*
 * A frame is looked for after 9, 10 and 11 quarters of its time. Looks, and not one
 * deadline: after a spell with interrupts off, the timer may come before the frame's.
 * So a look that is itself late counts for less.
 */
#define KYO_FIRST_LOOK	9
#define KYO_ON_TIME	4
#define KYO_LATE	1
#define KYO_CERTAIN	(3 * KYO_ON_TIME)

/* Pinned to the CPU of the frame interrupt: what holds that up holds up the timer too. */
static void kyo_watchdog_arm(struct kyo_watchdog *w, unsigned int quarters)
{
	hrtimer_start(&w->timer, (u64)quarters * (w->feed->frame.ns / 4), HRTIMER_MODE_REL_PINNED);
}

static enum hrtimer_restart kyo_watchdog_look(struct hrtimer *timer)
{
	struct kyo_watchdog *w = container_of(timer, struct kyo_watchdog, timer);
	s64 late_ns = ktime_sub(ktime_get(), hrtimer_get_expires(timer));
	unsigned long flags;
	bool cut = false;

	spin_lock_irqsave(&w->lock, flags);
	/* If it is queued again, a frame came while this waited for the lock. */
	if (w->feed && !w->paused && !hrtimer_is_queued(timer)) {
		w->doubt += late_ns > hrtimer_resolution + w->feed->frame.ns / 8 ? KYO_LATE :
										   KYO_ON_TIME;
		if (w->doubt < KYO_CERTAIN)
			kyo_watchdog_arm(w, 1);
		else
			cut = kyo_power_cut(w->power, KYO_VETO_SIGNALS);
	}
	spin_unlock_irqrestore(&w->lock, flags);

	if (cut)
		dev_err_ratelimited(w->dev, "the controller's frames have stopped: off until they return\n");

	return HRTIMER_NORESTART;
}

/* Runs in the frame interrupt. */
static int kyo_watchdog_frame(struct wait_queue_entry *entry, unsigned int mode, int sync,
			      void *key)
{
	struct kyo_watchdog *w = container_of(entry, struct kyo_watchdog, entry);
	enum kyo_pace pace = KYO_PACE_LEGAL;
	ktime_t now = ktime_get();
	bool cut = false;

	spin_lock(&w->lock);
	if (w->feed && !w->paused) {
		if (w->last)
			pace = kyo_cadence_add(&w->cadence, min_t(u64, now - w->last, U32_MAX));
		if (pace == KYO_PACE_FAST)
			cut = kyo_power_cut(w->power, KYO_VETO_SIGNALS);
		if (pace != KYO_PACE_LEGAL || w->doubt >= KYO_CERTAIN)
			w->feed->changed(w->feed);
		w->last = now;
		w->doubt = 0;
		kyo_watchdog_arm(w, KYO_FIRST_LOOK);
	}
	spin_unlock(&w->lock);

	if (cut)
		dev_err_ratelimited(w->dev, "the controller's frames come too fast, every %u ns, allowed: at least %u; off until they are judged anew\n",
				    w->cadence.last_ns, w->cadence.least_ns);
	else if (pace == KYO_PACE_SLOW && w->cadence.even == KYO_SLOW_FRAMES)
		dev_info_ratelimited(w->dev, "the controller's frames have slowed from every %u ns to every %u; judging them anew\n",
				     w->cadence.frame_ns, w->cadence.last_ns);

	return 0;
}

void kyo_watchdog_init(struct kyo_watchdog *w, struct device *dev, struct kyo_power *power)
{
	w->dev = dev;
	w->power = power;
	spin_lock_init(&w->lock);
	init_waitqueue_func_entry(&w->entry, kyo_watchdog_frame);
	hrtimer_setup(&w->timer, kyo_watchdog_look, CLOCK_MONOTONIC, HRTIMER_MODE_REL_PINNED);
}

static void kyo_watchdog_begin(struct kyo_watchdog *w)
{
	w->last = 0;
	kyo_cadence_init(&w->cadence, &w->feed->frame);
	kyo_watchdog_arm(w, KYO_FIRST_LOOK);
}

/* For a suspend, which takes the panel down and the interrupts away. */
void kyo_watchdog_pause(struct kyo_watchdog *w, bool paused)
{
	spin_lock_irq(&w->lock);
	w->paused = paused;
	if (w->feed && !paused)
		kyo_watchdog_begin(w);
	spin_unlock_irq(&w->lock);
}

/* A controller without a frame interrupt cannot be watched, and is taken at its word. */
int kyo_watchdog_start(struct kyo_watchdog *w, struct kyo_feed *feed)
{
	int ret;

	if (!feed->frame.ns)
		return 0;

	ret = drm_crtc_vblank_get(feed->crtc);
	if (ret)
		return ret;

	spin_lock_irq(&w->lock);
	w->feed = feed;
	w->doubt = 0;
	kyo_watchdog_begin(w);
	spin_unlock_irq(&w->lock);
	add_wait_queue(drm_crtc_vblank_waitqueue(feed->crtc), &w->entry);

	return 0;
}

void kyo_watchdog_stop(struct kyo_watchdog *w)
{
	struct kyo_feed *feed = w->feed;

	if (!feed)
		return;

	spin_lock_irq(&w->lock);
	w->feed = NULL;
	spin_unlock_irq(&w->lock);
	hrtimer_cancel(&w->timer);
	remove_wait_queue(drm_crtc_vblank_waitqueue(feed->crtc), &w->entry);
	drm_crtc_vblank_put(feed->crtc);
}
