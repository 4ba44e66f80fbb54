/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether the panel is lit. None of these calls needs a lock of either DRM device. */

#ifndef KYO_STN_LIGHT_H
#define KYO_STN_LIGHT_H

#include <linux/mutex.h>

#include "include/panel.h"

/* Reasons to be dark. */
enum kyo_dark {
	KYO_DARK_BLANKED,	/* our own CRTC is off */
	KYO_DARK_PAUSED,	/* by suspend or shutdown */
	KYO_DARK_SILENT,	/* the SoC's is off, or about to be */
};

struct kyo_light {
	struct kyo_panel *panel;
	unsigned long dark;	/* a bit for each enum kyo_dark */
	bool changed;		/* the panel wants its signals judged anew */

	/* Guards the rest. */
	struct mutex lock;
	struct kyo_feed feed;
	bool prepared, lit;
};

void kyo_light_init(struct kyo_light *light, struct kyo_panel *panel);
void kyo_light_prepare(struct kyo_light *light, bool prepared);
void kyo_light_on(struct kyo_light *light, struct drm_crtc *crtc, struct kyo_frame_time frame);
void kyo_light_off(struct kyo_light *light);
void kyo_light_darken(struct kyo_light *light, enum kyo_dark why, bool dark);
bool kyo_light_signals_changed(struct kyo_light *light);

static inline bool kyo_light_wanted(const struct kyo_light *light)
{
	return !(READ_ONCE(light->dark) & ~BIT(KYO_DARK_SILENT));
}

/* Lit, with nothing for the pump to do about it. */
static inline bool kyo_light_steady(const struct kyo_light *light)
{
	return READ_ONCE(light->lit) && !READ_ONCE(light->changed) && !READ_ONCE(light->dark);
}

#endif
