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
#include "core/clock.h"
#include "core/panels.h"

#define KYO_PANEL_DRIVER	"panel-kyocera"

struct drm_crtc;
struct kyo_panel;

/* Signals that have been judged, and the pace that they must keep. */
struct kyo_feed {
	struct drm_crtc *crtc;
	struct kyo_frame_time frame;	/* 0 if the controller has no frame interrupt */
	/* They must be judged anew. Called from the frame interrupt, perhaps again and again. */
	void (*changed)(struct kyo_feed *feed);
};

/* What the frames of a running CRTC, and its controller's clocks, have shown. */
struct kyo_reading {
	struct kyo_clock clock;
	u32 frame_ns;
	bool obeyed;	/* the controller has a clock at the rate that the mode asks for */
};

struct kyo_panel_ops {
	/* Takes some frames. The controller is at the far end of @dev's port 0. */
	int (*measure)(struct device *dev, struct drm_crtc *crtc,
		       const struct drm_display_mode *mode, struct kyo_reading *reading);
	/* For the next enable: the caller has judged @feed, which lasts until the disable. */
	void (*vouch)(struct kyo_panel *panel, struct kyo_feed *feed);
};

/* Constant once the panel is registered. */
struct kyo_panel {
	struct drm_panel base;
	const struct kyo_panel_ops *ops;
	const struct kyo_desc *desc;
	const struct kyo_supply *supply;
	struct kyo_timing timing;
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
