// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel cannot refuse a commit, but it can stay dark. At each enable the
 * supervisor measures the host's clock, lets the host propose better signals, and
 * lights the panel only on legal ones, which the watchdog then watches.
 *
 * Whatever goes wrong, then or later, has one remedy: after a backoff the host
 * restarts its CRTC with a mode set, which leads to a new enable.
 */

#include "meter.h"
#include "supervisor.h"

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
