// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power order (section 12 of the STN datasheets).
 *
 * Events only change flags. kyo_power_target() says which step those flags
 * allow, and kyo_power_settle() walks there one step at a time, so no order
 * of events can change the order at the pins.
 *
 * Kernels differ in whether the CRTC runs during .prepare and .unprepare, but
 * on all of them it runs during .enable and .disable. The walk happens there.
 */

#include <linux/delay.h>
#include <linux/regulator/consumer.h>

#include "panel-kyocera.h"

#define KYO_OFF_TRIES		3
#define KYO_RETRY_MS		1000
/* Time for a CRTC to stop after .unprepare; well inside the TFTs' t3. */
#define KYO_LINGER_MS		200

static enum kyo_step kyo_power_target(const struct kyo_device *k)
{
	const struct kyo_power *p = &k->power;

	if (p->enabled && !p->suspended && !p->stopped && !READ_ONCE(p->tripped))
		return KYO_BACKLIGHT;
	if (kyo_gated(k))
		return KYO_OFF;

	/* Without a gate, VDD must be there whenever the controller may send. */
	if (p->prepared || p->lingering)
		return KYO_VDD;

	/* A TFT's t2 forbids waiting for the signals with VDD on. */
	return k->panel.desc->stn && !p->stopped ? KYO_VDD : KYO_OFF;
}

/* A high-resolution sleep that a failing VDD cuts short. */
static void kyo_power_wait(struct kyo_device *k, ktime_t time)
{
	if (time > 0)
		wait_event_hrtimeout(k->power.trip_wait, READ_ONCE(k->power.tripped), time);
}

static int kyo_power_step_up(struct kyo_device *k)
{
	struct kyo_power *p = &k->power;
	enum kyo_step step = p->level + 1;
	int ret;

	if (step == KYO_DISP && k->config.rest_ms) {
		kyo_power_wait(k, ktime_sub(ktime_add_ms(p->disp_fell, k->config.rest_ms),
					    ktime_get_boottime()));
		if (READ_ONCE(p->tripped))
			return 0;
	}

	/* A step that fails may be half on: count it, so that it is undone. */
	p->level = step;
	ret = kyo_step_set(k, step, true);
	if (ret) {
		dev_err(k->dev, "cannot switch %s on: %pe; powering down\n",
			kyo_step_name(step), ERR_PTR(ret));
		return ret;
	}

	kyo_power_wait(k, ms_to_ktime(k->config.on_ms[step]));

	return 0;
}

static int kyo_power_switch_off(struct kyo_device *k, enum kyo_step step)
{
	int tries = KYO_OFF_TRIES;
	int ret;

	do {
		ret = kyo_step_set(k, step, false);
		if (ret)
			dev_err_ratelimited(k->dev, "cannot switch %s off: %pe\n",
					    kyo_step_name(step), ERR_PTR(ret));
	} while (ret && --tries);

	return ret;
}

/* A step that stays on keeps the earlier ones on, with two exceptions. */
static int kyo_power_step_down(struct kyo_device *k)
{
	struct kyo_power *p = &k->power;
	enum kyo_step step = p->level;
	int ret = kyo_power_switch_off(k, step);

	if (step == KYO_BACKLIGHT) {
		/* Light does no harm; DISP must fall before the signals stop. */
		p->backlight_stuck = ret;
	} else if (ret) {
		/* The signals may stop under a high DISP: take the drive away. */
		if (step == KYO_DISP)
			kyo_power_switch_off(k, KYO_VCONT);
		return ret;
	}

	p->level = step - 1;
	kyo_power_wait(k, ms_to_ktime(k->config.off_ms[step]));

	return 0;
}

static int kyo_power_descend(struct kyo_device *k, enum kyo_step floor)
{
	int ret = 0;

	while (!ret && k->power.level > floor)
		ret = kyo_power_step_down(k);

	return ret;
}

static int kyo_power_settle(struct kyo_device *k)
{
	struct kyo_power *p = &k->power;
	enum kyo_step floor;
	int ret = 0;

	lockdep_assert_held(&k->lock);

	if (p->backlight_stuck)
		p->backlight_stuck = kyo_power_switch_off(k, KYO_BACKLIGHT);

	while (!ret && p->level < kyo_power_target(k))
		ret = kyo_power_step_up(k);
	if (ret)
		p->enabled = false;

	floor = kyo_power_target(k);
	if (ret && p->level == KYO_VDD)
		floor = KYO_OFF;

	if ((kyo_power_descend(k, floor) || p->backlight_stuck) && !p->stopped)
		queue_delayed_work(system_freezable_wq, &p->settle_work,
				   msecs_to_jiffies(KYO_RETRY_MS));

	return ret;
}

static int kyo_power_change(struct kyo_device *k, bool *flag, bool value)
{
	int ret = 0;

	mutex_lock(&k->lock);
	if (!k->power.stopped) {
		*flag = value;
		ret = kyo_power_settle(k);
	}
	mutex_unlock(&k->lock);

	return ret;
}

/* Goes up only from a known state: a way down that stuck is finished first. */
static int kyo_power_restart(struct kyo_device *k)
{
	struct kyo_power *p = &k->power;

	p->enabled = false;
	kyo_power_settle(k);
	if (p->level > KYO_VDD) {
		dev_err(k->dev, "%s is stuck on; the panel stays dark\n", kyo_step_name(p->level));
		return -EIO;
	}

	p->enabled = true;

	return kyo_power_settle(k);
}

int kyo_power_prepare(struct kyo_device *k)
{
	return kyo_power_change(k, &k->power.prepared, true);
}

int kyo_power_enable(struct kyo_device *k)
{
	int ret = -ENODEV;

	mutex_lock(&k->lock);
	if (!k->power.stopped) {
		WRITE_ONCE(k->power.tripped, false);
		ret = kyo_power_restart(k);
	}
	mutex_unlock(&k->lock);

	return ret;
}

void kyo_power_disable(struct kyo_device *k)
{
	kyo_power_change(k, &k->power.enabled, false);
}

void kyo_power_unprepare(struct kyo_device *k)
{
	struct kyo_power *p = &k->power;

	mutex_lock(&k->lock);
	if (p->prepared && !p->stopped && !kyo_gated(k)) {
		p->lingering = true;
		mod_delayed_work(system_long_wq, &p->linger_work,
				 msecs_to_jiffies(KYO_LINGER_MS));
	}
	p->prepared = false;
	mutex_unlock(&k->lock);

	kyo_power_disable(k);
}

void kyo_power_suspend(struct kyo_device *k, bool suspended)
{
	struct kyo_power *p = &k->power;

	mutex_lock(&k->lock);
	p->suspended = suspended;
	if (!suspended && p->enabled)
		kyo_power_restart(k);
	else
		kyo_power_settle(k);
	mutex_unlock(&k->lock);
}

/* Goes down at once, without the waits. The caller may hold any lock. */
void kyo_power_trip(struct kyo_device *k)
{
	WRITE_ONCE(k->power.tripped, true);
	wake_up(&k->power.trip_wait);
	mod_delayed_work(system_freezable_wq, &k->power.settle_work, 0);
}

void kyo_power_stop(struct kyo_device *k)
{
	struct kyo_power *p = &k->power;
	bool quiet;

	mutex_lock(&k->lock);
	p->stopped = true;
	/* A CRTC may be starting just now, ahead of its .prepare. */
	p->lingering = p->level >= KYO_VDD;
	kyo_power_settle(k);
	mutex_unlock(&k->lock);
	if (kyo_gated(k))
		return;

	/* Only the controller can stop the signals, and not all have a hook to. */
	quiet = kyo_tether_stop_controller(k);

	mutex_lock(&k->lock);
	if (quiet || !p->prepared) {
		kyo_power_wait(k, ms_to_ktime(k->config.off_ms[KYO_SIGNALS]));
		p->prepared = false;
		p->lingering = false;
		kyo_power_settle(k);
	}
	mutex_unlock(&k->lock);
}

static void kyo_power_settle_work(struct work_struct *work)
{
	struct kyo_device *k = container_of(work, struct kyo_device, power.settle_work.work);

	mutex_lock(&k->lock);
	kyo_power_settle(k);
	mutex_unlock(&k->lock);
}

static void kyo_power_linger_work(struct work_struct *work)
{
	struct kyo_device *k = container_of(work, struct kyo_device, power.linger_work.work);
	struct kyo_power *p = &k->power;

	mutex_lock(&k->lock);
	/* Another .unprepare may have come while this waited for the lock. */
	if (!delayed_work_pending(&p->linger_work) && !p->stopped) {
		p->lingering = false;
		kyo_power_settle(k);
	}
	mutex_unlock(&k->lock);
}

void kyo_power_init(struct kyo_device *k)
{
	init_waitqueue_head(&k->power.trip_wait);
	INIT_DELAYED_WORK(&k->power.settle_work, kyo_power_settle_work);
	INIT_DELAYED_WORK(&k->power.linger_work, kyo_power_linger_work);
}

/* After this no callback touches the board, whose resources are about to go. */
static void kyo_power_release(void *data)
{
	struct kyo_device *k = data;
	struct kyo_power *p = &k->power;

	mutex_lock(&k->lock);
	p->stopped = true;
	p->prepared = false;
	p->lingering = false;
	kyo_power_settle(k);
	p->level = KYO_OFF;
	p->backlight_stuck = false;
	k->contrast.on = false;
	mutex_unlock(&k->lock);

	cancel_delayed_work_sync(&p->settle_work);
	cancel_delayed_work_sync(&p->linger_work);
	cancel_delayed_work_sync(&k->contrast.poll_work);
}

/*
 * A boot loader may have left the panel lit, so go down from the top. That
 * also starts the rest after DISP, which thus survives a reload or a reboot.
 */
int kyo_power_take_over(struct kyo_device *k)
{
	struct kyo_power *p = &k->power;
	bool lit = regulator_is_enabled(k->board.vdd) > 0;
	int ret;

	mutex_lock(&k->lock);
	/* A regulator goes off only for a user who has switched it on. */
	ret = kyo_vcont_adopt(k);
	if (!ret && lit && kyo_gated(k))
		ret = kyo_step_set(k, KYO_VDD, true);

	p->tripped = !lit;	/* an unpowered panel needs no waits */
	p->level = KYO_BACKLIGHT;
	ret = kyo_power_descend(k, KYO_OFF) ?: ret;
	p->tripped = false;
	/* With no gate, the boot loader's signals may still be running. */
	p->prepared = lit;
	mutex_unlock(&k->lock);

	ret = devm_add_action_or_reset(k->dev, kyo_power_release, k) ?: ret;

	return ret ? dev_err_probe(k->dev, ret, "cannot take the panel down\n") : 0;
}

int kyo_power_start(struct kyo_device *k)
{
	if (!kyo_gated(k) && k->panel.desc->tft)
		dev_warn(k->dev, "no kyo,bus-enable-gpios and no \"active\" pin state: the signals may start before VDD\n");

	return kyo_power_change(k, &k->power.enabled, false);
}
