/* SPDX-License-Identifier: GPL-2.0-only */
/* A connector of a DRM device, and the panel on it. */

#ifndef DISPLAY_H
#define DISPLAY_H

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "options.h"
#include "property.h"

struct display {
	int fd;
	char path[PATH_MAX];
	char driver[32];
	char name[32];
	drmModeConnector *connector;
	bool non_desktop;
	struct panel panel;
	drmModeModeInfo mode;	/* the preferred mode; all zero if the connector has none */
};

/* Calls @visit for each connector that the options allow, until it returns true. */
bool display_walk(const struct options *options, struct display *display,
		  bool (*visit)(const struct display *display, void *context), void *context);
void display_find(const struct options *options, struct display *display);
void display_need_panel(const struct display *display);
void display_describe(const struct display *display, struct json_object *object);

static inline double mode_hz(const drmModeModeInfo *mode)
{
	return 1000.0 * mode->clock / mode->htotal / mode->vtotal;
}

#endif
