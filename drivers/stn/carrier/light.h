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

#endif
