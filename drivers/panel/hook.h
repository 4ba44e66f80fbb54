/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks in front of another DRM driver's. */

#ifndef KYO_PANEL_HOOK_H
#define KYO_PANEL_HOOK_H

#include "include/panel.h"

int kyo_hook_add(struct kyo_hook *hook, struct drm_device *drm);
void kyo_hook_remove(struct kyo_hook *hook);
struct drm_device *kyo_hook_get_drm(struct kyo_hook *hook);

static inline bool kyo_hook_is_on(const struct kyo_hook *hook, const struct drm_device *drm)
{
	return READ_ONCE(hook->drm) == drm;
}

#endif
