// SPDX-License-Identifier: GPL-2.0-only
/* --save and --restore: the contrast and the look, in a file for each panel. */

#include <stdlib.h>
#include <unistd.h>

#include "options.h"
#include "savefile.h"
#include "store.h"

static const char *file_of(const struct panel *panel)
{
	static char path[PATH_MAX];

	store_path(panel, "contrast", path);

	return path;
}

/* Renames a file that cannot be read, so that its owner can still take the settings from it. */
static int set_aside(const char *path, const char *why)
{
	char aside[PATH_MAX + sizeof(".damaged")];

	snprintf(aside, sizeof(aside), "%s.damaged", path);
	if (rename(path, aside))
		return -errno;

	remark("%s: %s; it is kept as %s", path, why, aside);

	return 0;
}

/*
 * Gets the settings to save: the current ones, and the saved values of those that @panel does not
 * have at present. The look is one of those while the STN device is unbound. Returns 0 or a
 * negative errno.
 */
static int gather_settings(const struct panel *panel, struct settings *settings)
{
	const struct settings now = settings_now(panel);
	struct saved saved;
	char why[WHY_LEN];
	int i, ret;

	*settings = now;
	settings_drop_trees_look(panel, settings);
	if (now.has[CONTRAST] && now.has[KYO_LOOK_GAMMA])
		return 0;

	ret = saved_read(file_of(panel), panel->desc, &saved, why);
	if (ret == -EBADMSG)
		return set_aside(file_of(panel), why);
	if (ret)
		return ret == -ENOENT ? 0 : ret;
	if (strcmp(saved.part, panel->desc->part))
		return 0;

	for (i = 0; i < NUM_SETTINGS; i++) {
		if (now.has[i])
			continue;

		settings->has[i] = saved.settings.has[i];
		settings->value[i] = saved.settings.value[i];
	}

	return 0;
}

static int save_locked(int lock, const struct panel *panel)
{
	struct settings settings;
	char *text;
	int ret;

	ret = gather_settings(panel, &settings);
	if (ret)
		return ret;

	text = saved_text(panel->desc->part, &settings);
	ret = store_replace(lock, file_of(panel), text);
	free(text);

	return ret;
}

static void save_settings(const struct panel *panel)
{
	int lock = store_lock();
	int ret = lock < 0 ? lock : save_locked(lock, panel);

	if (ret)
		die(STATUS_SYSTEM, "cannot save the contrast in %s: %s; %s", file_of(panel),
		    strerror(-ret), store_remedy(ret));
	close(lock);
}

void save_tuned(const struct panel *panel, struct json_object *report)
{
	save_settings(panel);
	put_text(report, "file", file_of(panel));
	fprintf(stderr, "Saved in %s\n", file_of(panel));
}

/* Applies the panel's saved settings. If it does not, it writes the reason to @why. */
static enum status restore(const struct panel *panel, char *why)
{
	struct saved saved;
	int ret = saved_read(file_of(panel), panel->desc, &saved, why);

	if (ret == -ENOENT) {
		snprintf(why, WHY_LEN, "nothing is saved");
		return STATUS_OK;
	}
	if (ret)
		return ret == -EBADMSG ? STATUS_FAILED : STATUS_SYSTEM;

	if (!strcmp(saved.part, panel->desc->part))
		return settings_apply(panel, &saved.settings, why, WHY_LEN);

	snprintf(why, WHY_LEN, "it is for %s, and this is %s", saved.part, panel->desc->part);

	return STATUS_FAILED;
}

static void tell(const struct panel *panel, const struct settings *now, const char *why, bool save)
{
	const char *verb = save ? "saved in" : "restored from";
	const char *name = kyo_contrast_name(panel->desc);

	if (*why && now->has[CONTRAST])
		fprintf(stderr, "kyocera-pattern: %s: %s; %s stays at %d uV\n", file_of(panel), why,
			name, now->value[CONTRAST]);
	else if (*why)
		fprintf(stderr, "kyocera-pattern: %s: %s; the look stays as it is\n",
			file_of(panel), why);
	else if (now->has[CONTRAST])
		printf("%s: %d uV %s %s\n", panel->desc->part, now->value[CONTRAST], verb,
		       file_of(panel));
	else
		printf("%s: the look %s %s\n", panel->desc->part, verb, file_of(panel));
}

static enum status each_panel(const struct options *options, bool save)
{
	struct json_object *report = need(json_object_new_object());
	struct json_object *list = put_array(report, "panels"), *entry;
	enum status status = STATUS_OK, outcome;
	struct panel panel;
	unsigned int i;

	for (i = 0; panel_bound(i, &panel); i++) {
		struct settings now = settings_now(&panel);
		char why[WHY_LEN] = "";

		if (!now.has[CONTRAST] && !now.has[KYO_LOOK_GAMMA])
			continue;
		if (options->desc && options->desc != panel.desc)
			continue;

		if (save) {
			save_settings(&panel);
		} else {
			outcome = restore(&panel, why);
			status = MAX(status, outcome);
		}
		now = settings_now(&panel);

		entry = append_object(list);
		put_text(entry, "panel", panel.desc->part);
		put_text(entry, "file", file_of(&panel));
		settings_describe(&now, entry);
		put_text(entry, "error", why[0] ? why : NULL);
		if (why[0] || !options->json)
			tell(&panel, &now, why, save);
	}
	if (save && !json_object_array_length(list))
		die(STATUS_SYSTEM, "no panel with an adjustable VCONT is bound, and no STN on an RGB port; there is no contrast to save, and no look");
	finish_json(report, options->json);

	return status;
}

enum status action_save(const struct options *options)
{
	return each_panel(options, true);
}

enum status action_restore(const struct options *options)
{
	return each_panel(options, false);
}
