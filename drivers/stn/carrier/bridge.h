/* SPDX-License-Identifier: GPL-2.0-only */
/* The drm_bridge through which the SoC's driver finds the port. */

#ifndef KYO_STN_BRIDGE_H
#define KYO_STN_BRIDGE_H

#include <linux/notifier.h>
#include <linux/workqueue.h>

#include <drm/drm_bridge.h>

#include "stn/pump.h"

/* Our client on the SoC's device, which comes and goes with that device's driver. */

struct kyo_client {
	struct kyo_port port;
	struct kyo_pump *pump;
	struct drm_device *own;		/* told when the port comes and goes */
	struct delayed_work open_work;
	struct work_struct hotplug_work;
	struct device *watched;		/* the SoC's device, for its unbinding */
	struct notifier_block unbind_nb;
	int connector_type;		/* its own, while it is hidden */

	/* Guards the rest. */
	struct mutex lock;
	bool open;			/* the client holds a reference to the SoC's device */
};

void kyo_client_init(struct kyo_client *c, const struct kyo_stn_config *config,
		     struct kyo_pump *pump, struct drm_device *own);
void kyo_client_attach(struct kyo_client *c, struct drm_encoder *encoder);
void kyo_client_detach(struct kyo_client *c);
void kyo_client_leave(struct kyo_client *c);

struct drm_bridge *kyo_bridge_create(struct device *dev, struct kyo_client *client,
				     struct kyo_light *light);

#endif
