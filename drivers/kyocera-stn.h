/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state of one software STN controller.
 *
 * It sits between two DRM devices: its own, which applications draw on, and
 * the SoC's, whose RGB port sends the carrier. A commit on ours waits for the
 * pump, which commits on the SoC's; nothing waits the other way round.
 */

#ifndef KYOCERA_STN_H
#define KYOCERA_STN_H

#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_client.h>
#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_plane.h>

#include "kyocera-panel.h"
#include "kyocera-stn-encode.h"

struct kyo_bus_format;

/* What applications last drew, as XRGB8888 in cached memory. */
struct kyo_picture {
	/* Guards @pixels and @stale. */
	struct mutex lock;
	u32 *pixels;
	/* For each phase, the rows that its buffer does not show yet. */
	unsigned long *stale[KYO_MAX_PHASES];
};

/* The SoC's device, while it has our bridge attached. */
struct kyo_port {
	struct drm_device *soc;
	struct drm_encoder *encoder;
	struct drm_connector *connector;
	struct delayed_work open_work;
	struct work_struct hotplug_work;
	struct drm_client_dev client;
	bool listed;		/* under the SoC's clientlist_mutex */

	const struct drm_mode_config_funcs *soc_funcs;
	struct drm_mode_config_funcs guard_funcs;

	/* Held by the pump for each frame, and to open or close the port. */
	struct mutex lock;
	bool open;
	struct drm_client_buffer *buffers[KYO_MAX_PHASES];
	unsigned int phases;
	struct kyo_encoder *coder;
	bool claimed;		/* our buffers may be scanned out */
	struct drm_crtc *crtc;	/* and this one does so */
};

struct kyo_pump {
	struct task_struct *task;
	wait_queue_head_t wait;
	atomic_t asked;
	int served;
	bool active;		/* our CRTC is on */
	bool paused;		/* by suspend or shutdown */
	unsigned int phase;
	unsigned long retry_at;
	u64 soc_frame;
	u64 frames;
	u64 rows;

	/* Orders the panel against the SoC's switching the output on and off. */
	struct mutex panel_lock;
	bool sending;
	bool lit;
};

struct kyo_stn_device {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;

	struct kyo_panel *panel;
	struct drm_bridge *bridge;
	const struct kyo_bus_format *bus;
	struct kyo_wiring wiring;
	u32 lanes;		/* a bit for each one in use */
	struct kyo_port_limits limits;
	u32 wanted_phases;
	struct kyo_carrier carrier;
	struct drm_display_mode carrier_mode;
	struct notifier_block reboot_nb;

	struct kyo_picture picture;
	struct kyo_port port;
	struct kyo_pump pump;
};

/* kyocera-stn-config.c */
int kyo_stn_configure(struct kyo_stn_device *stn);
int kyo_stn_plan(struct kyo_stn_device *stn);

/* kyocera-stn-kms.c */
int kyo_kms_init(struct kyo_stn_device *stn);

/* kyocera-stn-picture.c */
int kyo_picture_init(struct kyo_stn_device *stn);
void kyo_picture_invalidate(struct kyo_stn_device *stn);
void kyo_picture_update(struct kyo_stn_device *stn, struct drm_plane_state *old,
			struct drm_plane_state *new, const struct drm_crtc_state *crtc);
void kyo_picture_encode(struct kyo_stn_device *stn, unsigned int phase);

/* kyocera-stn-bridge.c */
int kyo_bridge_init(struct kyo_stn_device *stn);

/* kyocera-stn-port.c */
void kyo_port_init(struct kyo_stn_device *stn);
void kyo_port_attach(struct kyo_stn_device *stn, struct drm_encoder *encoder);
void kyo_port_detach(struct kyo_stn_device *stn);
void kyo_port_leave(struct kyo_stn_device *stn);

/* kyocera-stn-guard.c */
int kyo_guard_install(struct kyo_port *port);
void kyo_guard_remove(struct kyo_port *port);

/* kyocera-stn-scanout.c */
int kyo_scanout_start(struct kyo_stn_device *stn, struct drm_framebuffer *fb);
int kyo_scanout_flip(struct kyo_stn_device *stn, struct drm_framebuffer *fb);
void kyo_scanout_stop(struct kyo_stn_device *stn);

/* kyocera-stn-pump.c */
int kyo_pump_init(struct kyo_stn_device *stn);
void kyo_pump_set(struct kyo_stn_device *stn, bool *flag, bool value);
void kyo_pump_port_sending(struct kyo_stn_device *stn, bool sending);
void kyo_pump_halt(struct kyo_stn_device *stn);

#endif
