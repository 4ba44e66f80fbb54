// SPDX-License-Identifier: GPL-2.0-only
/*
 * The frame interrupts give the rate, on every controller. A periodic task can
 * make late interrupts evenly spaced, so only those count that a timer has shown
 * to be punctual. The clock framework, where it has that clock, gives the last
 * digits and tells a fractional divider.
 */

#include <linux/clk.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/sort.h>

#include <drm/drm_vblank.h>

#include "meter.h"

/* So many punctual periods will do if they are even, and so many if they are not. */
#define KYO_FEW_PERIODS		7
#define KYO_MANY_PERIODS	31
#define KYO_EVEN_PER_MILLE	5
/* Over so many frames, the lateness of the first and the last no longer matters. */
#define KYO_MOST_FRAMES		128
#define KYO_POLL_NS		NSEC_PER_MSEC
#define KYO_FRAME_TIMEOUT_MS	250
/* A rate that is this near to the mode's differs only by the measuring. */
#define KYO_EXACT_PER_MILLE	2

struct kyo_meter {
	struct completion frame;

	/* The tap's lock guards the rest. */
	ktime_t polled;		/* the timer's last run */
	ktime_t clear;		/* its last that was on time and found nothing pending */
	ktime_t first, last;	/* frame interrupts */
	bool punctual;		/* the last of those */
	unsigned int frames, count;
	u32 periods[KYO_MANY_PERIODS];
};

static ktime_t kyo_meter_poll(void *context, ktime_t now, bool pending)
{
	struct kyo_meter *m = context;

	if (!pending && now - m->polled < 3 * KYO_POLL_NS / 2 + hrtimer_resolution)
		m->clear = now;
	m->polled = now;

	return now + KYO_POLL_NS;
}

static ktime_t kyo_meter_stamp(void *context, ktime_t now)
{
	struct kyo_meter *m = context;
	bool punctual = now - m->clear < 3 * KYO_POLL_NS / 2 + hrtimer_resolution;

	if (punctual && m->punctual && m->count < KYO_MANY_PERIODS)
		m->periods[m->count++] = clamp_t(s64, now - m->last, 1, U32_MAX);
	if (!m->frames++)
		m->first = now;
	m->last = now;
	m->punctual = punctual;
	complete(&m->frame);

	/* The timer goes on, from now on this CPU. */
	return m->polled + KYO_POLL_NS;
}

static const struct kyo_tap_ops kyo_meter_ops = {
	.frame = kyo_meter_stamp,
	.timer = kyo_meter_poll,
};

static int kyo_meter_compare(const void *a, const void *b)
{
	return (*(const u32 *)a > *(const u32 *)b) - (*(const u32 *)a < *(const u32 *)b);
}

/* The frame time, or 0 if it takes more frames to tell. */
static u32 kyo_meter_result(struct kyo_meter *m)
{
	unsigned int quarter = m->count / 4, i;
	u64 sum = 0;

	sort(m->periods, m->count, sizeof(*m->periods), kyo_meter_compare, NULL);
	if (m->count >= KYO_FEW_PERIODS &&
	    kyo_near(m->periods[quarter], m->periods[m->count - 1 - quarter], KYO_EVEN_PER_MILLE))
		return m->periods[m->count / 2];

	if (m->count == KYO_MANY_PERIODS) {
		for (i = 0; i < m->count; i++)
			sum += m->periods[i];
		return div_u64(sum, m->count);
	}

	return m->frames > KYO_MOST_FRAMES ? div_u64(m->last - m->first, m->frames - 1) : 0;
}

static int kyo_meter_frames(struct kyo_tap *tap, struct drm_crtc *crtc, u32 *frame_ns)
{
	struct kyo_meter m = { .polled = ktime_get() }, copy;
	int ret;

	init_completion(&m.frame);
	ret = kyo_tap_start(tap, crtc, &kyo_meter_ops, &m, m.polled + KYO_POLL_NS);
	if (ret)
		return ret;

	*frame_ns = 0;
	while (!*frame_ns &&
	       wait_for_completion_timeout(&m.frame, msecs_to_jiffies(KYO_FRAME_TIMEOUT_MS))) {
		raw_spin_lock_irq(&tap->lock);
		copy = m;
		raw_spin_unlock_irq(&tap->lock);
		*frame_ns = kyo_meter_result(&copy);
	}
	kyo_tap_stop(tap);

	return *frame_ns ? 0 : -ETIMEDOUT;
}

/* Assumption: a clock that is not a whole part of a faster parent has a fractional divider. */
static void kyo_meter_adopt(struct clk *clk, struct kyo_clock *clock)
{
	u32 parent_hz = min_t(u64, clk_get_rate(clk_get_parent(clk)), U32_MAX);
	u32 hz = clk_get_rate(clk);
	u32 divisor = DIV_ROUND_CLOSEST(parent_hz, hz);

	clock->hz = hz;
	/* The framework rounds a rate to whole Hz, up or down. */
	if (parent_hz > hz && parent_hz / divisor != hz && DIV_ROUND_UP(parent_hz, divisor) != hz)
		clock->tick_hz = parent_hz;
}

static void kyo_meter_ask_framework(struct device *dev, u32 asked_hz, struct kyo_reading *reading)
{
	struct device_node *controller = of_graph_get_remote_node(dev->of_node, 0, -1);
	u32 measured_hz = reading->clock.hz;
	struct clk *clk;
	int i;

	for (i = 0; controller && !IS_ERR(clk = of_clk_get(controller, i)); i++) {
		u32 hz = min_t(u64, clk_get_rate(clk), U32_MAX);

		reading->obeyed |= kyo_near(hz, asked_hz, KYO_EXACT_PER_MILLE);
		if (hz && kyo_same_rate(hz, measured_hz))
			kyo_meter_adopt(clk, &reading->clock);
		clk_put(clk);
	}
	of_node_put(controller);
}

/* A controller without a frame interrupt is taken at its word. */
int kyo_meter_read(struct kyo_tap *tap, const struct kyo_host *host, struct kyo_reading *reading)
{
	u64 pixel_ns = kyo_htotal(&host->timing) * kyo_vtotal(&host->timing) * NSEC_PER_SEC;
	u32 asked_hz = host->timing.clock_hz;

	*reading = (struct kyo_reading) { .clock.hz = asked_hz };
	if (drm_dev_has_vblank(host->crtc->dev)) {
		int ret = kyo_meter_frames(tap, host->crtc, &reading->frame_ns);
		u32 hz;

		if (ret)
			return ret;

		hz = clamp_t(u64, div64_u64(pixel_ns, reading->frame_ns), 1, U32_MAX);
		if (!kyo_near(hz, asked_hz, KYO_EXACT_PER_MILLE))
			reading->clock.hz = hz;
	}
	kyo_meter_ask_framework(host->dev, asked_hz, reading);

	return 0;
}
