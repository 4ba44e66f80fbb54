/* SPDX-License-Identifier: GPL-2.0-only */
/* The pump: the thread that encodes the picture and sends it to the panel as the carrier. */

#ifndef KYO_STN_PUMP_H
#define KYO_STN_PUMP_H

#include <linux/mutex.h>
#include <linux/seq_file.h>
#include <linux/wait.h>

#include "carrier/plan.h"
#include "display/picture.h"
#include "display/vblank.h"

struct kyo_pump {
	/* These are constant after kyo_pump_init(). */
	struct kyo_panel *panel;
	struct kyo_picture *picture;
	struct kyo_vblank *vblank;
	struct kyo_port *port;

	/* Serializes the drm_panel calls, and protects @prepared and @enabled. */
	struct mutex panel_lock;
	bool prepared;
	bool enabled;			/* kyo_pump_panel_is_on() also reads it without the lock */

	/* These are shared without a lock, through atomic operations or READ_ONCE(). */
	unsigned long off_reasons;	/* a bit for each enum kyo_off_reason */
	struct task_struct *task;	/* NULL while the SoC's driver is absent */
	wait_queue_head_t wait;		/* for changes of @requested, @completed and @task */
	atomic_t requested;		/* counts the calls of kyo_pump_wake() */
	int completed;			/* the last value of @requested that the thread acted on */
	bool restart;			/* the panel has asked for a restart of the carrier */
	bool resting;			/* the thread sleeps until a vblank finds work for it */

	/*
	 * The rest belongs to the thread, or to kyo_pump_connect() and kyo_pump_disconnect()
	 * while there is none. The vblank callback reads @plan, which does not change while
	 * @vblank_entry is queued.
	 */
	struct kyo_host host;
	struct kyo_plan plan;
	struct drm_crtc *crtc;		/* the CRTC on which @vblank_entry is queued, or NULL */
	struct wait_queue_entry vblank_entry;
	bool failing;			/* the last commit failed, and that has been logged */
	bool flipped;			/* the port shows the frame that was encoded last */
	u64 frames_sent, rows_encoded;	/* statistics for debugfs */
};

void kyo_pump_init(struct kyo_pump *pump, struct kyo_picture *picture, struct kyo_vblank *vblank,
		   struct kyo_port *port);
int kyo_pump_connect(struct kyo_pump *pump);
void kyo_pump_disconnect(struct kyo_pump *pump);
void kyo_pump_set_blanked(struct kyo_pump *pump, bool blanked);
void kyo_pump_set_carrier_running(struct kyo_pump *pump, bool running);
void kyo_pump_show(const struct kyo_pump *pump, struct seq_file *s);

static inline bool kyo_pump_connected(const struct kyo_pump *pump)
{
	return READ_ONCE(pump->task);
}

#endif
