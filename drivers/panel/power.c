// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power order (section 12 of the STN datasheets).
 *
 * Events only change the state in struct kyo_power. kyo_power_target() says up to which step that
 * state allows the panel to be on, and kyo_power_settle() goes there one step at a time. So no
 * order of events can change the order at the pins.
 *
 * Kernels differ in whether the CRTC runs during .prepare and .unprepare, but on all of them it
 * runs during .enable and .disable. So the steps are switched in those two.
 */

#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

#include "power.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define KYO_OFF_TRIES		3
#define KYO_RETRY_MS		1000
/* The time that a CRTC gets to stop after .unprepare. It is well inside the TFTs' t3. */
#define KYO_LINGER_MS		200

#define KYO_EMERGENCIES		GENMASK(KYO_VETO_SIGNALS, KYO_VETO_POWER_FAIL)
#define KYO_UNTIL_ENABLE	GENMASK(KYO_VETO_SWITCH, KYO_VETO_FAULT)

/* Gets the switch of @step from its provider, and leaves it as the boot loader set it. */
static int kyo_step_get(struct kyo_power *p, enum kyo_step step)
{
	if (!kyo_step_exists(p->desc, step))
		return 0;

	switch (step) {
	case KYO_VDD:
		return kyo_board_get_vdd(p->board);
	case KYO_RESET:
		return kyo_board_get_reset(p->board);
	case KYO_SIGNALS:
		return kyo_board_get_signals(p->board);
	case KYO_VLCD:
		return kyo_board_get_vlcd(p->board);
	case KYO_VLCD_ADJUST:
	case KYO_VCONT:
		return kyo_contrast_get(p->contrast);
	case KYO_DISP:
		return kyo_board_get_disp(p->board);
	case KYO_BACKLIGHT:
		return kyo_board_get_backlight(p->board);
	default:
		return -EINVAL;
	}
}

static int kyo_step_switch(struct kyo_power *p, enum kyo_step step, bool on)
{
	switch (step) {
	case KYO_VDD:
		return kyo_board_set_vdd(p->board, on);
	case KYO_RESET:
		return kyo_board_set_reset(p->board, !on);
	case KYO_SIGNALS:
		return kyo_board_set_signals(p->board, on);
	case KYO_VLCD:
		return kyo_board_set_vlcd(p->board, on);
	case KYO_VLCD_ADJUST:
	case KYO_VCONT:
		return kyo_contrast_switch(p->contrast, on);
	case KYO_DISP:
		return kyo_board_set_disp(p->board, on);
	case KYO_BACKLIGHT:
		return kyo_board_set_backlight(p->board, on);
	default:
		return -EINVAL;
	}
}

static enum kyo_step kyo_power_target(const struct kyo_power *p)
{
	lockdep_assert_held(&p->lock);

	if (p->wanted && !READ_ONCE(p->vetoes))
		return KYO_BACKLIGHT;
	if (kyo_board_gated(p->board))
		return KYO_OFF;

	/* Without a gate, VDD must be there whenever the controller may send. */
	if (p->raster != KYO_RASTER_SILENT)
		return KYO_VDD;

	/* An STN gets VDD ahead of its signals. A TFT may not, since its t2 limits that time. */
	return p->desc->stn && !kyo_power_retired(p) ? KYO_VDD : KYO_OFF;
}

/*
 * Sleeps for @time, or until an emergency. The queue is a simple wait queue, because a hard
 * interrupt may wake it on PREEMPT_RT.
 */
static void kyo_power_wait(struct kyo_power *p, ktime_t time)
{
	ktime_t end = ktime_add(ktime_get(), time);
	DECLARE_SWAITQUEUE(wait);

	if (time <= 0 || p->skip_waits)
		return;

	for (;;) {
		prepare_to_swait_exclusive(&p->emergency_wait, &wait, TASK_UNINTERRUPTIBLE);
		if (READ_ONCE(p->vetoes) & KYO_EMERGENCIES)
			break;
		if (!schedule_hrtimeout(&end, HRTIMER_MODE_ABS))
			break;
	}
	finish_swait(&p->emergency_wait, &wait);
}

static int kyo_power_switch(struct kyo_power *p, enum kyo_step step, bool on)
{
	int ret;

	lockdep_assert_held(&p->lock);

	if (!kyo_step_exists(p->desc, step))
		return 0;

	ret = kyo_step_switch(p, step, on);
	trace_kyocera_step(p->dev, kyo_step_name(step), on, ret);
	if (!ret && step == KYO_BACKLIGHT)
		kyo_health_backlight(p->health, on);

	return ret;
}

static int kyo_power_step_up(struct kyo_power *p)
{
	enum kyo_step step = p->top + 1;
	int ret;

	if (step == kyo_step_drive(p->desc) && p->settings->rest_ms) {
		kyo_power_wait(p, ktime_sub(ktime_add_ms(p->disp_fell, p->settings->rest_ms),
					    ktime_get_boottime()));
		if (kyo_power_target(p) < step)
			return 0;
	}

	/* A step that fails may be half on, so count it as on, to have it switched off. */
	p->top = step;
	ret = kyo_power_switch(p, step, true);
	if (ret) {
		dev_err(p->dev, "cannot switch %s on: %pe; powering down\n",
			kyo_step_name(step), ERR_PTR(ret));
		return ret;
	}

	kyo_power_wait(p, ms_to_ktime(p->settings->waits.on_ms[step]));

	return 0;
}

static int kyo_power_switch_off(struct kyo_power *p, enum kyo_step step)
{
	int try, ret;

	for (try = 0; try < KYO_OFF_TRIES; try++) {
		ret = kyo_power_switch(p, step, false);
		if (!ret)
			break;

		dev_err_ratelimited(p->dev, "cannot switch %s off: %pe\n", kyo_step_name(step),
				    ERR_PTR(ret));
	}

	if (step == kyo_step_drive(p->desc))
		p->disp_fell = ktime_get_boottime();

	return ret;
}

/*
 * If a step cannot be switched off, the earlier steps stay on too, with the two exceptions below.
 */
static int kyo_power_step_down(struct kyo_power *p)
{
	enum kyo_step step = p->top;
	int ret = kyo_power_switch_off(p, step);

	if (step == KYO_BACKLIGHT) {
		/* A stuck backlight does no harm, and DISP must fall before the signals stop. */
		p->backlight_stuck = ret;
	} else if (ret) {
		/*
		 * The signals may stop while this step is stuck on, so switch off whatever else
		 * drives the glass. Leave VLCD's adjustment on: its zero may give the highest VLCD.
		 */
		for (step--; step > max(p->floor, KYO_VLCD_ADJUST); step--)
			kyo_power_switch_off(p, step);
		return ret;
	}

	p->top = step - 1;
	kyo_power_wait(p, ms_to_ktime(p->settings->waits.off_ms[step]));

	return 0;
}

static int kyo_power_descend(struct kyo_power *p, enum kyo_step floor)
{
	int ret = 0;

	lockdep_assert_held(&p->lock);

	while (!ret && p->top > max(floor, p->floor))
		ret = kyo_power_step_down(p);

	return ret;
}

static int kyo_power_settle(struct kyo_power *p)
{
	int down_ret, ret = 0;
	enum kyo_step floor;

	lockdep_assert_held(&p->lock);

	if (p->released)
		return 0;

	if (p->backlight_stuck)
		p->backlight_stuck = kyo_power_switch_off(p, KYO_BACKLIGHT);

	while (!ret && p->top < kyo_power_target(p))
		ret = kyo_power_step_up(p);
	if (ret)
		set_bit(KYO_VETO_SWITCH, &p->vetoes);

	floor = kyo_power_target(p);
	kyo_health_set(p->health, KYO_HEALTH_LIT, floor == KYO_BACKLIGHT);
	if (ret && p->top == KYO_VDD)
		floor = KYO_OFF;

	down_ret = kyo_power_descend(p, floor);
	if ((down_ret || p->backlight_stuck) && !kyo_power_retired(p))
		queue_delayed_work(system_freezable_wq, &p->settle_work,
				   msecs_to_jiffies(KYO_RETRY_MS));

	return ret;
}

/* Clears @vetoes. The panel goes on only from a known state, so first finish switching it off. */
static int kyo_power_clear_locked(struct kyo_power *p, unsigned long vetoes)
{
	int ret = 0;

	lockdep_assert_held(&p->lock);

	kyo_power_settle(p);
	if (p->top > KYO_VDD) {
		dev_err_ratelimited(p->dev, "%s is stuck on; the panel stays dark\n",
				    kyo_step_name(p->top));
		set_bit(KYO_VETO_SWITCH, &p->vetoes);
		vetoes &= ~BIT(KYO_VETO_SWITCH);
		ret = -EIO;
	}
	set_mask_bits(&p->vetoes, vetoes, 0);

	return ret;
}

/* The controller is about to start. Without a gate, even a retired panel gets VDD for that. */
void kyo_power_prepare(struct kyo_power *p)
{
	rt_mutex_lock(&p->lock);
	p->raster = KYO_RASTER_RUNNING;
	kyo_power_settle(p);
	rt_mutex_unlock(&p->lock);
}

/* Clears the faults of the previous enable. Call it before the watchdog starts again. */
int kyo_power_recover(struct kyo_power *p)
{
	int ret;

	rt_mutex_lock(&p->lock);
	ret = kyo_power_clear_locked(p, KYO_UNTIL_ENABLE);
	rt_mutex_unlock(&p->lock);

	return ret;
}

/* Clears @veto. The panel stays off until kyo_power_update(). */
void kyo_power_clear_veto(struct kyo_power *p, enum kyo_veto veto)
{
	rt_mutex_lock(&p->lock);
	if (test_bit(veto, &p->vetoes))
		kyo_power_clear_locked(p, BIT(veto));
	rt_mutex_unlock(&p->lock);
}

/*
 * Switches the panel on if a picture is wanted and no veto is set. Returns -EIO if a switch has
 * failed.
 */
int kyo_power_update(struct kyo_power *p)
{
	/* A temperature sensor may be slow, so read it outside the lock that an emergency needs. */
	if (READ_ONCE(p->wanted) && !READ_ONCE(p->vetoes))
		kyo_contrast_sense(p->contrast);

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

/* Switches VDD off without waiting for KYO_LINGER_MS. Every controller must have stopped. */
void kyo_power_flush(struct kyo_power *p)
{
	flush_delayed_work(&p->linger_work);
}

/*
 * Sets a veto and starts to switch the panel off. It may be called from any context, including a
 * hard interrupt on PREEMPT_RT. Returns false if that veto was set already.
 */
bool kyo_power_cut(struct kyo_power *p, enum kyo_veto why)
{
	/* Set the veto before the wake-up, or the woken task would go on with the next step up. */
	if (test_and_set_bit(why, &p->vetoes))
		return false;

	/* DC ruins an STN, so DISP does not wait even for the backlight to go off. */
	if (why == KYO_VETO_SIGNALS || why == KYO_VETO_POWER_FAIL)
		kyo_board_drop_disp_atomic(p->board);
	if (READ_ONCE(p->top) == KYO_BACKLIGHT && READ_ONCE(p->wanted) &&
	    READ_ONCE(p->vetoes) == BIT(why))
		atomic_inc(&p->health->faults);
	swake_up_one(&p->emergency_wait);
	kthread_queue_work(&p->cut_worker, &p->cut_work);

	return true;
}

/* Nothing may sleep in a panic. A low DISP is enough to keep DC off the liquid crystal. */
void kyo_power_panic(struct kyo_power *p)
{
	set_bit(KYO_VETO_FAULT, &p->vetoes);
	kyo_board_drop_disp_in_panic(p->board);
}

/*
 * Switches the panel off for good. Returns true if the board has no gate, in which case VDD stays
 * on until kyo_power_finish().
 */
bool kyo_power_retire(struct kyo_power *p)
{
	rt_mutex_lock(&p->lock);
	set_bit(KYO_VETO_RETIRED, &p->vetoes);
	/* On some kernels a CRTC starts before .prepare, so one may be running already. */
	if (p->raster == KYO_RASTER_SILENT && p->top >= KYO_VDD)
		p->raster = KYO_RASTER_STOPPING;
	kyo_power_settle(p);
	rt_mutex_unlock(&p->lock);

	return !kyo_board_gated(p->board);
}

/*
 * Call this once no controller can start the signals again. If DRM has stopped them, VDD goes off.
 * If they are the boot loader's, DRM knows nothing of them, and VDD stays on.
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
	seq_printf(s, "state: %s%s", kyo_step_name(p->top), p->wanted ? ", enabled" : "");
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

	/*
	 * The failing supply may not last until the backlight's driver has finished, so drop DISP
	 * first.
	 */
	if (test_bit(KYO_VETO_POWER_FAIL, &p->vetoes))
		kyo_board_set_disp(p->board, false);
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

void kyo_power_init(struct kyo_power *p, struct kyo_board *board, struct kyo_contrast *contrast,
		    struct kyo_health *health)
{
	p->dev = board->dev;
	p->settings = board->settings;
	p->desc = board->settings->desc;
	p->board = board;
	p->contrast = contrast;
	p->health = health;
	p->vetoes = BIT(KYO_VETO_RETIRED);
	rt_mutex_init(&p->lock);
	init_swait_queue_head(&p->emergency_wait);
	INIT_DELAYED_WORK(&p->settle_work, kyo_power_settle_work);
	INIT_DELAYED_WORK(&p->linger_work, kyo_power_linger_work);
	kthread_init_worker(&p->cut_worker);
	kthread_init_work(&p->cut_work, kyo_power_cut_work);
}

/* Runs before devres frees the switches. No callback touches the board after this. */
static void kyo_power_release(void *data)
{
	struct kyo_power *p = data;

	rt_mutex_lock(&p->lock);
	set_bit(KYO_VETO_RETIRED, &p->vetoes);
	kyo_power_settle(p);
	if (p->top >= KYO_VDD)
		kyo_board_leave_vdd_on(p->board);
	p->released = true;
	rt_mutex_unlock(&p->lock);

	if (p->cutter) {
		kthread_flush_worker(&p->cut_worker);
		kthread_stop(p->cutter);
	}
	cancel_delayed_work_sync(&p->settle_work);
	cancel_delayed_work_sync(&p->linger_work);
	kyo_contrast_stop(p->contrast);
}

/*
 * Gets the switches, starting with the last step's, and sets @floor to the step at which that
 * failed. A missing backlight does not limit how far the panel can be switched off.
 */
static int kyo_power_get_switches(struct kyo_power *p)
{
	int backlight_ret = kyo_step_get(p, KYO_BACKLIGHT);
	int ret;

	for (p->floor = KYO_DISP; p->floor > KYO_VDD; p->floor--) {
		ret = kyo_step_get(p, p->floor);
		if (ret)
			return ret;
	}
	p->floor = KYO_OFF;

	return backlight_ret;
}

/*
 * The boot loader may have left the panel on. Switch off every step, from the last one down, as far
 * as that is safe even if the probe fails afterwards. This also starts the rest after DISP, so that
 * a module reload or a reboot cannot shorten it.
 */
int kyo_power_take_over(struct kyo_power *p)
{
	struct kyo_board *board = p->board;
	int vdd_ret, get_ret, down_ret, ret;
	bool was_on;

	vdd_ret = kyo_step_get(p, KYO_VDD);
	was_on = vdd_ret || kyo_board_vdd_is_on(board);
	get_ret = kyo_power_get_switches(p);
	if (vdd_ret)
		p->floor = max(p->floor, KYO_VDD);

	rt_mutex_lock(&p->lock);
	/* With no gate, the boot loader's signals may still be running. */
	p->raster = was_on ? KYO_RASTER_INHERITED : KYO_RASTER_SILENT;
	p->skip_waits = !was_on;
	p->top = KYO_BACKLIGHT;
	down_ret = kyo_power_descend(p, kyo_power_target(p));
	p->skip_waits = false;
	rt_mutex_unlock(&p->lock);

	ret = devm_add_action_or_reset(p->dev, kyo_power_release, p);
	if (ret)
		return ret;
	if (vdd_ret)
		return vdd_ret;
	if (get_ret)
		return get_ret;
	if (down_ret)
		return dev_err_probe(p->dev, down_ret, "cannot take the panel down\n");

	return 0;
}

/* Starts the thread for emergencies, and lets the panel be enabled from now on. */
int kyo_power_start(struct kyo_power *p)
{
	/* sched_set_fifo() gives priority 50, which many real-time programs would outrank. */
	struct sched_attr highest = {
		.sched_policy = SCHED_FIFO, .sched_priority = MAX_RT_PRIO - 1
	};
	struct task_struct *cutter = kthread_run(kthread_worker_fn, &p->cut_worker, "kyocera-cut");
	int ret;

	if (IS_ERR(cutter))
		return PTR_ERR(cutter);
	p->cutter = cutter;
	ret = sched_setattr_nocheck(cutter, &highest);
	if (ret)
		dev_warn(p->dev, "no real-time priority: a busy CPU may delay an emergency stop\n");

	/* Without a gate, the probe itself leaves VDD on for the boot loader's signals. */
	if (kyo_board_vdd_is_on(p->board) &&
	    (kyo_board_gated(p->board) || !kyo_board_vdd_from_boot(p->board)))
		dev_warn(p->dev, "power-supply does not switch off, so the panel keeps VDD while it is blanked: give it a switch of its own\n");
	if (kyo_board_vlcd_is_on(p->board))
		dev_warn(p->dev, "vlcd-supply does not switch off, so VLCD cannot keep the power order\n");
	if (!kyo_board_gated(p->board) && p->desc->tft)
		dev_warn(p->dev, "no kyo,bus-enable-gpios and no \"active\" pin state: the signals may start before VDD\n");

	rt_mutex_lock(&p->lock);
	clear_bit(KYO_VETO_RETIRED, &p->vetoes);
	ret = kyo_power_settle(p);
	rt_mutex_unlock(&p->lock);

	return ret;
}
