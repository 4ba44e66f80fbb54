/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The side that the SoC sees: our client on its device, which sends the carrier.
 * It comes and goes with the SoC's driver.
 */

#ifndef KYO_STN_PORT_H
#define KYO_STN_PORT_H

#include <linux/seq_file.h>
#include <linux/workqueue.h>

#include "light.h"
#include "picture.h"
#include "scanout.h"

struct kyo_port {
	const struct kyo_stn_config *config;
	struct kyo_picture *picture;
	struct drm_device *own;		/* told when the port comes and goes */
	struct kyo_output output;
	struct kyo_guard guard;
	struct kyo_light light;
	struct delayed_work open_work;
	struct work_struct hotplug_work;
	struct drm_client_dev client;
	bool listed;			/* under the SoC's clientlist_mutex */

	/* Held for each frame, and to open or close the port. */
	struct mutex lock;
	bool open;
	struct kyo_plan plan;
	struct kyo_frames frames;
	struct kyo_scanout scanout;
	unsigned int phase;
	unsigned long retry_at;
	u64 soc_frame;
	u64 frames_sent;
	u64 rows_encoded;
};

int kyo_port_init(struct kyo_port *port, const struct kyo_stn_config *config,
		  struct kyo_picture *picture, struct drm_device *own);
void kyo_port_leave(struct kyo_port *port);

/* For the bridge. */
void kyo_port_attach(struct kyo_port *port, struct drm_encoder *encoder);
void kyo_port_detach(struct kyo_port *port);
int kyo_port_describe(struct kyo_port *port, struct drm_connector *connector);

static inline bool kyo_port_guarded(const struct kyo_port *port)
{
	return kyo_guard_installed(&port->guard);
}

static inline void kyo_port_sending(struct kyo_port *port, bool sending)
{
	kyo_light_port_sending(&port->light, sending);
}

/* For the side that applications see. */
unsigned int kyo_port_serve(struct kyo_port *port, bool send);
void kyo_port_show(struct kyo_port *port, struct seq_file *s);

static inline bool kyo_port_is_open(const struct kyo_port *port)
{
	return READ_ONCE(port->open);
}

#endif
