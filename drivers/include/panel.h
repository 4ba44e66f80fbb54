/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interface between panel-kyocera and kyocera-stn-dpi. It consists of structures and
 * not of exported symbols, so that the modules can be loaded in either order.
 */

#ifndef KYOCERA_PANEL_H
#define KYOCERA_PANEL_H

#include <linux/device.h>

#include <drm/drm_panel.h>

#include "compat.h"
#include "core/panel-settings.h"
#include "core/rule.h"

#define KYO_PANEL_DRIVER	"panel-kyocera"

struct drm_crtc;
struct kyo_host;
struct kyo_panel;

/* The real pixel clock of a running CRTC, from its vblank interrupts and the clock framework. */
struct kyo_reading {
	struct kyo_clock clock;
	u32 frame_ns;	/* 0 if the controller has no vblank interrupt */
	bool obeyed;	/* the controller has a clock at the rate that the mode asks for */
};

/*
 * The calls that the panel makes to its host. The host knows which signals it could send.
 * The panel measures and judges them, and decides when to try again.
 *
 * All but @pause are called under the supervisor's lock. @describe, @replan and @pace are
 * called only from inside drm_panel_enable().
 */
struct kyo_host_ops {
	/*
	 * Fills in the host's crtc, timing and planned_hz. Returns -EAGAIN if a restart will
	 * bring other signals. Any other error has been logged, and lasts until the next enable.
	 */
	int (*describe)(struct kyo_host *host);
	/* Returns true if a restart will bring other signals, which may suit this clock better. */
	bool (*replan)(struct kyo_host *host, const struct kyo_reading *reading);
	/* Judges the signals as they would be on @clock, and stores the deciding rule in @why. */
	enum kyo_pace (*pace)(struct kyo_host *host, const struct kyo_clock *clock,
			      struct kyo_rule *why);
	/* Asks the host to disable the panel, restart the CRTC and enable it. Must not wait. */
	void (*restart)(struct kyo_host *host);
	/*
	 * Optional. With @paused set, the host stops its CRTC and leaves it off. The panel calls
	 * this before any device suspends or shuts down, and again after all have resumed.
	 */
	void (*pause)(struct kyo_host *host, bool paused);
};

/* What sends the panel its signals: a display controller directly, or kyocera-stn-dpi. */
struct kyo_host {
	const struct kyo_host_ops *ops;
	struct device *dev;		/* the controller is at the far end of its port 0 */
	/* These are valid from @ops->describe until the panel is disabled. */
	struct drm_crtc *crtc;
	struct kyo_timing timing;	/* as the CRTC has it */
	u32 planned_hz;			/* the clock that gives the intended frame rate */
};

/* The calls that kyocera-stn-dpi makes to the panel, beside those of drm_panel. */
struct kyo_panel_ops {
	/*
	 * Call this while the panel is disabled. It tells the new host whether to pause. NULL
	 * gives the panel back to a controller that drives it directly.
	 */
	void (*set_host)(struct kyo_panel *panel, struct kyo_host *host);
	/* Reports that the host cannot send the wanted picture, and waits for a restart. */
	void (*host_failed)(struct kyo_panel *panel);
	/* Returns true while a restart is scheduled. The host may stop its CRTC until then. */
	bool (*awaits_restart)(struct kyo_panel *panel);
	/* Reports that no client wants a picture any more, which cancels a scheduled restart. */
	void (*idle)(struct kyo_panel *panel);
};

/* The fields are constant once the panel is registered. */
struct kyo_panel {
	struct drm_panel base;
	const struct kyo_panel_ops *ops;
	const struct kyo_desc *desc;
	struct kyo_panel_settings settings;
};

/* Returns NULL if @panel belongs to another driver. */
static inline struct kyo_panel *kyo_panel_from(struct drm_panel *panel)
{
	if (strcmp(dev_driver_string(panel->dev), KYO_PANEL_DRIVER))
		return NULL;

	return container_of(panel, struct kyo_panel, base);
}

#endif
