// SPDX-License-Identifier: GPL-2.0-only
/*
 * The choice is stored in the overlay, as a string list in /chosen. So kyocera-setup needs no
 * state file besides the payload, and the running tree shows which choice it was booted with.
 */

#include <ctype.h>
#include <libgen.h>
#include <stdlib.h>

#include "choice.h"
#include "parameters.h"

#define PROPERTY	"kyocera-setup"
#define FRAGMENT	"fragment@999"
#define MOST_BYTES	4096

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

	if (strlen(words_join(choice, " ")) > MOST_BYTES / 2)
		die(STATUS_USAGE, "the arguments are too long, allowed: %d characters in all",
		    MOST_BYTES / 2);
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

static struct words choice_from(const char *list, int length)
{
	struct words choice = { };
	int at;

	for (at = 0; list && at < length && !list[length - 1]; at += strlen(list + at) + 1)
		words_add(&choice, list + at);

	return choice;
}

struct words choice_in_file(const char *path)
{
	const void *fdt = fdt_read(path);
	const char *list = NULL;
	int node, length = 0;

	if (fdt) {
		node = fdt_path_offset(fdt, "/" FRAGMENT "/__overlay__/chosen");
		list = fdt_getprop(fdt, node < 0 ? fdt_path_offset(fdt, "/chosen") : node, PROPERTY,
				   &length);
	}

	return choice_from(list, length);
}

struct words choice_running(void)
{
	struct blob list = file_read(rooted("/proc/device-tree/chosen/" PROPERTY), MOST_BYTES);

	return choice_from(list.data, list.size);
}
