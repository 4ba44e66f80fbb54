/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What panel-kyocera tells kyocera-stn-dpi. It is a structure and not an
 * exported symbol so that the modules load in either order.
 */

#ifndef KYOCERA_PANEL_H
#define KYOCERA_PANEL_H

#include <linux/device.h>

#include <drm/drm_panel.h>

#include "compat.h"
#include "core/panels.h"
#include "core/rule.h"

#define KYO_PANEL_DRIVER	"panel-kyocera"

struct drm_crtc;
struct kyo_host;
struct kyo_panel;

/* What the frames of a running CRTC, and its controller's clocks, have shown. */
struct kyo_reading {
	struct kyo_clock clock;
	u32 frame_ns;	/* 0 if the controller has no frame interrupt */
	bool obeyed;	/* the controller has a clock at the rate that the mode asks for */
};

/*
 * A host knows which signals it could send. The panel's supervisor measures them,
 * judges them, and decides when to try again. It makes one call at a time, and all
 * but @restart from inside drm_panel_enable().
 */
struct kyo_host_ops {
	/*
	 * Fills in what is being sent. -EAGAIN: a restart will bring other signals.
	 * Any other error lasts until the next enable, and has been logged.
	 */
	int (*describe)(struct kyo_host *host);
	/* True if a restart will bring other signals, which may suit this clock better. */
	bool (*replan)(struct kyo_host *host, const struct kyo_reading *reading);
	/* How the signals fare on @clock. */
	enum kyo_pace (*pace)(struct kyo_host *host, const struct kyo_clock *clock,
			      struct kyo_rule *why);
	/* Has the panel disabled, the CRTC restarted and the panel enabled. It must not wait. */
	void (*restart)(struct kyo_host *host);
};

/* What sends the panel its signals: a controller directly, or kyocera-stn-dpi. */
struct kyo_host {
	const struct kyo_host_ops *ops;
	struct device *dev;		/* the controller is at the far end of its port 0 */
	/* From @ops->describe until the disable. */
	struct drm_crtc *crtc;
	struct kyo_timing timing;	/* as the CRTC has it */
	u32 planned_hz;			/* the clock that gives the intended frame rate */
};

struct kyo_panel_ops {
	/* While the panel is disabled. NULL gives it back to a direct controller. */
	void (*set_host)(struct kyo_panel *panel, struct kyo_host *host);
	/* The host cannot send the picture that is wanted, and waits for a restart. */
	void (*host_failed)(struct kyo_panel *panel);
	/* True while a restart is to come. The host may as well stop until then. */
	bool (*awaits_restart)(struct kyo_panel *panel);
	/* Nobody wants a picture any more, so nothing needs a restart. */
	void (*idle)(struct kyo_panel *panel);
};

/* Constant once the panel is registered. */
struct kyo_panel {
	struct drm_panel base;
	const struct kyo_panel_ops *ops;
	const struct kyo_desc *desc;
	const struct kyo_supply *supply;
	struct kyo_timing timing;
	bool timing_named;	/* the device tree has chosen @timing */
	bool alternate_bytes;
};

/* NULL if @panel is another driver's. */
static inline struct kyo_panel *kyo_panel_from(struct drm_panel *panel)
{
	if (strcmp(dev_driver_string(panel->dev), KYO_PANEL_DRIVER))
		return NULL;

	return container_of(panel, struct kyo_panel, base);
}

#endif
