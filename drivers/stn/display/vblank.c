// SPDX-License-Identifier: GPL-2.0-only
/*
 * The vblanks of our own CRTC, which pace applications. There is one for each field, which is
 * one scan of the panel. A carrier frame holds one field, or two if the panel has an M lane.
 *
 * A vblank takes its timestamp from the SoC's vblank interrupt, but an hrtimer reports it to
 * DRM, because one DRM device's vblank locks cannot be taken under another's. The same timer
 * reports the second field, and makes up vblanks while the port sends nothing. It runs only
 * while DRM has vblanks enabled.
 */

#include <drm/drm_vblank.h>

#include "include/compat.h"
#include "vblank.h"

static void kyo_vblank_arm(struct kyo_vblank *v, ktime_t due)
{
	lockdep_assert_held(&v->lock);

	v->due = due;
	hrtimer_start(&v->timer, due, HRTIMER_MODE_ABS);
}

/*
 * Arms the timer for the next field of the carrier's frame. After the last field, the SoC's
 * interrupt is due next, and the timer makes up a vblank only if that is 3/4 of a field late.
 */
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
	/* If the timer is queued again, the SoC's interrupt came while this waited for the lock. */
	report = v->on && !hrtimer_is_queued(timer);
	if (report) {
		v->last.count++;
		v->last.time = v->due;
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

/* The SoC's vblank interrupt calls this. @frame_ns is 0 if the carrier has not been measured. */
void kyo_vblank_frame(struct kyo_vblank *v, u32 frame_ns, u32 fields)
{
	spin_lock(&v->lock);
	v->field_ns = frame_ns / fields;
	if (!v->field_ns)
		v->field_ns = v->mode_ns;
	if (v->on) {
		v->fields = fields;
		kyo_vblank_arm(v, ktime_get());
	} else {
		v->last.count += v->fields + 1;
		v->last.time = ktime_get();
		v->fields = fields - 1;
	}
	spin_unlock(&v->lock);
}

/* Implements .enable_vblank. It first counts the fields during which the port sent nothing. */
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

/* Implements .disable_vblank. The timer is not cancelled: it expires, and is not armed again. */
void kyo_vblank_disable(struct kyo_vblank *v)
{
	unsigned long flags;

	spin_lock_irqsave(&v->lock, flags);
	v->on = false;
	spin_unlock_irqrestore(&v->lock, flags);
}

struct kyo_vblank_stamp kyo_vblank_last(struct kyo_vblank *v)
{
	struct kyo_vblank_stamp last;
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
