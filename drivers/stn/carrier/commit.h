/* SPDX-License-Identifier: GPL-2.0-only */
/* Our frames on one of the SoC's CRTCs. The caller makes one call at a time. */

#ifndef KYO_STN_CARRIER_COMMIT_H
#define KYO_STN_CARRIER_COMMIT_H

#include "port.h"

int kyo_port_start(struct kyo_port *port, const struct drm_display_mode *mode,
		   struct drm_framebuffer *fb);
int kyo_port_flip(struct kyo_port *port, struct drm_framebuffer *fb);
int kyo_port_reserve(struct kyo_port *port, const struct drm_display_mode *mode);
int kyo_port_stop(struct kyo_port *port, bool release);
int kyo_port_keep(const struct kyo_port *port, struct drm_atomic_state *state,
		  struct drm_crtc *crtc);

#endif
