/* SPDX-License-Identifier: GPL-2.0-only */
/* The SoC's RGB output, to which our bridge is attached. */

#ifndef KYO_STN_PORT_H
#define KYO_STN_PORT_H

#include <drm/drm_client.h>
#include <drm/drm_encoder.h>

#include "stn/config.h"

struct kyo_port {
	const struct kyo_stn_config *config;
	/* From the attach on. */
	struct drm_device *soc;
	struct drm_encoder *encoder;
	/* From the start of our client on. */
	struct drm_connector *connector;
	struct drm_client_dev client;
	/* Those of commit.c. */
	struct drm_crtc *crtc;		/* NULL while it is known to be stopped */
	bool claimed;			/* no other commit may take our CRTC away */
	bool evicted;			/* other outputs have made way, in vain */
	struct task_struct *committer;
};

/* Whether the commit that is being checked is one of ours. */
static inline bool kyo_port_commit_is_ours(const struct kyo_port *port)
{
	return READ_ONCE(port->committer) == current;
}

/* Our frames on one of the SoC's CRTCs. The caller makes one call at a time. */

int kyo_port_start(struct kyo_port *port, const struct drm_display_mode *mode,
		   struct drm_framebuffer *fb);
int kyo_port_flip(struct kyo_port *port, struct drm_framebuffer *fb);
int kyo_port_reserve(struct kyo_port *port, const struct drm_display_mode *mode);
int kyo_port_stop(struct kyo_port *port, bool release);
int kyo_port_keep(const struct kyo_port *port, struct drm_atomic_state *state,
		  struct drm_crtc *crtc);

/* The check that keeps foreign pixels off the port. */

int kyo_guard_install(struct kyo_port *port);

#endif
