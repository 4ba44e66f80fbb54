/* SPDX-License-Identifier: GPL-2.0-only */
/* The power order: what is asked for, and what is on. */

#ifndef KYO_PANEL_POWER_H
#define KYO_PANEL_POWER_H

#include <linux/kthread.h>
#include <linux/ktime.h>
#include <linux/rtmutex.h>
#include <linux/swait.h>

#include "board.h"
#include "contrast.h"
#include "core/order.h"
#include "health.h"

/* Switches the steps of the power order. */

/* What switches them. */
struct kyo_steps {
	struct device *dev;
	const struct kyo_desc *desc;
	struct kyo_board *board;
	struct kyo_contrast *contrast;
};

int kyo_step_get(const struct kyo_steps *steps, enum kyo_step step);
int kyo_step_set(const struct kyo_steps *steps, enum kyo_step step, bool on);

/* The controller's signals, ahead of the gate if there is one. */
enum kyo_raster {
	KYO_RASTER_SILENT,
	KYO_RASTER_STOPPING,	/* it has said that it will stop, and may not have yet */
	KYO_RASTER_INHERITED,	/* the boot loader may have left it running */
	KYO_RASTER_RUNNING,
};

/* Reasons to stay dark although a picture is wanted. */
enum kyo_veto {
	/* The emergencies, under which the steps fall without their waits. */
	KYO_VETO_POWER_FAIL,	/* the supply is about to fail */
	KYO_VETO_FAULT,		/* VDD or the kernel failed; until the next enable */
	KYO_VETO_SIGNALS,	/* the frames stopped or ran too fast; likewise */

	KYO_VETO_SLOW,		/* the frames ran too slowly; likewise */
	KYO_VETO_SWITCH,	/* a step could not be switched; likewise */
	KYO_VETO_SUSPENDED,
	KYO_VETO_RETIRED,	/* not ours: before the take-over, after removal or shutdown */
	KYO_NUM_VETOES
};

struct kyo_power {
	struct kyo_steps steps;
	const struct kyo_panel_settings *settings;
	struct kyo_health *health;
	struct delayed_work settle_work;
	struct delayed_work linger_work;
	/* A real-time thread, for the way down that no program may hold up. */
	struct task_struct *cutter;
	struct kthread_worker cut_worker;
	struct kthread_work cut_work;

	/* A bit for each enum kyo_veto. They change without the lock: a fault cannot wait. */
	unsigned long vetoes;
	struct swait_queue_head hurry_wait;

	/* Guards the rest, and the pins. Its holder inherits the priority of a cut. */
	struct rt_mutex lock;
	bool wanted;		/* the controller wants a picture */
	enum kyo_raster raster;
	enum kyo_step level;	/* the last step that is, or may be, on */
	enum kyo_step floor;	/* the last step whose switch the driver does not have */
	bool skip_waits;	/* nothing is on that they would protect */
	bool released;		/* the switches have gone */
	bool backlight_stuck;	/* on, though @level has gone below it */
	ktime_t disp_fell;
};

void kyo_power_init(struct kyo_power *p, const struct kyo_steps *steps,
		    const struct kyo_panel_settings *settings, struct kyo_health *health);
int kyo_power_take_over(struct kyo_power *p);
int kyo_power_start(struct kyo_power *p);

void kyo_power_prepare(struct kyo_power *p);
int kyo_power_recover(struct kyo_power *p);
int kyo_power_enable(struct kyo_power *p);
void kyo_power_disable(struct kyo_power *p);
void kyo_power_unprepare(struct kyo_power *p);

void kyo_power_suspend(struct kyo_power *p);
void kyo_power_lift(struct kyo_power *p, enum kyo_veto veto);
int kyo_power_update(struct kyo_power *p);
void kyo_power_flush(struct kyo_power *p);
bool kyo_power_cut(struct kyo_power *p, enum kyo_veto why);
void kyo_power_panic(struct kyo_power *p);
bool kyo_power_retire(struct kyo_power *p);
void kyo_power_finish(struct kyo_power *p);
void kyo_power_show(struct kyo_power *p, struct seq_file *s);

static inline bool kyo_power_retired(const struct kyo_power *p)
{
	return test_bit(KYO_VETO_RETIRED, &p->vetoes);
}

#endif
