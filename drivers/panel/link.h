/* SPDX-License-Identifier: GPL-2.0-only */
/* The DRM device that drives the panel. Nothing from it is lit unchecked. */

#ifndef KYO_PANEL_LINK_H
#define KYO_PANEL_LINK_H

#include "judge.h"
#include "watchdog.h"

struct kyo_link {
	struct device *dev;
	struct kyo_power *power;
	struct kyo_judge judge;
	struct work_struct retry_work;

	/* Guards changes to the next two, which name the connector. */
	struct mutex connector_lock;
	struct kyo_hook hook;
	u32 connector_mask;

	/* Guards the rest, from an enable to its disable. */
	struct mutex lock;
	struct kyo_watchdog watchdog;
	bool watch;		/* the panel has a DISP to drop */
	struct drm_crtc *vouched;
	u64 vouched_frame_ns;
};

void kyo_link_init(struct kyo_link *link, const struct kyo_panel *panel, struct kyo_power *power);
int kyo_link_get_modes(struct kyo_link *link, struct drm_connector *connector);
void kyo_link_vouch(struct kyo_link *link, struct drm_crtc *crtc, u64 frame_ns);
int kyo_link_enable(struct kyo_link *link);
void kyo_link_disable(struct kyo_link *link);
void kyo_link_forget(struct kyo_link *link);
void kyo_link_retire(struct kyo_link *link);

static inline void kyo_link_show(struct kyo_link *link, struct seq_file *s)
{
	kyo_judge_show(&link->judge, s);
}

#endif
