/* SPDX-License-Identifier: GPL-2.0-only */
/* The host for a display controller that drives the panel directly, as it does a TFT. */

#ifndef KYO_PANEL_DIRECT_H
#define KYO_PANEL_DIRECT_H

#include "foreign.h"
#include "supervisor.h"

/* How far the search for the mode to send has come. */
enum kyo_direct_stage {
	KYO_DIRECT_BEGUN,
	KYO_DIRECT_WHOLE,	/* trying a clock that divides its parent evenly */
	KYO_DIRECT_SLOWER,	/* trying longer lines, then slower clocks */
	KYO_DIRECT_DONE,
};

struct kyo_direct {
	struct kyo_host host;
	const struct kyo_panel_settings *settings;
	struct kyo_supervisor *supervisor;
	struct kyo_foreign foreign;
	struct work_struct restart_work;
	bool restart_wanted;		/* cleared by a client's own modeset */
	struct kyo_timing set;		/* the CRTC's mode, before its driver adjusted it */

	/* Protects the fields below. */
	struct mutex lock;
	/* The timing that a client asked for, and the one that is set in its place. */
	struct kyo_timing asked, substitute;
	enum kyo_direct_stage stage;
	u32 real_hz;			/* the real clock under @substitute, once done */
};

void kyo_direct_init(struct kyo_direct *d, const struct kyo_panel *panel,
		     struct kyo_supervisor *supervisor);
int kyo_direct_get_modes(struct kyo_direct *d, struct drm_connector *connector);
void kyo_direct_disabled(struct kyo_direct *d);
void kyo_direct_forget(struct kyo_direct *d);

#endif
