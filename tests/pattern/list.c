// SPDX-License-Identifier: GPL-2.0-only
/* --list: lists the displays and the patterns. */

#include "display.h"

static bool is_connected(const struct display *d)
{
	return d->connector->connection != DRM_MODE_DISCONNECTED;
}

static bool list_text(const struct display *d, void *count)
{
	++*(int *)count;
	printf("  %s (%s) %s: ", d->path, d->driver, d->name);
	if (!is_connected(d) || !d->mode.clock) {
		puts("nothing connected");
		return false;
	}

	printf("%ux%u at %.2f Hz", d->mode.hdisplay, d->mode.vdisplay, mode_hz(&d->mode));
	if (d->panel.desc)
		printf(", %s", d->panel.desc->part);
	puts(d->non_desktop ? ", non-desktop" : "");

	return false;
}

static bool list_json(const struct display *d, void *array)
{
	struct json_object *object = append_object(array), *modes;
	int i;

	display_describe(d, object);
	put_bool(object, "connected", is_connected(d));
	put_bool(object, "non_desktop", d->non_desktop);
	put_int(object, "width_mm", d->connector->mmWidth);
	put_int(object, "height_mm", d->connector->mmHeight);

	modes = put_array(object, "modes");
	for (i = 0; i < d->connector->count_modes; i++) {
		const drmModeModeInfo *mode = &d->connector->modes[i];
		struct json_object *entry = append_object(modes);

		put_int(entry, "width", mode->hdisplay);
		put_int(entry, "height", mode->vdisplay);
		put_int(entry, "clock_khz", mode->clock);
		put_hz(entry, "refresh_hz", mode_hz(mode));
		put_bool(entry, "preferred", mode->type & DRM_MODE_TYPE_PREFERRED);
	}

	return false;
}

enum status action_list(const struct options *options)
{
	struct json_object *report = need(json_object_new_object());
	struct json_object *displays = put_array(report, "displays");
	struct json_object *names = put_array(report, "patterns");
	const struct pattern *pattern;
	struct display display;
	int count = 0;

	if (options->json) {
		display_walk(options, &display, list_json, displays);
	} else {
		puts("Displays:");
		display_walk(options, &display, list_text, &count);
		printf("%sPatterns:\n", count ? "" : "  none\n");
	}

	for (pattern = patterns; pattern->name; pattern++) {
		struct json_object *entry = append_object(names);

		put_text(entry, "name", pattern->name);
		put_text(entry, "purpose", pattern->purpose);
		if (!options->json)
			printf("  %-10s %s\n", pattern->name, pattern->purpose);
	}
	finish_json(report, options->json);

	return STATUS_OK;
}
