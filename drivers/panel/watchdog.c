// SPDX-License-Identifier: GPL-2.0-only
/*
 * Signals change without a word: an unbind, a hung DMA, a shared PLL, a commit
 * that was only a test. Whatever the cause, it shows in the frame interrupts,
 * which core/cadence.h judges. While a task holds their thread up, the raster's
 * position stands in for them, if the controller reports it.
 */

#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "watchdog.h"

/* A position counts whole lines, and vc4's is that of a FIFO ahead of the raster. */
#define KYO_POSITION_ERROR_LINES	4

static void kyo_watchdog_judge(struct kyo_watchdog *w, enum kyo_frames_fault fault)
{
	if (fault == KYO_FRAMES_GOOD || !w->alarm(w, fault))
		return;

	w->fault = fault;
	w->fault_period = w->cadence.period;
	kthread_queue_work(w->worker, &w->log_work);
}

static ktime_t kyo_watchdog_frame(void *context, ktime_t now)
{
	struct kyo_watchdog *w = context;

	w->sight = KYO_SIGHT_PENDING;
	kyo_watchdog_judge(w, kyo_cadence_frame(&w->cadence, now));

	return w->cadence.due;
}

static ktime_t kyo_watchdog_check(void *context, ktime_t now, bool pending)
{
	struct kyo_watchdog *w = context;
	enum kyo_sight sight = pending ? w->sight : KYO_SIGHT_NOTHING;
	enum kyo_frames_fault fault;

	w->sight = KYO_SIGHT_PENDING;
	if (pending && kyo_cadence_overdue(&w->cadence) &&
	    w->crtc->helper_private->get_scanout_position)
		kthread_queue_work(w->worker, &w->position_work);

	fault = kyo_cadence_check(&w->cadence, now, sight);
	kyo_watchdog_judge(w, fault);

	return fault == KYO_FRAMES_STOPPED ? 0 : w->cadence.due;
}

static const struct kyo_tap_ops kyo_watchdog_ops = {
	.frame = kyo_watchdog_frame,
	.timer = kyo_watchdog_check,
};

/* Compares @line with the last position, if that is of this wait and under a frame old. */
static void kyo_watchdog_add_position(struct kyo_watchdog *w, int line, u32 lines, ktime_t now)
{
	u32 least_ns = w->cadence.frame.least_ns;

	if (w->line_time > w->cadence.last && now - w->line_time < least_ns) {
		u32 most = div_u64((now - w->line_time) * lines, least_ns);
		u32 moved = (line - w->line + lines) % lines;
		bool right = moved > most / 2 && moved <= most + KYO_POSITION_ERROR_LINES;

		w->sight = right ? KYO_SIGHT_MOVING : KYO_SIGHT_NOTHING;
	}
	w->line = line;
	w->line_time = now;
}

static void kyo_watchdog_position_work(struct kthread_work *work)
{
	struct kyo_watchdog *w = container_of(work, struct kyo_watchdog, position_work);
	const struct drm_display_mode *mode;
	struct drm_crtc *crtc = w->crtc;
	int line, pixel;

	mode = &crtc->dev->vblank[drm_crtc_index(crtc)].hwmode;
	if (!mode->crtc_hdisplay || !mode->crtc_vtotal)
		return;

	/* In the blanking, vc4 reports a constant. */
	if (!crtc->helper_private->get_scanout_position(crtc, false, &line, &pixel, NULL, NULL,
							mode) || line <= 0)
		return;

	raw_spin_lock_irq(&w->tap->lock);
	kyo_watchdog_add_position(w, line, mode->crtc_vtotal, ktime_get());
	raw_spin_unlock_irq(&w->tap->lock);
}

/* The thread has taken the panel down first: a serial console needs milliseconds for a line. */
static void kyo_watchdog_log_work(struct kthread_work *work)
{
	struct kyo_watchdog *w = container_of(work, struct kyo_watchdog, log_work);

	if (w->fault == KYO_FRAMES_STOPPED)
		dev_err_ratelimited(w->dev, "the controller's frames have stopped: off until it has been restarted\n");
	else if (w->fault == KYO_FRAMES_FAST)
		dev_err_ratelimited(w->dev, "the controller's frames come too fast, every %u ns, allowed: at least %u; off until they are judged anew\n",
				    w->fault_period, w->cadence.frame.least_ns);
	else
		dev_info_ratelimited(w->dev, "the controller's frames have slowed from every %u ns to every %u; judging them anew\n",
				     w->cadence.frame.ns, w->fault_period);
}

void kyo_watchdog_init(struct kyo_watchdog *w, struct device *dev, struct kyo_tap *tap,
		       struct kthread_worker *worker, kyo_alarm_fn *alarm)
{
	w->dev = dev;
	w->tap = tap;
	w->worker = worker;
	w->alarm = alarm;
	kthread_init_work(&w->position_work, kyo_watchdog_position_work);
	kthread_init_work(&w->log_work, kyo_watchdog_log_work);
}

/* A controller without a frame interrupt cannot be watched, and is taken at its word. */
int kyo_watchdog_start(struct kyo_watchdog *w, struct drm_crtc *crtc,
		       const struct kyo_frame_time *frame)
{
	if (!frame->ns)
		return 0;

	w->crtc = crtc;
	w->sight = KYO_SIGHT_PENDING;
	kyo_cadence_start(&w->cadence, frame, ktime_get());

	return kyo_tap_start(w->tap, crtc, &kyo_watchdog_ops, w, w->cadence.due);
}

void kyo_watchdog_stop(struct kyo_watchdog *w)
{
	kyo_tap_stop(w->tap);
	kthread_flush_work(&w->position_work);
	kthread_flush_work(&w->log_work);
}
