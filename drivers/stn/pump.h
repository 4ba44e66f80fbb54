/* SPDX-License-Identifier: GPL-2.0-only */
/* The thread between the two sides: it encodes the picture, and sends it as the carrier. */

#ifndef KYO_STN_PUMP_H
#define KYO_STN_PUMP_H

#include <linux/mutex.h>
#include <linux/seq_file.h>
#include <linux/wait.h>

#include "carrier/plan.h"
#include "display/picture.h"
#include "display/vblank.h"
#include "include/panel.h"

/* Whether the panel is lit. None of these calls needs a lock of either DRM device. */

/* Reasons to be dark. */
enum kyo_dark {
	KYO_DARK_BLANKED,	/* our own CRTC is off */
	KYO_DARK_PAUSED,	/* by suspend or shutdown */
	KYO_DARK_SILENT,	/* the SoC's is off, or about to be */
};

struct kyo_light {
	struct kyo_panel *panel;
	unsigned long dark;	/* a bit for each enum kyo_dark */

	/* Guards the rest. */
	struct mutex lock;
	bool prepared, enabled;
};

void kyo_light_init(struct kyo_light *light, struct kyo_panel *panel);
void kyo_light_prepare(struct kyo_light *light, bool prepared);
void kyo_light_on(struct kyo_light *light);
void kyo_light_off(struct kyo_light *light);
void kyo_light_darken(struct kyo_light *light, enum kyo_dark why, bool dark);

static inline bool kyo_light_wanted(const struct kyo_light *light)
{
	return !(READ_ONCE(light->dark) & ~BIT(KYO_DARK_SILENT));
}

static inline bool kyo_light_paused(const struct kyo_light *light)
{
	return test_bit(KYO_DARK_PAUSED, &light->dark);
}

/* Lit, with nothing for the pump to do about it. */
static inline bool kyo_light_steady(const struct kyo_light *light)
{
	return READ_ONCE(light->enabled) && !READ_ONCE(light->dark);
}

struct kyo_pump {
	struct kyo_picture *picture;
	struct kyo_vblank *vblank;
	struct kyo_port *port;
	struct kyo_light *light;

	struct task_struct *task;	/* NULL while there is no port */
	wait_queue_head_t wait;
	atomic_t asked;
	int served;
	struct kyo_host host;
	bool restart;			/* the panel's supervisor has asked for one */

	/* The rest is the thread's, while there is one. */
	struct kyo_plan plan;
	struct drm_crtc *crtc;		/* whose frames we follow; NULL while halted */
	struct wait_queue_entry entry;
	bool failing;			/* the port has refused a commit, and the log has said so */
	bool flipped;			/* the port has the last frame that was encoded */
	bool resting;			/* until the frame interrupt finds work */
	u64 frames_sent, rows_encoded;
};

int kyo_pump_init(struct kyo_pump *pump, struct kyo_picture *picture, struct kyo_vblank *vblank,
		  struct kyo_port *port, struct kyo_light *light);
int kyo_pump_connect(struct kyo_pump *pump);
void kyo_pump_disconnect(struct kyo_pump *pump);
void kyo_pump_darken(struct kyo_pump *pump, enum kyo_dark why, bool dark);
void kyo_pump_show(const struct kyo_pump *pump, struct seq_file *s);

static inline bool kyo_pump_connected(const struct kyo_pump *pump)
{
	return READ_ONCE(pump->task);
}

#endif
