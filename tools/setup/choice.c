// SPDX-License-Identifier: GPL-2.0-only
/*
 * The choice is stored in the overlay, as a string list in /chosen, so the running tree shows
 * which choice it was booted with. The same list is kept in a file of its own, the record, which
 * is read only if the payload has been deleted or damaged.
 */

#include <ctype.h>
#include <libgen.h>
#include <stdlib.h>

#include "choice.h"
#include "parameters.h"
#include "plain.h"
#include "rewire.h"

#define PROPERTY	"kyocera-setup"
#define FRAGMENT	"fragment@999"
#define RECORD		"/var/lib/misc/kyocera-setup"
#define MOST_BYTES	8192
#define MOST_ARGUMENTS	2048

/* The overlays are found relative to the program, whether installed or in the build folder. */
static char *overlay_folder(void)
{
	char *top = dirname(dirname(own_path()));
	char *installed = text("%s/share/kyocera-panels/overlays", top);

	return exists(installed) ? installed : text("%s/dts", top);
}

static const char *overlay_path(const struct board *board, const char *panel)
{
	const char *start = text("kyocera-%s-", board->overlays);
	struct words files = folder_list(overlay_folder()), known = { };
	int i;

	if (strchr(panel, '/'))
		return panel;

	for (i = 0; i < files.count; i++) {
		const char *file = files.word[i], *name = file + strlen(start);

		if (!begins(file, start) || !ends(file, ".dtbo"))
			continue;
		words_add(&known, text("%.*s", (int)(strlen(name) - strlen(".dtbo")), name));
		if (!strcasecmp(known.word[known.count - 1], panel))
			return text("%s/%s", overlay_folder(), file);
	}
	if (!known.count)
		die(STATUS_FAILED, "%s has no overlays: run make install-overlays",
		    overlay_folder());

	die(STATUS_USAGE, "unknown panel '%s'; allowed on this board: %s", printable(panel),
	    words_join(&known, ", "));
}

void choice_to_overlay(struct boot *boot, const struct words *choice)
{
	const char *path = overlay_path(boot->board, choice->word[0]);
	char *panel = text("%s", choice->word[0]), *at;
	void *overlay = fdt_need(path);
	int node, i;

	if (strlen(words_join(choice, " ")) > MOST_ARGUMENTS)
		die(STATUS_USAGE, "the arguments are too long, allowed: %d characters in all",
		    MOST_ARGUMENTS);
	parameters_fix(overlay, &(struct words) { choice->word + 1, choice->count - 1 });

	/*
	 * Normalise the panel's name, so that a second run with another spelling changes
	 * nothing.
	 */
	for (at = panel; *at; at++)
		*at = toupper((unsigned char)*at);
	if (strchr(panel, '/'))
		panel = need(realpath(path, NULL));

	node = fdt_child(overlay, 0, FRAGMENT);
	fdt_must(fdt_setprop_string(overlay, node, "target-path", "/"));
	node = fdt_child(overlay, fdt_child(overlay, node, "__overlay__"), "chosen");
	fdt_must(fdt_setprop_string(overlay, node, PROPERTY, panel));
	for (i = 1; i < choice->count; i++)
		fdt_must(fdt_appendprop_string(overlay, node, PROPERTY, choice->word[i]));

	boot->overlay = overlay;
	boot->overlay_name = path;
}

static struct words choice_from(struct blob list)
{
	struct words choice = { };
	size_t at;

	for (at = 0; at < list.size && !list.data[list.size - 1]; at += strlen(list.data + at) + 1)
		words_add(&choice, list.data + at);

	return choice;
}

/* Returns the string list of an overlay or of a merged tree. */
static struct blob choice_list(const void *fdt)
{
	int length, node = fdt_path_offset(fdt, "/" FRAGMENT "/__overlay__/chosen");
	const char *list;

	if (node < 0)
		node = fdt_path_offset(fdt, "/chosen");
	list = fdt_getprop(fdt, node, PROPERTY, &length);

	return (struct blob) { (char *)list, list ? length : 0 };
}

struct words choice_in_file(const char *path)
{
	const void *fdt = fdt_read(path);

	return choice_from(fdt ? choice_list(fdt) : (struct blob) { });
}

const char *choice_record_path(void)
{
	return rooted(RECORD);
}

struct blob choice_record(const struct boot *boot)
{
	return choice_list(boot->overlay);
}

struct words choice_last(const struct boot *boot)
{
	struct words choice = choice_in_file(boot->payload);

	return choice.count ? choice : choice_from(file_read(rooted(RECORD), MOST_BYTES));
}

static char *parameter_name(const char *setting)
{
	return text("%.*s", (int)strcspn(setting, "="), setting);
}

static bool choice_sets(const struct words *choice, const char *name)
{
	int i;

	for (i = 1; i < choice->count; i++)
		if (!strcmp(parameter_name(choice->word[i]), name))
			return true;

	return false;
}

/* Whether the parameter describes the user's wires: where one goes, or its polarity. */
static bool places_pin(const char *name)
{
	return ends(name, "-gpio") || ends(name, "-lane") || rewire_is_wiring(name) ||
	       !strcmp(name, "power-fail-active-low");
}

/* The signals that a generic panel has, and so the pins that can be placed, depend on @given. */
static bool overlay_takes(const void *overlay, const struct words *given, const char *name)
{
	void *described = fdt_copy(overlay, 0);
	struct words names = { };
	int i;

	/* A faulty parameter is reported later, when the overlay is really made. */
	for (i = 1; i < given->count; i++)
		parameter_set(described, given->word[i]);
	rewire_names(described, &names);

	return parameter_known(overlay, name) || settings_last(&names, name);
}

struct words choice_inherit(const struct boot *boot, const struct words *given,
			    const struct words *last, bool defaults)
{
	const char *path = overlay_path(boot->board, given->word[0]);
	struct words choice = { }, kept = { }, dropped = { };
	const void *overlay = fdt_need(path);
	int i;

	for (i = 1; i < last->count; i++) {
		const char *setting = last->word[i], *name = parameter_name(setting);

		if (choice_sets(given, name))
			continue;
		if (!defaults && places_pin(name) && overlay_takes(overlay, given, name))
			words_add(&kept, setting);
		else
			words_add(&dropped, printable(setting));
	}

	if (last->count && strchr(last->word[0], '/') &&
	    strcmp(last->word[0], need(realpath(path, NULL))))
		printf("Replacing your own overlay %s, and whatever pins it chose.\n",
		       make_printable(text("%s", last->word[0])));
	if (kept.count)
		printf("Keeping from the last set-up, until --defaults: %s\n",
		       make_printable(words_join(&kept, " ")));
	if (dropped.count)
		printf("Dropping from the last set-up: %s\n", words_join(&dropped, " "));

	words_add(&choice, given->word[0]);
	for (i = 0; i < kept.count; i++)
		words_add(&choice, kept.word[i]);
	for (i = 1; i < given->count; i++)
		words_add(&choice, given->word[i]);

	return choice;
}

struct words choice_running(void)
{
	return choice_from(file_read(rooted("/proc/device-tree/chosen/" PROPERTY), MOST_BYTES));
}
