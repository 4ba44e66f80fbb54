/* SPDX-License-Identifier: GPL-2.0-only */
/* Our bridge and our DRM client on the SoC's device. */

#ifndef KYO_STN_BRIDGE_H
#define KYO_STN_BRIDGE_H

#include <linux/notifier.h>
#include <linux/workqueue.h>

#include <drm/drm_bridge.h>

#include "stn/pump.h"

struct kyo_client {
	struct kyo_port port;

	/* These are constant after kyo_client_init(). */
	struct kyo_pump *pump;
	struct drm_device *own;		/* our DRM device, which gets the hotplug events */

	struct delayed_work open_work;
	struct work_struct hotplug_work;

	/* Only the bridge's attach and our remove write these, while the notifier is off. */
	struct device *watched;		/* the SoC's device, whose unbinding @unbind_nb awaits */
	struct notifier_block unbind_nb;

	/* The connector's real type. It is written before the client is registered. */
	int connector_type;

	/* Protects @open, so that a reference to @port.soc can be taken while that is set. */
	struct mutex lock;
	bool open;			/* @port.client holds a reference to the SoC's device */
};

void kyo_client_init(struct kyo_client *c, const struct kyo_stn_config *config,
		     struct kyo_pump *pump, struct drm_device *own);
void kyo_client_fini(struct kyo_client *c);
struct drm_bridge *kyo_bridge_create(struct device *dev, struct kyo_client *client);

#endif
