/* SPDX-License-Identifier: GPL-2.0-only */
/* Everything that panel-kyocera does to the state of another driver. */

#ifndef KYO_PANEL_FOREIGN_H
#define KYO_PANEL_FOREIGN_H

#include <linux/backlight.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>

/* Remembers the connector that asked for the modes, for as long as its DRM device lives. */
struct kyo_foreign {
	struct kyo_claim *claim;
};

/* Turns the CRTC's mode into the one to send. Returns false to call the restart off. */
typedef bool kyo_choose_fn(struct drm_display_mode *mode, void *context);

bool kyo_foreign_follow(struct kyo_foreign *f, struct drm_connector *connector);
struct drm_connector *kyo_foreign_get(struct kyo_foreign *f);
void kyo_foreign_put(struct drm_connector *connector);
int kyo_foreign_restart(struct kyo_foreign *f, kyo_choose_fn *choose, void *context);
bool kyo_foreign_shut_down(struct kyo_foreign *f);
void kyo_foreign_ignore_cmdline(struct drm_connector *connector);
void kyo_foreign_set_edges(struct drm_crtc *crtc, bool data_on_rising, bool sync_on_rising);
int kyo_foreign_hold_backlight(struct device *dev, struct backlight_device *backlight);

#endif
