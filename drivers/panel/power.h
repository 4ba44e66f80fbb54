/* SPDX-License-Identifier: GPL-2.0-only */
/* The power order: which of the panel's supplies and signals may be on, and which are. */

#ifndef KYO_PANEL_POWER_H
#define KYO_PANEL_POWER_H

#include <linux/kthread.h>
#include <linux/ktime.h>
#include <linux/rtmutex.h>
#include <linux/swait.h>

#include "board.h"
#include "contrast.h"
#include "health.h"

/* Whether the controller is sending signals. The gate, if there is one, comes after this. */
enum kyo_raster {
	KYO_RASTER_SILENT,
	KYO_RASTER_STOPPING,	/* it was told to stop, and may not have yet */
	KYO_RASTER_INHERITED,	/* the boot loader may have left it running */
	KYO_RASTER_RUNNING,
};

/* Reasons to keep the panel off although a picture is wanted. */
enum kyo_veto {
	/* Under these three emergencies the steps go off without their waits. */
	KYO_VETO_POWER_FAIL,	/* the supply is about to fail */
	KYO_VETO_FAULT,		/* VDD or the kernel failed */
	KYO_VETO_SIGNALS,	/* the frames stopped, or came too fast */

	KYO_VETO_SLOW,		/* the frames came too slowly */
	KYO_VETO_SWITCH,	/* a step could not be switched */
	KYO_VETO_SUSPENDED,
	KYO_VETO_RETIRED,	/* the probe is not done, or the device is going */
	KYO_NUM_VETOES
};

struct kyo_power {
	struct device *dev;
	const struct kyo_desc *desc;
	struct kyo_board *board;
	struct kyo_contrast *contrast;
	const struct kyo_panel_settings *settings;
	struct kyo_health *health;
	struct delayed_work settle_work;
	struct delayed_work linger_work;
	/* A real-time thread, so that no program can delay an emergency stop. */
	struct task_struct *cutter;
	struct kthread_worker cut_worker;
	struct kthread_work cut_work;

	/*
	 * A bit for each enum kyo_veto. The bits change without the lock, because a fault cannot
	 * wait for it. The next enable clears those from KYO_VETO_FAULT to KYO_VETO_SWITCH.
	 */
	unsigned long vetoes;
	struct swait_queue_head emergency_wait;

	/*
	 * Protects the fields below, and the board's switches. It is an rt_mutex so that its holder
	 * inherits the priority of @cutter.
	 */
	struct rt_mutex lock;
	bool wanted;		/* the controller wants a picture */
	enum kyo_raster raster;
	enum kyo_step top;	/* the last step that is, or may be, on */
	enum kyo_step floor;	/* the last step whose switch the driver does not have */
	bool skip_waits;	/* the panel was off already, so no wait is needed */
	bool released;		/* devres is about to free the switches */
	bool backlight_stuck;	/* it is on, although @top is below it */
	ktime_t disp_fell;	/* the start of the rest after DISP */
};

void kyo_power_init(struct kyo_power *p, struct kyo_board *board, struct kyo_contrast *contrast,
		    struct kyo_health *health);
int kyo_power_take_over(struct kyo_power *p);
int kyo_power_start(struct kyo_power *p);

void kyo_power_prepare(struct kyo_power *p);
int kyo_power_recover(struct kyo_power *p);
int kyo_power_enable(struct kyo_power *p);
void kyo_power_disable(struct kyo_power *p);
void kyo_power_unprepare(struct kyo_power *p);

void kyo_power_suspend(struct kyo_power *p);
void kyo_power_clear_veto(struct kyo_power *p, enum kyo_veto veto);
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
