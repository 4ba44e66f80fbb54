/* SPDX-License-Identifier: GPL-2.0-only */
/* The side that applications see. */

#ifndef KYO_STN_KMS_H
#define KYO_STN_KMS_H

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_plane.h>

#include "core/scene.h"
#include "include/compat.h"
#include "stn/pump.h"

/* The planes that applications see: primary, overlay and cursor, in that order. */

int kyo_planes_init(struct drm_device *drm, struct drm_plane planes[KYO_LAYERS]);

/* How an application's commit reaches the picture. */

int kyo_display_commit(struct drm_device *drm, struct drm_atomic_state *state, bool nonblock);

struct kyo_kms {
	struct drm_device drm;
	struct drm_plane planes[KYO_LAYERS];
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct kyo_panel *panel;
	struct kyo_picture *picture;
	struct kyo_pump *pump;
	struct kyo_vblank vblank;
	bool going_off;		/* a commit that switches the CRTC off is waiting its turn */
};

static inline struct kyo_kms *to_kms(struct drm_device *drm)
{
	return container_of(drm, struct kyo_kms, drm);
}

int kyo_kms_init(struct kyo_kms *kms, struct kyo_panel *panel, struct kyo_picture *picture,
		 struct kyo_pump *pump);
void kyo_kms_tidy(struct kyo_kms *kms);

#endif
