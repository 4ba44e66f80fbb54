/* SPDX-License-Identifier: GPL-2.0-only */
/* The KMS device that applications see. */

#ifndef KYO_STN_KMS_H
#define KYO_STN_KMS_H

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_plane.h>

#include "stn/pump.h"

struct kyo_kms {
	/* DRM's modeset locks protect the states of these objects, as in any driver. */
	struct drm_device drm;
	struct drm_plane planes[KYO_LAYERS];	/* primary, overlay and cursor */
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;

	/* These are constant after kyo_kms_init(). */
	struct drm_display_mode mode;		/* the panel's, and the only one allowed */
	struct kyo_panel *panel;
	struct kyo_picture *picture;
	struct kyo_pump *pump;

	struct kyo_vblank vblank;		/* has its own lock */

	/*
	 * A commit that switches the CRTC off is waiting for an earlier one, which then stops
	 * waiting for its fences. Written under the CRTC's lock, and read without it.
	 */
	bool going_off;
};

int kyo_kms_init(struct kyo_kms *kms, struct kyo_panel *panel, struct kyo_picture *picture,
		 struct kyo_pump *pump);
void kyo_kms_disable_if_unused(struct kyo_kms *kms);

#endif
