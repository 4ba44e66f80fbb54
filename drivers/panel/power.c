// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power order (section 12 of the STN datasheets).
 *
 * Events only change the state. kyo_power_target() says which step that state
 * allows, and kyo_power_settle() walks there one step at a time, so no order
 * of events can change the order at the pins.
 *
 * Kernels differ in whether the CRTC runs during .prepare and .unprepare, but
 * on all of them it runs during .enable and .disable. The walk happens there.
 */

#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

#include "power.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* Which part switches each step; every switch is traced. */

/* Takes over the switch of @step as it is, and changes no level. */
int kyo_step_get(const struct kyo_steps *steps, enum kyo_step step)
{
	if (!kyo_step_exists(steps->desc, step))
		return 0;

	switch (step) {
	case KYO_VDD:
		return kyo_board_get_vdd(steps->board);
	case KYO_RESET:
		return kyo_board_get_reset(steps->board);
	case KYO_SIGNALS:
		return kyo_board_get_signals(steps->board);
	case KYO_VLCD:
		return kyo_board_get_vlcd(steps->board);
	case KYO_VLCD_ADJUST:
	case KYO_VCONT:
		return kyo_contrast_get(steps->contrast);
	case KYO_DISP:
		return kyo_board_get_disp(steps->board);
	case KYO_BACKLIGHT:
		return kyo_board_get_backlight(steps->board);
	default:
		return -EINVAL;
	}
}

static int kyo_step_switch(const struct kyo_steps *steps, enum kyo_step step, bool on)
{
	switch (step) {
	case KYO_VDD:
		return kyo_board_set_vdd(steps->board, on);
	case KYO_RESET:
		return kyo_board_set_reset(steps->board, !on);
	case KYO_SIGNALS:
		return kyo_board_set_signals(steps->board, on);
	case KYO_VLCD:
		return kyo_board_set_vlcd(steps->board, on);
	case KYO_VLCD_ADJUST:
	case KYO_VCONT:
		return kyo_contrast_switch(steps->contrast, on);
	case KYO_DISP:
		return kyo_board_set_disp(steps->board, on);
	case KYO_BACKLIGHT:
		return kyo_board_set_backlight(steps->board, on);
	default:
		return -EINVAL;
	}
}

int kyo_step_set(const struct kyo_steps *steps, enum kyo_step step, bool on)
{
	int ret;

	if (!kyo_step_exists(steps->desc, step))
		return 0;

	ret = kyo_step_switch(steps, step, on);
	trace_kyocera_step(steps->dev, kyo_step_name(step), on, ret);

	return ret;
}

#define KYO_OFF_TRIES		3
#define KYO_RETRY_MS		1000
/* Time for a CRTC to stop after .unprepare; well inside the TFTs' t3. */
#define KYO_LINGER_MS		200

#define KYO_EMERGENCIES		GENMASK(KYO_VETO_SIGNALS, KYO_VETO_POWER_FAIL)
#define KYO_UNTIL_ENABLE	GENMASK(KYO_VETO_SWITCH, KYO_VETO_FAULT)

static enum kyo_step kyo_power_target(const struct kyo_power *p)
{
	if (p->wanted && !READ_ONCE(p->vetoes))
		return KYO_BACKLIGHT;
	if (kyo_board_gated(p->steps.board))
		return KYO_OFF;

	/* Without a gate, VDD must be there whenever the controller may send. */
	if (p->raster != KYO_RASTER_SILENT)
		return KYO_VDD;

	/* A TFT's t2 forbids waiting for the signals with VDD on. */
	return p->steps.desc->stn && !kyo_power_retired(p) ? KYO_VDD : KYO_OFF;
}

/* An emergency ends the wait. A simple wait queue, since a hard interrupt may wake it. */
static void kyo_power_wait(struct kyo_power *p, ktime_t time)
{
	ktime_t end = ktime_add(ktime_get(), time);
	DECLARE_SWAITQUEUE(wait);

	if (time <= 0 || p->skip_waits)
		return;

	do {
		prepare_to_swait_exclusive(&p->hurry_wait, &wait, TASK_UNINTERRUPTIBLE);
	} while (!(READ_ONCE(p->vetoes) & KYO_EMERGENCIES) &&
		 schedule_hrtimeout(&end, HRTIMER_MODE_ABS));
	finish_swait(&p->hurry_wait, &wait);
}

static int kyo_power_switch(struct kyo_power *p, enum kyo_step step, bool on)
{
	int ret = kyo_step_set(&p->steps, step, on);

	if (!ret && step == KYO_BACKLIGHT)
		kyo_health_backlight(p->health, on);

	return ret;
}

static int kyo_power_step_up(struct kyo_power *p)
{
	enum kyo_step step = p->level + 1;
	int ret;

	if (step == kyo_step_drive(p->steps.desc) && p->settings->rest_ms) {
		kyo_power_wait(p, ktime_sub(ktime_add_ms(p->disp_fell, p->settings->rest_ms),
					    ktime_get_boottime()));
		if (kyo_power_target(p) < step)
			return 0;
	}

	/* A step that fails may be half on: count it, so that it is undone. */
	p->level = step;
	ret = kyo_power_switch(p, step, true);
	if (ret) {
		dev_err(p->steps.dev, "cannot switch %s on: %pe; powering down\n",
			kyo_step_name(step), ERR_PTR(ret));
		return ret;
	}

	kyo_power_wait(p, ms_to_ktime(p->settings->waits.on_ms[step]));

	return 0;
}

static int kyo_power_switch_off(struct kyo_power *p, enum kyo_step step)
{
	int tries = KYO_OFF_TRIES;
	int ret;

	do {
		ret = kyo_power_switch(p, step, false);
		if (ret)
			dev_err_ratelimited(p->steps.dev, "cannot switch %s off: %pe\n",
					    kyo_step_name(step), ERR_PTR(ret));
	} while (ret && --tries);

	if (step == kyo_step_drive(p->steps.desc))
		p->disp_fell = ktime_get_boottime();

	return ret;
}

/* A step that stays on keeps the earlier ones on, with two exceptions. */
static int kyo_power_step_down(struct kyo_power *p)
{
	enum kyo_step step = p->level;
	int ret = kyo_power_switch_off(p, step);

	if (step == KYO_BACKLIGHT) {
		/* Light does no harm; DISP must fall before the signals stop. */
		p->backlight_stuck = ret;
	} else if (ret) {
		/*
		 * The signals may stop under it: take as much of the drive away as will go.
		 * But not VLCD's level, whose zero may be the highest VLCD.
		 */
		while (--step > max(p->floor, KYO_VLCD_ADJUST))
			kyo_power_switch_off(p, step);
		return ret;
	}

	p->level = step - 1;
	kyo_power_wait(p, ms_to_ktime(p->settings->waits.off_ms[step]));

	return 0;
}

static int kyo_power_descend(struct kyo_power *p, enum kyo_step floor)
{
	int ret = 0;

	while (!ret && p->level > max(floor, p->floor))
		ret = kyo_power_step_down(p);

	return ret;
}

static int kyo_power_settle(struct kyo_power *p)
{
	enum kyo_step floor;
	int ret = 0;

	lockdep_assert_held(&p->lock);

	if (p->released)
		return 0;

	if (p->backlight_stuck)
		p->backlight_stuck = kyo_power_switch_off(p, KYO_BACKLIGHT);

	while (!ret && p->level < kyo_power_target(p))
		ret = kyo_power_step_up(p);
	if (ret)
		set_bit(KYO_VETO_SWITCH, &p->vetoes);

	floor = kyo_power_target(p);
	kyo_health_set(p->health, KYO_HEALTH_LIT, floor == KYO_BACKLIGHT);
	if (ret && p->level == KYO_VDD)
		floor = KYO_OFF;

	if ((kyo_power_descend(p, floor) || p->backlight_stuck) && !kyo_power_retired(p))
		queue_delayed_work(system_freezable_wq, &p->settle_work,
				   msecs_to_jiffies(KYO_RETRY_MS));

	return ret;
}

/* The panel goes up only from a known state, so a way down is finished first. */
static int kyo_power_lift_locked(struct kyo_power *p, unsigned long vetoes)
{
	int ret = 0;

	kyo_power_settle(p);
	if (p->level > KYO_VDD) {
		dev_err_ratelimited(p->steps.dev, "%s is stuck on; the panel stays dark\n",
				    kyo_step_name(p->level));
		set_bit(KYO_VETO_SWITCH, &p->vetoes);
		vetoes &= ~BIT(KYO_VETO_SWITCH);
		ret = -EIO;
	}
	set_mask_bits(&p->vetoes, vetoes, 0);

	return ret;
}

/* Even a retired panel gets VDD back for a controller that starts, for as long as it can. */
void kyo_power_prepare(struct kyo_power *p)
{
	rt_mutex_lock(&p->lock);
	p->raster = KYO_RASTER_RUNNING;
	kyo_power_settle(p);
	rt_mutex_unlock(&p->lock);
}

/* After a disable, and before the new signals are watched: what went wrong is forgotten. */
int kyo_power_recover(struct kyo_power *p)
{
	int ret;

	rt_mutex_lock(&p->lock);
	ret = kyo_power_lift_locked(p, KYO_UNTIL_ENABLE);
	rt_mutex_unlock(&p->lock);

	return ret;
}

/* The panel stays down until kyo_power_update(). */
void kyo_power_lift(struct kyo_power *p, enum kyo_veto veto)
{
	rt_mutex_lock(&p->lock);
	if (test_bit(veto, &p->vetoes))
		kyo_power_lift_locked(p, BIT(veto));
	rt_mutex_unlock(&p->lock);
}

/* Goes up if a picture is wanted and nothing forbids it. -EIO if a switch is in the way. */
int kyo_power_update(struct kyo_power *p)
{
	/* A sensor may be slow, so it is read outside the lock that an emergency needs. */
	if (READ_ONCE(p->wanted) && !READ_ONCE(p->vetoes))
		kyo_contrast_sense(p->steps.contrast);

	rt_mutex_lock(&p->lock);
	kyo_power_settle(p);
	rt_mutex_unlock(&p->lock);

	return test_bit(KYO_VETO_SWITCH, &p->vetoes) ? -EIO : 0;
}

int kyo_power_enable(struct kyo_power *p)
{
	rt_mutex_lock(&p->lock);
	p->wanted = true;
	rt_mutex_unlock(&p->lock);

	return kyo_power_update(p);
}

void kyo_power_disable(struct kyo_power *p)
{
	rt_mutex_lock(&p->lock);
	p->wanted = false;
	kyo_power_settle(p);
	rt_mutex_unlock(&p->lock);
}

void kyo_power_unprepare(struct kyo_power *p)
{
	rt_mutex_lock(&p->lock);
	if (p->raster == KYO_RASTER_RUNNING) {
		p->raster = KYO_RASTER_STOPPING;
		if (!kyo_power_retired(p))
			mod_delayed_work(system_long_wq, &p->linger_work,
					 msecs_to_jiffies(KYO_LINGER_MS));
	}
	rt_mutex_unlock(&p->lock);

	kyo_power_disable(p);
}

void kyo_power_suspend(struct kyo_power *p)
{
	rt_mutex_lock(&p->lock);
	set_bit(KYO_VETO_SUSPENDED, &p->vetoes);
	kyo_power_settle(p);
	rt_mutex_unlock(&p->lock);
}

/* For when every controller is known to have stopped: a lingering VDD can go. */
void kyo_power_flush(struct kyo_power *p)
{
	flush_delayed_work(&p->linger_work);
}

/* Goes down, from any context, also a hard interrupt on PREEMPT_RT. False if @why is no news. */
bool kyo_power_cut(struct kyo_power *p, enum kyo_veto why)
{
	/* Whoever is woken must find the veto, or it would hurry up and not down. */
	if (test_and_set_bit(why, &p->vetoes))
		return false;

	/* This cannot wait even for the backlight: DC is what ruins an STN. */
	if (why == KYO_VETO_SIGNALS || why == KYO_VETO_POWER_FAIL)
		kyo_board_drop_disp_atomic(p->steps.board);
	if (READ_ONCE(p->level) == KYO_BACKLIGHT && READ_ONCE(p->wanted) &&
	    READ_ONCE(p->vetoes) == BIT(why))
		atomic_inc(&p->health->faults);
	swake_up_one(&p->hurry_wait);
	kthread_queue_work(&p->cut_worker, &p->cut_work);

	return true;
}

/* Nothing may sleep here. A low DISP alone keeps DC off the liquid crystal. */
void kyo_power_panic(struct kyo_power *p)
{
	set_bit(KYO_VETO_FAULT, &p->vetoes);
	kyo_board_drop_disp_in_panic(p->steps.board);
}

/* Goes down for good. True if VDD stays until kyo_power_finish(), for want of a gate. */
bool kyo_power_retire(struct kyo_power *p)
{
	rt_mutex_lock(&p->lock);
	set_bit(KYO_VETO_RETIRED, &p->vetoes);
	/* A CRTC may be starting just now, ahead of its .prepare. */
	if (p->raster == KYO_RASTER_SILENT && p->level >= KYO_VDD)
		p->raster = KYO_RASTER_STOPPING;
	kyo_power_settle(p);
	rt_mutex_unlock(&p->lock);

	return !kyo_board_gated(p->steps.board);
}

/*
 * No controller can start the signals any more. Those that are known to have
 * stopped let VDD go; a boot loader's, of which DRM knows nothing, keep it.
 */
void kyo_power_finish(struct kyo_power *p)
{
	rt_mutex_lock(&p->lock);
	if (p->raster == KYO_RASTER_STOPPING) {
		kyo_power_wait(p, ms_to_ktime(p->settings->waits.off_ms[KYO_SIGNALS]));
		p->raster = KYO_RASTER_SILENT;
		kyo_power_settle(p);
	}
	rt_mutex_unlock(&p->lock);
}

void kyo_power_show(struct kyo_power *p, struct seq_file *s)
{
	static const char * const names[KYO_NUM_VETOES] = {
		"power fails", "VDD failed", "bad frames", "slow frames", "a switch failed",
		"suspended", "retired"
	};
	unsigned int veto;

	rt_mutex_lock(&p->lock);
	seq_printf(s, "state: %s%s", kyo_step_name(p->level), p->wanted ? ", enabled" : "");
	for_each_set_bit(veto, &p->vetoes, KYO_NUM_VETOES)
		seq_printf(s, ", %s", names[veto]);
	seq_puts(s, p->backlight_stuck ? ", backlight stuck\n" : "\n");
	rt_mutex_unlock(&p->lock);
}

static void kyo_power_settle_work(struct work_struct *work)
{
	struct kyo_power *p = container_of(work, struct kyo_power, settle_work.work);

	rt_mutex_lock(&p->lock);
	kyo_power_settle(p);
	rt_mutex_unlock(&p->lock);
}

static void kyo_power_cut_work(struct kthread_work *work)
{
	struct kyo_power *p = container_of(work, struct kyo_power, cut_work);

	/* The supply may not last until the backlight's driver has finished. */
	if (test_bit(KYO_VETO_POWER_FAIL, &p->vetoes))
		kyo_board_set_disp(p->steps.board, false);
	kyo_power_settle_work(&p->settle_work.work);
}

static void kyo_power_linger_work(struct work_struct *work)
{
	struct kyo_power *p = container_of(work, struct kyo_power, linger_work.work);

	rt_mutex_lock(&p->lock);
	/* Another .unprepare may have come while this waited for the lock. */
	if (p->raster == KYO_RASTER_STOPPING && !delayed_work_pending(&p->linger_work) &&
	    !kyo_power_retired(p)) {
		p->raster = KYO_RASTER_SILENT;
		kyo_power_settle(p);
	}
	rt_mutex_unlock(&p->lock);
}

void kyo_power_init(struct kyo_power *p, const struct kyo_steps *steps,
		    const struct kyo_panel_settings *settings, struct kyo_health *health)
{
	p->steps = *steps;
	p->settings = settings;
	p->health = health;
	p->vetoes = BIT(KYO_VETO_RETIRED);
	rt_mutex_init(&p->lock);
	init_swait_queue_head(&p->hurry_wait);
	INIT_DELAYED_WORK(&p->settle_work, kyo_power_settle_work);
	INIT_DELAYED_WORK(&p->linger_work, kyo_power_linger_work);
	kthread_init_worker(&p->cut_worker);
	kthread_init_work(&p->cut_work, kyo_power_cut_work);
}

/* After this no callback touches the board, whose resources are about to go. */
static void kyo_power_release(void *data)
{
	struct kyo_power *p = data;

	rt_mutex_lock(&p->lock);
	set_bit(KYO_VETO_RETIRED, &p->vetoes);
	kyo_power_settle(p);
	if (p->level >= KYO_VDD)
		kyo_board_leave_vdd_on(p->steps.board);
	p->released = true;
	rt_mutex_unlock(&p->lock);

	if (p->cutter) {
		kthread_flush_worker(&p->cut_worker);
		kthread_stop(p->cutter);
	}
	cancel_delayed_work_sync(&p->settle_work);
	cancel_delayed_work_sync(&p->linger_work);
	kyo_contrast_stop(p->steps.contrast);
}

/*
 * Gets the switches, the last step's first, and notes how far down they reach. The
 * panel can go down without the backlight's: light does no harm.
 */
static int kyo_power_get_switches(struct kyo_power *p)
{
	int backlight_ret = kyo_step_get(&p->steps, KYO_BACKLIGHT);
	int ret;

	for (p->floor = KYO_DISP; p->floor > KYO_VDD; p->floor--) {
		ret = kyo_step_get(&p->steps, p->floor);
		if (ret)
			return ret;
	}
	p->floor = KYO_OFF;

	return backlight_ret;
}

/*
 * A boot loader may have left the panel lit, so go down from the top, as far as
 * that is safe even if the probe then fails. That also starts the rest after DISP,
 * which thus survives a reload or a reboot.
 */
int kyo_power_take_over(struct kyo_power *p)
{
	struct kyo_board *board = p->steps.board;
	int vdd_ret, get_ret, down_ret, ret;
	bool lit;

	vdd_ret = kyo_step_get(&p->steps, KYO_VDD);
	lit = vdd_ret || kyo_board_vdd_is_on(board);
	get_ret = kyo_power_get_switches(p);
	if (vdd_ret)
		p->floor = max(p->floor, KYO_VDD);

	rt_mutex_lock(&p->lock);
	/* With no gate, the boot loader's signals may still be running. */
	p->raster = lit ? KYO_RASTER_INHERITED : KYO_RASTER_SILENT;
	p->skip_waits = !lit;
	p->level = KYO_BACKLIGHT;
	down_ret = kyo_power_descend(p, kyo_power_target(p));
	p->skip_waits = false;
	rt_mutex_unlock(&p->lock);

	ret = devm_add_action_or_reset(p->steps.dev, kyo_power_release, p);
	if (ret)
		return ret;
	if (vdd_ret)
		return vdd_ret;
	if (get_ret)
		return get_ret;
	if (down_ret)
		return dev_err_probe(p->steps.dev, down_ret, "cannot take the panel down\n");

	return 0;
}

/* Starts the thread for emergencies. The panel is ours from here on. */
int kyo_power_start(struct kyo_power *p)
{
	/* Not sched_set_fifo(), which half of all real-time programs would outrank. */
	struct sched_attr highest = {
		.sched_policy = SCHED_FIFO, .sched_priority = MAX_RT_PRIO - 1
	};
	struct task_struct *cutter = kthread_run(kthread_worker_fn, &p->cut_worker, "kyocera-cut");
	int ret;

	if (IS_ERR(cutter))
		return PTR_ERR(cutter);
	p->cutter = cutter;
	if (sched_setattr_nocheck(cutter, &highest))
		dev_warn(p->steps.dev, "no real-time priority: a busy CPU may delay an emergency stop\n");

	/* Without a gate, a VDD from the boot loader was left on for its signals' sake. */
	if (kyo_board_vdd_is_on(p->steps.board) &&
	    (kyo_board_gated(p->steps.board) || !kyo_board_vdd_from_boot(p->steps.board)))
		dev_warn(p->steps.dev, "power-supply does not switch off, so the panel keeps VDD while it is blanked: give it a switch of its own\n");
	if (kyo_board_vlcd_is_on(p->steps.board))
		dev_warn(p->steps.dev, "vlcd-supply does not switch off, so VLCD cannot keep the power order\n");
	if (!kyo_board_gated(p->steps.board) && p->steps.desc->tft)
		dev_warn(p->steps.dev, "no kyo,bus-enable-gpios and no \"active\" pin state: the signals may start before VDD\n");

	rt_mutex_lock(&p->lock);
	clear_bit(KYO_VETO_RETIRED, &p->vetoes);
	ret = kyo_power_settle(p);
	rt_mutex_unlock(&p->lock);

	return ret;
}
