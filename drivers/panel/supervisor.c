// SPDX-License-Identifier: GPL-2.0-only
/*
 * The supervisor answers one question: may the panel be on, with the signals that it gets now?
 *
 * A drm_panel cannot refuse a commit, but it can stay off. At each enable the supervisor measures
 * the host's real pixel clock, and lets the host propose better signals. It switches the panel on
 * only if the signals are legal, and then watches them until the next disable.
 *
 * Every fault, at the enable or later, has the same remedy. After a backoff the host restarts its
 * CRTC with a modeset, which leads to a new enable.
 *
 * The file has four sections. The tap listens to the vblank interrupt. The meter uses it before the
 * panel goes on, and the watchdog afterwards. The last section decides.
 */

#include <linux/clk.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/sched/task.h>
#include <linux/sort.h>

#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "include/compat.h"
#include "supervisor.h"

/*
 * The tap.
 *
 * DRM wakes a CRTC's wait queue from its vblank handler, so an entry on that queue sees every
 * frame. DRM's own vblank counts and timestamps will not do, because they assume that the mode's
 * clock is the real one.
 */

/*
 * The timer is pinned to the vblank interrupt's CPU, so that a period with interrupts disabled
 * delays both of them alike.
 */
#define KYO_TIMER_MODE	HRTIMER_MODE_ABS_PINNED_HARD

/*
 * Both callbacks run under the tap's raw spinlock, also on PREEMPT_RT. They return the time at
 * which the timer should expire next, or 0 to leave it off.
 */
struct kyo_tap_ops {
	ktime_t (*frame)(void *context, ktime_t now);
	/* @pending is true if a vblank interrupt is waiting for its thread, or being handled. */
	ktime_t (*timer)(void *context, ktime_t now, bool pending);
};

static void kyo_tap_arm(struct kyo_tap *tap, ktime_t due)
{
	lockdep_assert_held(&tap->lock);

	if (due)
		hrtimer_start(&tap->timer, due, KYO_TIMER_MODE);
}

static enum hrtimer_restart kyo_tap_timer(struct hrtimer *timer)
{
	struct kyo_tap *tap = container_of(timer, struct kyo_tap, timer);
	unsigned long flags;
	ktime_t due = 0;

	raw_spin_lock_irqsave(&tap->lock, flags);
	/* If the timer is queued again, a vblank came while this function waited for the lock. */
	if (tap->ops && !hrtimer_is_queued(timer)) {
		/* An interrupt thread sleeps interruptibly only while it is idle. */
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

static void kyo_tap_init(struct kyo_tap *tap)
{
	raw_spin_lock_init(&tap->lock);
	init_waitqueue_func_entry(&tap->entry, kyo_tap_frame);
	hrtimer_setup(&tap->timer, kyo_tap_timer, CLOCK_MONOTONIC, KYO_TIMER_MODE);
}

/* Starts to call @ops. The timer first expires at @due. */
static int kyo_tap_start(struct kyo_tap *tap, struct drm_crtc *crtc, const struct kyo_tap_ops *ops,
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

/* No callback of the tap runs after this returns. */
static void kyo_tap_stop(struct kyo_tap *tap)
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

/* Stops the tap, and drops the interrupt thread that it keeps from one start to the next. */
static void kyo_tap_release(struct kyo_tap *tap)
{
	kyo_tap_stop(tap);
	kyo_tap_set_thread(tap, NULL);
}

/*
 * The meter.
 *
 * The periods between vblank interrupts give the pixel clock on every controller. A periodic
 * real-time task can delay interrupts so that they are still evenly spaced, so the meter counts
 * only those that its timer shows to be punctual. If the controller's node has a clock at about
 * that rate, the clock framework gives the exact rate, and shows whether the divider is fractional.
 */

/* The meter needs a few punctual periods if they agree, and many if they do not. */
#define KYO_FEW_PERIODS		7
#define KYO_MANY_PERIODS	31
#define KYO_EVEN_PER_MILLE	5
/* Over this many frames, the latency of the first and last interrupt no longer matters. */
#define KYO_MOST_FRAMES		128
#define KYO_POLL_NS		NSEC_PER_MSEC
#define KYO_FRAME_TIMEOUT_MS	250
/* A measured rate this close to the mode's is taken to be the mode's. */
#define KYO_EXACT_PER_MILLE	2

struct kyo_meter {
	struct completion frame;

	/* The tap's lock protects the fields below. */
	ktime_t polled;		/* the timer's last run */
	ktime_t clear;		/* its last punctual run that found no vblank pending */
	ktime_t first, last;	/* vblank interrupts */
	bool punctual;		/* whether the last of them was */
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
	if (!m->frames)
		m->first = now;
	m->frames++;
	m->last = now;
	m->punctual = punctual;
	complete(&m->frame);

	/* Restarting the timer from here moves it to the interrupt's CPU. */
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

/* Returns the frame time in ns, or 0 if more frames are needed. */
static u32 kyo_meter_result(struct kyo_meter *m)
{
	unsigned int quarter = m->count / 4, half = m->count / 2, i;
	u64 sum = 0;

	sort(m->periods, m->count, sizeof(*m->periods), kyo_meter_compare, NULL);
	if (m->count >= KYO_FEW_PERIODS &&
	    kyo_near(m->periods[quarter], m->periods[m->count - 1 - quarter], KYO_EVEN_PER_MILLE))
		return m->periods[half];

	if (m->count == KYO_MANY_PERIODS) {
		/*
		 * A periodic task cuts the punctual periods into runs, and the first of each run
		 * may be short. That would bias the mean, so trust a majority that agrees.
		 */
		for (i = 0; i + half < m->count; i++)
			if (kyo_near(m->periods[i], m->periods[i + half], KYO_EVEN_PER_MILLE))
				return m->periods[half];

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
	while (!*frame_ns) {
		if (!wait_for_completion_timeout(&m.frame, msecs_to_jiffies(KYO_FRAME_TIMEOUT_MS)))
			break;

		raw_spin_lock_irq(&tap->lock);
		copy = m;
		raw_spin_unlock_irq(&tap->lock);
		*frame_ns = kyo_meter_result(&copy);
	}
	kyo_tap_stop(tap);

	return *frame_ns ? 0 : -ETIMEDOUT;
}

/* Assumption: a clock whose rate does not divide its parent's has a fractional divider. */
static void kyo_meter_use_clk(struct clk *clk, struct kyo_clock *clock)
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
	u32 hz, measured_hz = reading->clock.hz;
	struct clk *clk;
	int i;

	if (!controller)
		return;

	for (i = 0; ; i++) {
		clk = of_clk_get(controller, i);
		if (IS_ERR(clk))
			break;

		hz = min_t(u64, clk_get_rate(clk), U32_MAX);
		reading->obeyed |= kyo_near(hz, asked_hz, KYO_EXACT_PER_MILLE);
		if (hz && kyo_same_rate(hz, measured_hz))
			kyo_meter_use_clk(clk, &reading->clock);
		clk_put(clk);
	}
	of_node_put(controller);
}

/* A controller without a vblank interrupt is assumed to run at the mode's clock. */
static int kyo_meter_read(struct kyo_tap *tap, const struct kyo_host *host,
			  struct kyo_reading *reading)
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

/*
 * The watchdog.
 *
 * Signals can change without the panel being told: through an unbind, a hung DMA, a shared PLL, or
 * a test-only commit. Every such change shows in the vblank interrupts, which core/cadence.c
 * judges. While a real-time task starves the interrupt's thread, the scanout position stands in for
 * the interrupts, if the controller reports it.
 */

/* A scanout position counts whole lines, and vc4's is that of a FIFO ahead of the raster. */
#define KYO_POSITION_ERROR_LINES	4

static struct kyo_supervisor *to_supervisor(struct kyo_watchdog *w)
{
	return container_of(w, struct kyo_supervisor, watchdog);
}

static void kyo_watchdog_judge(struct kyo_watchdog *w, enum kyo_frames_fault fault)
{
	enum kyo_veto veto = fault == KYO_FRAMES_SLOW ? KYO_VETO_SLOW : KYO_VETO_SIGNALS;
	struct kyo_supervisor *s = to_supervisor(w);
	bool is_new;

	lockdep_assert_held(&s->tap.lock);

	if (fault == KYO_FRAMES_GOOD)
		return;

	is_new = kyo_power_cut(s->power, veto);
	if (!is_new)
		return;

	kyo_supervisor_retry(s);
	w->fault = fault;
	w->fault_period = w->cadence.period;
	kthread_queue_work(&s->power->cut_worker, &w->log_work);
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
	struct kyo_supervisor *s = to_supervisor(w);
	enum kyo_sight sight = pending ? w->sight : KYO_SIGHT_NOTHING;
	enum kyo_frames_fault fault;

	w->sight = KYO_SIGHT_PENDING;
	if (pending && kyo_cadence_overdue(&w->cadence) &&
	    s->watched->helper_private->get_scanout_position)
		kthread_queue_work(&s->power->cut_worker, &w->position_work);

	fault = kyo_cadence_check(&w->cadence, now, sight);
	kyo_watchdog_judge(w, fault);

	return fault == KYO_FRAMES_STOPPED ? 0 : w->cadence.due;
}

static const struct kyo_tap_ops kyo_watchdog_ops = {
	.frame = kyo_watchdog_frame,
	.timer = kyo_watchdog_check,
};

/*
 * Compares @line with the previous position, if that was read since the last vblank and less than a
 * frame ago.
 */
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
	struct kyo_supervisor *s = to_supervisor(w);
	const struct drm_display_mode *mode;
	struct drm_crtc *crtc = s->watched;
	int line, pixel;
	bool valid;

	mode = &crtc->dev->vblank[drm_crtc_index(crtc)].hwmode;
	if (!mode->crtc_hdisplay || !mode->crtc_vtotal)
		return;

	valid = crtc->helper_private->get_scanout_position(crtc, false, &line, &pixel, NULL, NULL,
							   mode);
	/* During the blanking vc4 reports a constant, which proves nothing. */
	if (!valid || line <= 0)
		return;

	raw_spin_lock_irq(&s->tap.lock);
	kyo_watchdog_add_position(w, line, mode->crtc_vtotal, ktime_get());
	raw_spin_unlock_irq(&s->tap.lock);
}

/*
 * A serial console needs milliseconds for a line, so the message is queued behind the work that
 * switches the panel off.
 */
static void kyo_watchdog_log_work(struct kthread_work *work)
{
	struct kyo_watchdog *w = container_of(work, struct kyo_watchdog, log_work);
	struct device *dev = to_supervisor(w)->dev;

	if (w->fault == KYO_FRAMES_STOPPED)
		dev_err_ratelimited(dev, "the controller's frames have stopped: off until it has been restarted\n");
	else if (w->fault == KYO_FRAMES_FAST)
		dev_err_ratelimited(dev, "the controller's frames come too fast, every %u ns, allowed: at least %u; off until they are judged anew\n",
				    w->fault_period, w->cadence.frame.least_ns);
	else
		dev_info_ratelimited(dev, "the controller's frames have slowed from every %u ns to every %u; judging them anew\n",
				     w->cadence.frame.ns, w->fault_period);
}

/* A controller without a vblank interrupt cannot be watched, and is assumed to keep running. */
static int kyo_watchdog_start(struct kyo_supervisor *s)
{
	struct kyo_watchdog *w = &s->watchdog;

	lockdep_assert_held(&s->lock);

	if (!s->frame.ns)
		return 0;

	s->watched = s->host->crtc;
	w->sight = KYO_SIGHT_PENDING;
	kyo_cadence_start(&w->cadence, &s->frame, ktime_get());

	return kyo_tap_start(&s->tap, s->watched, &kyo_watchdog_ops, w, w->cadence.due);
}

static void kyo_watchdog_stop(struct kyo_supervisor *s)
{
	struct kyo_watchdog *w = &s->watchdog;

	lockdep_assert_held(&s->lock);

	kyo_tap_stop(&s->tap);
	kthread_flush_work(&w->position_work);
	kthread_flush_work(&w->log_work);
}

/*
 * The decision.
 *
 * The first backoff is long enough for a clock to finish changing, and for a compositor to finish
 * starting.
 */
#define KYO_FIRST_BACKOFF_MS	250
#define KYO_LAST_BACKOFF_MS	8000
/* A panel that has been on for this long has recovered. */
#define KYO_STABLE_MS		10000
/* Assumption: a TFT has no least clock, but one this far under the mode's earns a warning. */
#define KYO_SLOW_PER_MILLE	50

/* Schedules a restart, after a fault that may pass has switched the panel off. */
void kyo_supervisor_retry(struct kyo_supervisor *s)
{
	bool was_due;

	if (!READ_ONCE(s->wanted))
		return;

	was_due = atomic_xchg(&s->restart_due, true);
	if (was_due)
		return;

	kyo_health_set(s->health, KYO_HEALTH_FAULT, true);
	WRITE_ONCE(s->stale, true);
	if (READ_ONCE(s->enabled) && time_is_before_jiffies64(s->stable_at))
		s->backoff_ms = KYO_FIRST_BACKOFF_MS;
	mod_delayed_work(system_freezable_wq, &s->restart_work, msecs_to_jiffies(s->backoff_ms));
	s->backoff_ms = min_t(u32, 2 * s->backoff_ms, KYO_LAST_BACKOFF_MS);
}

void kyo_supervisor_host_failed(struct kyo_supervisor *s)
{
	WRITE_ONCE(s->wanted, true);
	kyo_supervisor_retry(s);
}

static void kyo_supervisor_restart_work(struct work_struct *work)
{
	struct kyo_supervisor *s = container_of(work, struct kyo_supervisor, restart_work.work);

	mutex_lock(&s->lock);
	/* If a client's own enable came first, no restart is needed any more. */
	if (atomic_xchg(&s->restart_due, false))
		s->host->ops->restart(s->host);
	mutex_unlock(&s->lock);
}

/* Logs an error only if it differs from the last, so that retries do not fill the log. */
static __printf(3, 4) void kyo_supervisor_err(struct kyo_supervisor *s, int error,
					      const char *format, ...)
{
	struct va_format message = { format };
	va_list arguments;

	if (s->logged == error)
		return;

	s->logged = error;
	va_start(arguments, format);
	message.va = &arguments;
	dev_err(s->dev, "%pV", &message);
	va_end(arguments);
}

static int kyo_supervisor_measure(struct kyo_supervisor *s)
{
	int ret;

	lockdep_assert_held(&s->lock);

	if (!READ_ONCE(s->stale) && kyo_same_timing(&s->host->timing, &s->measured))
		return 0;

	ret = kyo_meter_read(&s->tap, s->host, &s->reading);
	if (ret)
		kyo_supervisor_err(s, ret, "no frames come from the controller: %pe; the panel stays dark\n",
				   ERR_PTR(ret));
	s->measured = s->host->timing;
	WRITE_ONCE(s->stale, ret);

	return ret;
}

static enum kyo_pace kyo_supervisor_pace(const struct kyo_clock *clock, void *context)
{
	struct kyo_host *host = context;
	struct kyo_rule why;

	return host->ops->pace(host, clock, &why);
}

/* Judges the signals at their real clock, and finds the range of legal frame times. */
static int kyo_supervisor_judge(struct kyo_supervisor *s)
{
	const struct kyo_clock *real = &s->reading.clock;
	struct kyo_host *host = s->host;
	char text[KYO_RULE_LEN];
	struct kyo_rule why;
	enum kyo_pace pace;
	bool slow;

	lockdep_assert_held(&s->lock);

	pace = host->ops->pace(host, real, &why);
	kyo_rule_text(&why, text);
	if (pace == KYO_PACE_FAST) {
		kyo_supervisor_err(s, -ERANGE, "the pixel clock is %u Hz, and %s; the panel stays dark: give the controller another clock (assigned-clock-rates)\n",
				   real->hz, text);
		return -ERANGE;
	}

	slow = real->hz < host->planned_hz &&
	       !kyo_near(real->hz, host->planned_hz, KYO_SLOW_PER_MILLE);
	if (!s->warned && (pace == KYO_PACE_SLOW || slow)) {
		s->warned = true;
		dev_warn(s->dev, "the pixel clock is %u Hz and not %u, which may flicker%s%s\n",
			 real->hz, host->planned_hz, pace ? ": " : "", pace ? text : "");
	}
	s->frame = kyo_frame_time(real, s->reading.frame_ns, kyo_supervisor_pace, host);

	return 0;
}

/* Returns -EAGAIN if the host wants a restart to try other signals. */
static int kyo_supervisor_switch_on(struct kyo_supervisor *s)
{
	int ret;

	lockdep_assert_held(&s->lock);

	ret = kyo_power_recover(s->power);
	if (ret)
		return ret;

	ret = kyo_supervisor_measure(s);
	if (ret)
		return ret;

	if (s->host->ops->replan(s->host, &s->reading))
		return -EAGAIN;

	ret = kyo_supervisor_judge(s);
	if (ret)
		return ret;

	s->stable_at = get_jiffies_64() + msecs_to_jiffies(KYO_STABLE_MS);
	WRITE_ONCE(s->enabled, true);
	s->logged = 0;
	if (!s->suspended) {
		ret = kyo_watchdog_start(s);
		if (ret)
			return ret;
	}

	ret = kyo_power_enable(s->power);
	if (ret)
		return ret;

	kyo_health_set(s->health, KYO_HEALTH_FAULT, false);
	/* Another fault may have come while the panel was going on. */
	if (kyo_supervisor_awaits_restart(s))
		kyo_health_set(s->health, KYO_HEALTH_FAULT, true);

	return 0;
}

/* The watchdog stops last, because the signals must stay legal until the panel is off. */
static void kyo_supervisor_switch_off(struct kyo_supervisor *s)
{
	lockdep_assert_held(&s->lock);

	kyo_power_disable(s->power);
	kyo_watchdog_stop(s);
	WRITE_ONCE(s->enabled, false);
}

void kyo_supervisor_enable(struct kyo_supervisor *s)
{
	int ret;

	mutex_lock(&s->lock);
	kyo_supervisor_switch_off(s);
	if (kyo_power_retired(s->power))
		goto unlock;

	WRITE_ONCE(s->wanted, true);
	atomic_set(&s->restart_due, false);
	ret = s->host->ops->describe(s->host);
	if (ret && ret != -EAGAIN) {
		/* A restart would only set the same illegal mode again. */
		kyo_health_set(s->health, KYO_HEALTH_FAULT, true);
		goto unlock;
	}

	if (!ret)
		ret = kyo_supervisor_switch_on(s);
	if (ret == -EAGAIN)
		s->host->ops->restart(s->host);
	else if (ret)
		kyo_supervisor_retry(s);
unlock:
	mutex_unlock(&s->lock);
}

void kyo_supervisor_disable(struct kyo_supervisor *s)
{
	mutex_lock(&s->lock);
	kyo_supervisor_switch_off(s);
	mutex_unlock(&s->lock);
}

/* No client wants a picture any more. A disable that is part of a restart does not call this. */
void kyo_supervisor_idle(struct kyo_supervisor *s)
{
	mutex_lock(&s->lock);
	WRITE_ONCE(s->wanted, false);
	cancel_delayed_work(&s->restart_work);
	atomic_set(&s->restart_due, false);
	s->backoff_ms = KYO_FIRST_BACKOFF_MS;
	s->logged = 0;
	kyo_health_set(s->health, KYO_HEALTH_FAULT, false);
	mutex_unlock(&s->lock);
}

/* Vblank interrupts stop during a suspend, and not every controller disables its panel. */
void kyo_supervisor_suspend(struct kyo_supervisor *s)
{
	mutex_lock(&s->lock);
	kyo_power_suspend(s->power);
	kyo_watchdog_stop(s);
	s->suspended = true;
	mutex_unlock(&s->lock);
}

void kyo_supervisor_resume(struct kyo_supervisor *s)
{
	int ret = 0;

	mutex_lock(&s->lock);
	/* The panel is not suspended if it was probed after the suspend began. */
	if (!s->suspended)
		goto unlock;

	s->suspended = false;
	if (s->enabled)
		ret = kyo_watchdog_start(s);
	if (ret) {
		kyo_supervisor_switch_off(s);
		kyo_supervisor_retry(s);
	}
	kyo_power_clear_veto(s->power, KYO_VETO_SUSPENDED);
	ret = kyo_power_update(s->power);
	if (ret)
		kyo_supervisor_retry(s);
unlock:
	mutex_unlock(&s->lock);
}

/* Switches the panel off and lets go of the CRTC, whose driver is going or being replaced. */
void kyo_supervisor_forget(struct kyo_supervisor *s)
{
	mutex_lock(&s->lock);
	kyo_supervisor_switch_off(s);
	kyo_tap_release(&s->tap);
	WRITE_ONCE(s->stale, true);
	mutex_unlock(&s->lock);

	kyo_supervisor_idle(s);
	cancel_delayed_work_sync(&s->restart_work);
}

void kyo_supervisor_set_host(struct kyo_supervisor *s, struct kyo_host *host)
{
	kyo_supervisor_forget(s);
	mutex_lock(&s->lock);
	s->host = host;
	mutex_unlock(&s->lock);
}

/* This does not take the lock, so that debugfs can be read while an enable is stuck. */
void kyo_supervisor_show(struct kyo_supervisor *s, struct seq_file *file)
{
	if (s->reading.clock.hz)
		seq_printf(file, "real clock: %u Hz\n", s->reading.clock.hz);
}

void kyo_supervisor_init(struct kyo_supervisor *s, struct device *dev, struct kyo_power *power,
			 struct kyo_health *health, struct kyo_host *host)
{
	s->dev = dev;
	s->power = power;
	s->health = health;
	s->host = host;
	s->backoff_ms = KYO_FIRST_BACKOFF_MS;
	mutex_init(&s->lock);
	INIT_DELAYED_WORK(&s->restart_work, kyo_supervisor_restart_work);
	kyo_tap_init(&s->tap);
	kthread_init_work(&s->watchdog.position_work, kyo_watchdog_position_work);
	kthread_init_work(&s->watchdog.log_work, kyo_watchdog_log_work);
}
