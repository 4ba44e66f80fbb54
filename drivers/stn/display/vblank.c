// SPDX-License-Identifier: GPL-2.0-only
/*
 * A frame has the time of the port's interrupt. A timer reports it, since one DRM
 * device's locks cannot be taken under another's. The same timer makes the second
 * field of a carrier with M, and paces applications while the port sends nothing.
 * It runs only while somebody waits for frames.
 */

#include <drm/drm_vblank.h>

#include "include/compat.h"
#include "vblank.h"

static void kyo_vblank_arm(struct kyo_vblank *v, ktime_t due)
{
	v->due = due;
	hrtimer_start(&v->timer, due, HRTIMER_MODE_ABS);
}

/* For the port's next field, or else for a frame of our own if the port's is very late. */
static void kyo_vblank_arm_next(struct kyo_vblank *v)
{
	u32 ns = v->fields ? v->field_ns : v->field_ns / 4 * 7;

	kyo_vblank_arm(v, ktime_add_ns(v->last.time, ns));
}

static enum hrtimer_restart kyo_vblank_report(struct hrtimer *timer)
{
	struct kyo_vblank *v = container_of(timer, struct kyo_vblank, timer);
	unsigned long flags;
	bool report;

	spin_lock_irqsave(&v->lock, flags);
	/* If it is queued again, the port's frame came while this waited for the lock. */
	report = v->on && !hrtimer_is_queued(timer);
	if (report) {
		v->last = (struct kyo_beat) { v->last.count + 1, v->due };
		if (v->fields) {
			v->fields--;
			kyo_vblank_arm_next(v);
		} else {
			kyo_vblank_arm(v, ktime_add_ns(ktime_get(), v->mode_ns));
		}
	}
	spin_unlock_irqrestore(&v->lock, flags);

	if (report)
		drm_crtc_handle_vblank(v->crtc);

	return HRTIMER_NORESTART;
}

/* From the port's frame interrupt. */
void kyo_vblank_frame(struct kyo_vblank *v, u32 frame_ns, u32 fields)
{
	spin_lock(&v->lock);
	v->field_ns = frame_ns / fields ?: v->mode_ns;
	if (v->on) {
		v->fields = fields;
		kyo_vblank_arm(v, ktime_get());
	} else {
		v->last = (struct kyo_beat) { v->last.count + v->fields + 1, ktime_get() };
		v->fields = fields - 1;
	}
	spin_unlock(&v->lock);
}

/* DRM's .enable_vblank. It first counts the frames for which the port has sent nothing. */
void kyo_vblank_enable(struct kyo_vblank *v)
{
	unsigned long flags;
	s64 silent_ns;
	u64 missed;

	spin_lock_irqsave(&v->lock, flags);
	silent_ns = ktime_sub(ktime_get(), v->last.time) - v->field_ns / 4 * 3;
	missed = silent_ns > 0 ? div_u64(silent_ns, v->field_ns) : 0;
	if (missed) {
		v->last.count += missed;
		v->last.time = ktime_add_ns(v->last.time, missed * v->field_ns);
		v->fields = 0;
	}
	v->on = true;
	kyo_vblank_arm_next(v);
	spin_unlock_irqrestore(&v->lock, flags);
}

/* DRM's .disable_vblank. The timer ends by itself. */
void kyo_vblank_disable(struct kyo_vblank *v)
{
	unsigned long flags;

	spin_lock_irqsave(&v->lock, flags);
	v->on = false;
	spin_unlock_irqrestore(&v->lock, flags);
}

struct kyo_beat kyo_vblank_last(struct kyo_vblank *v)
{
	struct kyo_beat last;
	unsigned long flags;

	spin_lock_irqsave(&v->lock, flags);
	last = v->last;
	spin_unlock_irqrestore(&v->lock, flags);

	return last;
}

void kyo_vblank_start(struct kyo_vblank *v)
{
	spin_lock_irq(&v->lock);
	v->fields = 0;
	v->field_ns = v->mode_ns;
	v->last.time = ktime_get();
	spin_unlock_irq(&v->lock);
	drm_crtc_vblank_on(v->crtc);
}

void kyo_vblank_stop(struct kyo_vblank *v)
{
	drm_crtc_vblank_off(v->crtc);
	hrtimer_cancel(&v->timer);
}

int kyo_vblank_init(struct kyo_vblank *v, struct drm_crtc *crtc, const struct kyo_timing *timing)
{
	v->crtc = crtc;
	v->mode_ns = div_u64(kyo_htotal(timing) * kyo_vtotal(timing) * NSEC_PER_SEC,
			     timing->clock_hz);
	spin_lock_init(&v->lock);
	hrtimer_setup(&v->timer, kyo_vblank_report, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	crtc->dev->max_vblank_count = U32_MAX;
	crtc->dev->vblank_disable_immediate = true;

	return drm_vblank_init(crtc->dev, 1);
}
