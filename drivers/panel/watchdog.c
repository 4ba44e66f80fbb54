// SPDX-License-Identifier: GPL-2.0-only
/*
 * Controllers stop without a word: an unbind, a lost clock, a hung DMA. DISP
 * without signals ruins an STN, so its frames are counted while it is lit.
 */

#include <drm/drm_vblank.h>

#include "watchdog.h"

/* Looks, and not time: one long spell with interrupts off is no stop. */
#define KYO_MISSED_FRAMES	3

static enum hrtimer_restart kyo_watchdog_look(struct hrtimer *timer)
{
	struct kyo_watchdog *w = container_of(timer, struct kyo_watchdog, timer);
	u64 frame = drm_crtc_vblank_count(w->crtc);

	if (frame != w->frame) {
		if (w->missed == KYO_MISSED_FRAMES)
			queue_work(system_freezable_wq, &w->resume_work);
		w->missed = 0;
	} else if (w->missed >= KYO_MISSED_FRAMES - 1) {
		/* At each look, in case a resume that was under way has lifted it. */
		kyo_power_cut(w->power, KYO_VETO_NO_FRAMES);
		if (w->missed < KYO_MISSED_FRAMES)
			dev_err_ratelimited(w->dev, "the controller's frames have stopped: off until they return\n");
		w->missed = KYO_MISSED_FRAMES;
	} else {
		w->missed++;
	}
	w->frame = frame;
	hrtimer_set_expires(timer, ktime_add_ns(ktime_get(), w->frame_ns));

	return HRTIMER_RESTART;
}

static void kyo_watchdog_resume(struct work_struct *work)
{
	struct kyo_watchdog *w = container_of(work, struct kyo_watchdog, resume_work);

	kyo_power_lift(w->power, KYO_VETO_NO_FRAMES);
}

void kyo_watchdog_init(struct kyo_watchdog *w, struct device *dev, struct kyo_power *power)
{
	w->dev = dev;
	w->power = power;
	hrtimer_setup(&w->timer, kyo_watchdog_look, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	INIT_WORK(&w->resume_work, kyo_watchdog_resume);
}

/* A @frame_ns of 0 stands for a controller with no frame interrupt to count. */
int kyo_watchdog_start(struct kyo_watchdog *w, struct drm_crtc *crtc, u64 frame_ns)
{
	int ret;

	kyo_watchdog_stop(w);
	if (!frame_ns)
		return 0;

	ret = drm_crtc_vblank_get(crtc);
	if (ret)
		return ret;

	w->crtc = crtc;
	w->frame_ns = frame_ns;
	w->missed = 0;
	w->frame = drm_crtc_vblank_count(crtc);
	hrtimer_start(&w->timer, frame_ns, HRTIMER_MODE_REL);

	return 0;
}

void kyo_watchdog_stop(struct kyo_watchdog *w)
{
	if (!w->crtc)
		return;

	hrtimer_cancel(&w->timer);
	cancel_work_sync(&w->resume_work);
	drm_crtc_vblank_put(w->crtc);
	w->crtc = NULL;
}
