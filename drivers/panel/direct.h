/* SPDX-License-Identifier: GPL-2.0-only */
/* The host of a controller that drives the panel directly: which modes it may send. */

#ifndef KYO_PANEL_DIRECT_H
#define KYO_PANEL_DIRECT_H

#include "foreign.h"
#include "supervisor.h"

/* How far the search for the mode to send has come. */
enum kyo_direct_stage {
	KYO_DIRECT_BEGUN,
	KYO_DIRECT_WHOLE,	/* a whole division of the clock is being tried */
	KYO_DIRECT_SLOWER,	/* longer lines and slower clocks are */
	KYO_DIRECT_DONE,
};

struct kyo_direct {
	struct kyo_host host;
	const struct kyo_panel *panel;
	struct kyo_supervisor *supervisor;
	struct kyo_foreign foreign;
	struct work_struct restart_work;
	bool restart_wanted;		/* a client's own mode set makes it needless */
	struct kyo_timing set;		/* the CRTC's mode, before its driver adjusted it */

	/* Guards the rest; nothing that sleeps for long is done under it. */
	struct mutex lock;
	/* A client's timing, and what is set in its place. */
	struct kyo_timing asked, instead;
	enum kyo_direct_stage stage;
	u32 real_hz;			/* what the controller made of @instead, once done */
};

void kyo_direct_init(struct kyo_direct *d, const struct kyo_panel *panel,
		     struct kyo_supervisor *supervisor);
int kyo_direct_get_modes(struct kyo_direct *d, struct drm_connector *connector);
void kyo_direct_disabled(struct kyo_direct *d);
void kyo_direct_forget(struct kyo_direct *d);

#endif
