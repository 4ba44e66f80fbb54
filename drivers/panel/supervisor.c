// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel cannot refuse a commit, but it can stay dark. At each enable the
 * supervisor measures the host's clock, lets the host propose better signals, and
 * lights the panel only on legal ones, which the watchdog then watches.
 *
 * Whatever goes wrong, then or later, has one remedy: after a backoff the host
 * restarts its CRTC with a mode set, which leads to a new enable.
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
 * DRM wakes a CRTC's wait queue from its frame interrupt, so an entry there sees
 * every frame. DRM's own counts and timestamps will not do: they assume the
 * mode's clock.
 */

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

/*
 * The frame interrupts give the rate, on every controller. A periodic task can
 * make late interrupts evenly spaced, so only those count that a timer has shown
 * to be punctual. The clock framework, where it has that clock, gives the last
 * digits and tells a fractional divider.
 */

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

/*
 * Signals change without a word: an unbind, a hung DMA, a shared PLL, a commit
 * that was only a test. Whatever the cause, it shows in the frame interrupts,
 * which core/cadence.h judges. While a task holds their thread up, the raster's
 * position stands in for them, if the controller reports it.
 */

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

/* The first backoff lets a clock finish changing, and a compositor finish starting. */
#define KYO_FIRST_BACKOFF_MS	250
#define KYO_LAST_BACKOFF_MS	8000
/* A panel that was lit for this long has recovered. */
#define KYO_STABLE_MS		10000
/* Assumption: a TFT has no least clock, but this much under the mode's is worth a word. */
#define KYO_SLOW_PER_MILLE	50

/* The panel is dark, or going dark, through a fault that may pass. */
void kyo_supervisor_retry(struct kyo_supervisor *s)
{
	if (!READ_ONCE(s->wanted) || atomic_xchg(&s->restart_due, true))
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
	/* An enable that came first has made the restart needless. */
	if (atomic_xchg(&s->restart_due, false))
		s->host->ops->restart(s->host);
	mutex_unlock(&s->lock);
}

static bool kyo_supervisor_alarm(struct kyo_watchdog *w, enum kyo_frames_fault fault)
{
	struct kyo_supervisor *s = container_of(w, struct kyo_supervisor, watchdog);

	if (!kyo_power_cut(s->power, fault == KYO_FRAMES_SLOW ? KYO_VETO_SLOW : KYO_VETO_SIGNALS))
		return false;

	kyo_supervisor_retry(s);

	return true;
}

/* True for another error than last time, so that retries do not fill the log. */
static bool kyo_supervisor_is_news(struct kyo_supervisor *s, int error)
{
	bool news = s->logged != error;

	s->logged = error;

	return news;
}

static int kyo_supervisor_measure(struct kyo_supervisor *s)
{
	int ret;

	if (!READ_ONCE(s->stale) && kyo_same_timing(&s->host->timing, &s->measured))
		return 0;

	ret = kyo_meter_read(&s->tap, s->host, &s->reading);
	if (ret && kyo_supervisor_is_news(s, ret))
		dev_err(s->dev, "no frames come from the controller: %pe; the panel stays dark\n",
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

/* Judges the signals on their real clock, and finds the frame times that would be legal too. */
static int kyo_supervisor_judge(struct kyo_supervisor *s)
{
	const struct kyo_clock *real = &s->reading.clock;
	struct kyo_host *host = s->host;
	char text[KYO_RULE_LEN];
	struct kyo_rule why;
	enum kyo_pace pace;
	bool slow;

	pace = host->ops->pace(host, real, &why);
	kyo_rule_text(&why, text);
	if (pace == KYO_PACE_FAST) {
		if (kyo_supervisor_is_news(s, -ERANGE))
			dev_err(s->dev, "the pixel clock is %u Hz, and %s; the panel stays dark: give the controller another clock (assigned-clock-rates)\n",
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

/* -EAGAIN: the host has other signals to try. */
static int kyo_supervisor_light(struct kyo_supervisor *s)
{
	int ret;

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
		ret = kyo_watchdog_start(&s->watchdog, s->host->crtc, &s->frame);
		if (ret)
			return ret;
	}

	ret = kyo_power_enable(s->power);
	if (ret)
		return ret;

	kyo_health_set(s->health, KYO_HEALTH_FAULT, false);
	/* A new fault may have come on the way up. */
	if (kyo_supervisor_awaits_restart(s))
		kyo_health_set(s->health, KYO_HEALTH_FAULT, true);

	return 0;
}

/* The frames are watched until the panel is down. */
static void kyo_supervisor_darken(struct kyo_supervisor *s)
{
	kyo_power_disable(s->power);
	kyo_watchdog_stop(&s->watchdog);
	WRITE_ONCE(s->enabled, false);
}

void kyo_supervisor_enable(struct kyo_supervisor *s)
{
	int ret;

	mutex_lock(&s->lock);
	kyo_supervisor_darken(s);
	if (kyo_power_retired(s->power))
		goto unlock;

	WRITE_ONCE(s->wanted, true);
	atomic_set(&s->restart_due, false);
	ret = s->host->ops->describe(s->host);
	if (!ret) {
		ret = kyo_supervisor_light(s);
	} else if (ret != -EAGAIN) {
		/* No restart mends an illegal mode. */
		kyo_health_set(s->health, KYO_HEALTH_FAULT, true);
		goto unlock;
	}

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
	kyo_supervisor_darken(s);
	mutex_unlock(&s->lock);
}

/* After a disable that is no part of a restart. */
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

/* A suspend takes the frame interrupts away, and not every controller disables its panel. */
void kyo_supervisor_suspend(struct kyo_supervisor *s)
{
	mutex_lock(&s->lock);
	kyo_power_suspend(s->power);
	kyo_watchdog_stop(&s->watchdog);
	s->suspended = true;
	mutex_unlock(&s->lock);
}

void kyo_supervisor_resume(struct kyo_supervisor *s)
{
	mutex_lock(&s->lock);
	/* If the panel is not suspended, its probe came after the suspend began. */
	if (!s->suspended)
		goto unlock;

	s->suspended = false;
	if (s->enabled && kyo_watchdog_start(&s->watchdog, s->host->crtc, &s->frame)) {
		kyo_supervisor_darken(s);
		kyo_supervisor_retry(s);
	}
	kyo_power_lift(s->power, KYO_VETO_SUSPENDED);
	if (kyo_power_update(s->power))
		kyo_supervisor_retry(s);
unlock:
	mutex_unlock(&s->lock);
}

/* The controller is going, or another takes its place. */
void kyo_supervisor_forget(struct kyo_supervisor *s)
{
	mutex_lock(&s->lock);
	kyo_supervisor_darken(s);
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

/* Without the lock, so that an enable that is stuck can be looked at. */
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
	kyo_watchdog_init(&s->watchdog, dev, &s->tap, &power->cut_worker, kyo_supervisor_alarm);
}
