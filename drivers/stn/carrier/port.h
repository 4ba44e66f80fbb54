/* SPDX-License-Identifier: GPL-2.0-only */
/* The port: the SoC's RGB output, and our commits on its CRTC. */

#ifndef KYO_STN_PORT_H
#define KYO_STN_PORT_H

#include <drm/drm_client.h>
#include <drm/drm_encoder.h>

#include "stn/config.h"

struct kyo_port {
	const struct kyo_stn_config *config;

	/* These are set when the bridge is attached, and are then constant. */
	struct drm_device *soc;
	struct drm_encoder *encoder;

	/* These are set before the pump starts, and are then constant. */
	struct drm_connector *connector;
	struct drm_client_dev client;

	/* Only the pump writes the rest. It holds the SoC's connection_mutex to write @claimed. */
	bool claimed;			/* other clients' commits must not take our CRTC away */
	struct drm_crtc *crtc;		/* sends the carrier; NULL if it is known to be stopped */
	bool evicted;			/* moving the other outputs has been tried, and failed */
	struct task_struct *committer;	/* the task that is in a commit of ours, or NULL */
};

/* Returns true if the commit that the current task is checking is one of ours. */
static inline bool kyo_port_commit_is_ours(const struct kyo_port *port)
{
	return READ_ONCE(port->committer) == current;
}

int kyo_port_install_guard(struct kyo_port *port);

/* These take the SoC's modeset locks. The caller must not make two of these calls at once. */
int kyo_port_reserve(struct kyo_port *port, const struct drm_display_mode *mode);
int kyo_port_start(struct kyo_port *port, const struct drm_display_mode *mode,
		   struct drm_framebuffer *fb);
int kyo_port_flip(struct kyo_port *port, struct drm_framebuffer *fb);
int kyo_port_stop(struct kyo_port *port, bool release);

#endif
