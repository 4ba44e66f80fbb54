// SPDX-License-Identifier: GPL-2.0-only
/* Finds the panel among the DRM devices' connectors. */

#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "display.h"

#define CARDS		"/dev/dri/card*"
#define STN_CARDS	"/sys/bus/platform/drivers/kyocera-stn-dpi/*/drm/card*"

/*
 * DRM does not say which panel is behind a connector, so match a bound panel by its size in
 * millimetres and in pixels. @told is the panel that --panel names, or NULL.
 */
static void identify(struct display *d, const struct kyo_desc *told)
{
	unsigned int i;

	for (i = 0; panel_bound(i, &d->panel); i++) {
		const struct kyo_desc *desc = d->panel.desc;

		if (desc && (!told || told == desc) &&
		    d->connector->mmWidth == desc->width_mm &&
		    d->connector->mmHeight == desc->height_mm &&
		    d->mode.hdisplay == desc->timing.hactive &&
		    d->mode.vdisplay == desc->timing.vactive)
			return;
	}
	d->panel.desc = told;
}

static void read_connector(struct display *d, u32 id, const struct kyo_desc *told)
{
	u64 non_desktop = 0;
	int i;

	d->connector = need(drmModeGetConnector(d->fd, id));
	snprintf(d->name, sizeof(d->name), "%s-%u",
		 drmModeGetConnectorTypeName(d->connector->connector_type) ?: "Unknown",
		 d->connector->connector_type_id);
	kms_property(d->fd, id, "non-desktop", &non_desktop);
	d->non_desktop = non_desktop;

	d->mode = (drmModeModeInfo) { };
	for (i = d->connector->count_modes - 1; i >= 0; i--)
		if (!i || d->connector->modes[i].type & DRM_MODE_TYPE_PREFERRED)
			break;
	if (i >= 0)
		d->mode = d->connector->modes[i];
	identify(d, told);
}

struct walk {
	const struct options *options;
	bool (*visit)(const struct display *display, void *context);
	void *context;
	int devices;
	/* The first device that could not be opened, and the errno. */
	int error;
	char refused[PATH_MAX];
};

static bool walk_connectors(struct walk *w, struct display *d)
{
	drmModeRes *resources = drmModeGetResources(d->fd);
	const char *wanted = w->options->connector;
	bool done = false;
	int i;

	w->devices += !!resources;
	for (i = 0; resources && i < resources->count_connectors && !done; i++) {
		read_connector(d, resources->connectors[i], w->options->desc);
		if (!wanted || !strcasecmp(wanted, d->name))
			done = w->visit(d, w->context);
		if (!done)
			drmModeFreeConnector(d->connector);
	}
	drmModeFreeResources(resources);

	return done;
}

static bool walk_device(struct walk *w, struct display *d, const char *path, const char *driver)
{
	drmVersion *version;
	bool done = false;

	d->fd = open(path, O_RDWR | O_CLOEXEC);
	if (d->fd < 0) {
		if (!w->error) {
			w->error = errno;
			snprintf(w->refused, sizeof(w->refused), "%s", path);
		}
		return false;
	}

	version = drmGetVersion(d->fd);
	snprintf(d->path, sizeof(d->path), "%s", path);
	snprintf(d->driver, sizeof(d->driver), "%s", version ? version->name : "");
	drmFreeVersion(version);

	if (!driver || !strcmp(driver, d->driver))
		done = walk_connectors(w, d);
	if (!done)
		close(d->fd);

	return done;
}

/*
 * The STN controllers come first, so that the SoC's device need not be opened. Closing that
 * device makes its fbdev console restore its outputs, which briefly turns the panel off.
 */
static bool walk_cards(struct walk *w, struct display *d, const char *driver)
{
	char path[PATH_MAX];
	bool done = false;
	glob_t cards;
	size_t i, j;

	glob(STN_CARDS, 0, NULL, &cards);
	glob(CARDS, GLOB_APPEND, NULL, &cards);
	for (i = 0; i < cards.gl_pathc && !done; i++) {
		const char *card = strrchr(cards.gl_pathv[i], '/');

		/* An STN's card is in the list twice. Visit it only the first time. */
		for (j = 0; strcmp(card, strrchr(cards.gl_pathv[j], '/')); j++)
			;
		if (j < i)
			continue;

		snprintf(path, sizeof(path), DRM_DIR_NAME "%s", card);
		done = walk_device(w, d, path, driver);
	}
	globfree(&cards);

	return done;
}

bool display_walk(const struct options *options, struct display *display,
		  bool (*visit)(const struct display *display, void *context), void *context)
{
	struct walk w = { options, visit, context };
	const char *name = options->device;
	char path[PATH_MAX];
	bool done;

	if (name && (strchr(name, '/') || !strncmp(name, "card", 4))) {
		snprintf(path, sizeof(path), "%s%s", strchr(name, '/') ? "" : DRM_DIR_NAME "/",
			 name);
		done = walk_device(&w, display, path, NULL);
	} else {
		done = walk_cards(&w, display, name);
	}

	if (!done && w.error)
		die(STATUS_SYSTEM, "cannot open %s: %s; %s", w.refused, strerror(w.error),
		    w.error == EACCES ? "run as root, or join the video group" :
					"--list shows the devices");
	if (!w.devices && name)
		die(STATUS_SYSTEM, "'%s' is not a display device; --list shows the devices", name);

	return done;
}

static bool is_usable(const struct display *d, void *any)
{
	return d->connector->connection != DRM_MODE_DISCONNECTED && d->mode.clock &&
	       (any || !d->non_desktop);
}

static bool is_panel(const struct display *d, void *unused)
{
	const struct kyo_desc *desc = d->panel.desc;

	return is_usable(d, NULL) && desc && d->mode.hdisplay == desc->timing.hactive &&
	       d->mode.vdisplay == desc->timing.vactive;
}

void display_find(const struct options *options, struct display *display)
{
	struct panel panel;

	if (display_walk(options, display, is_panel, NULL))
		return;

	/* If the user named a display, use it even if it is not a Kyocera panel. */
	if ((options->device || options->connector) &&
	    display_walk(options, display, is_usable, display)) {
		if (display->non_desktop)
			die(STATUS_SYSTEM, "%s on %s is a non-desktop output, such as an STN carrier; use --device kyocera-stn",
			    display->name, display->path);
		return;
	}

	if (options->connector)
		die(STATUS_SYSTEM, "no connector '%s' is connected; --list shows the connectors",
		    options->connector);
	if (options->device)
		die(STATUS_SYSTEM, "nothing is connected to '%s'; --list shows the connectors",
		    options->device);
	if (options->desc)
		die(STATUS_SYSTEM, "no display has the size of %s; --list shows the displays",
		    options->desc->part);
	if (panel_bound(0, &panel))
		die(STATUS_SYSTEM, "the panel is bound, but no DRM device has it; load the display controller's module (and kyocera-stn-dpi for an STN), and see dmesg");
	die(STATUS_SYSTEM, "no Kyocera panel found; apply its overlay and load panel-kyocera, or name another display with --connector");
}

void display_need_panel(const struct display *display)
{
	if (!display->panel.desc)
		die(STATUS_SYSTEM, "%s is not a known Kyocera panel; name one with --panel",
		    display->name);
}

void display_describe(const struct display *display, struct json_object *object)
{
	put_text(object, "device", display->path);
	put_text(object, "driver", display->driver);
	put_text(object, "connector", display->name);
	put_text(object, "panel", display->panel.desc ? display->panel.desc->part : NULL);
}
