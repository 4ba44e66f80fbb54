// SPDX-License-Identifier: GPL-2.0-only
/* --save and --restore: the contrast and the look, in a file for each panel. */

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "options.h"
#include "savefile.h"

#define FOLDER		"/var/lib/kyocera-panels"

/* systemd sets STATE_DIRECTORY for a unit that has a StateDirectory=. */
static const char *folder(void)
{
	return getenv("STATE_DIRECTORY") ?: FOLDER;
}

static const char *file_of(const struct panel *panel)
{
	static char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s%s.contrast", folder(), strrchr(panel->sysfs, '/'));

	return path;
}

/* Fills the new file @fd, and closes it on success. Returns 0 or an errno. */
static int write_draft(int fd, const char *part, const struct settings *settings)
{
	if (fchmod(fd, 0644))
		return errno;
	if (!saved_write(fd, part, settings))
		return errno;
	if (fsync(fd))
		return errno;

	return close(fd) ? errno : 0;
}

/* Replaces @path atomically, so a power cut leaves the old file or the new. Returns 0 or errno. */
static int replace_file(const char *path, const char *part, const struct settings *settings)
{
	char draft[PATH_MAX + 8];
	int fd, error;

	snprintf(draft, sizeof(draft), "%s.XXXXXX", path);
	fd = mkstemp(draft);
	if (fd < 0)
		return errno;

	error = write_draft(fd, part, settings);
	if (!error)
		error = rename(draft, path) ? errno : 0;
	if (error)
		unlink(draft);

	return error;
}

static void save_settings(const struct panel *panel)
{
	struct settings settings = settings_now(panel);
	const char *path = file_of(panel);
	int fd, error;

	settings_drop_trees_look(panel, &settings);
	mkdir(folder(), 0755);
	error = replace_file(path, panel->desc->part, &settings);
	if (error)
		die(STATUS_SYSTEM, "cannot save the contrast in %s: %s; %s", path, strerror(error),
		    error == EACCES ? "run as root" : "what was saved before is kept");

	fd = open(folder(), O_RDONLY | O_CLOEXEC);
	fsync(fd);
	close(fd);
}

void save_tuned(const struct panel *panel, struct json_object *report)
{
	save_settings(panel);
	put_text(report, "file", file_of(panel));
	fprintf(stderr, "Saved in %s\n", file_of(panel));
}

/* Applies the panel's saved settings. If it does not, it writes the reason to @why. */
static enum status restore(const struct panel *panel, char *why, size_t size)
{
	FILE *file = fopen(file_of(panel), "re");
	struct saved saved;
	int ret = errno;
	bool whole;

	if (!file) {
		snprintf(why, size, "%s", ret == ENOENT ? "nothing is saved" : strerror(ret));
		return ret == ENOENT ? STATUS_OK : STATUS_SYSTEM;
	}
	whole = saved_read(file, &saved, why, size);
	fclose(file);
	if (!whole)
		return STATUS_FAILED;

	if (!strcmp(saved.part, panel->desc->part))
		return settings_apply(panel, &saved.settings, why, size);

	snprintf(why, size, "it is for %s, and this is %s", saved.part, panel->desc->part);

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
		char why[192] = "";

		if (!now.has[CONTRAST] && !now.has[KYO_LOOK_GAMMA])
			continue;
		if (options->desc && options->desc != panel.desc)
			continue;

		if (save) {
			save_settings(&panel);
		} else {
			outcome = restore(&panel, why, sizeof(why));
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
