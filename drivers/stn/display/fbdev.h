/* SPDX-License-Identifier: GPL-2.0-only */
/* DRM's fbdev emulation, with a second page and a choice of depth. */

#ifndef KYO_STN_FBDEV_H
#define KYO_STN_FBDEV_H

#include <linux/fb.h>

#include "include/compat.h"

/* This is filled in before the fbdev device is registered, and is then constant. */
struct kyo_fbdev {
	struct fb_ops ops;	/* a copy of the emulation's, with two entries replaced */
	struct kyo_compat_fbdev compat;
};

#ifdef CONFIG_DRM_FBDEV_EMULATION
int kyo_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
void kyo_fbdev_start(struct drm_device *drm, struct kyo_fbdev *fbdev);
#else
static inline void kyo_fbdev_start(struct drm_device *drm, struct kyo_fbdev *fbdev)
{
}
#endif

#endif
