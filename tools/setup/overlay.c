// SPDX-License-Identifier: GPL-2.0-only
/* kyocera-overlay: applies an overlay to a tree that the user names. */

#include <libgen.h>
#include <stdlib.h>

#include "check.h"
#include "kernels.h"
#include "merge.h"
#include "parameters.h"
#include "wiring.h"

/* Hooks run in the order of their names, so this precedes flash-kernel's and raspi-firmware's. */
#define HOOK	"/etc/kernel/postinst.d/kyocera-overlay"

static void put(const char *path, struct blob blob, mode_t mode)
{
	int error = file_replace(path, blob, mode);

	if (error)
		die(STATUS_FAILED, "cannot write %s: %s", path, strerror(-error));
}

static void apply(const char *base, const char *name, const char *output,
		  const struct words *settings)
{
	void *fdt = fdt_need(base), *overlay = fdt_need(name);
	const struct board *board = board_of(fdt);
	struct wiring wiring;

	if (!strcmp(need(realpath(base, NULL)), realpath(output, NULL) ?: ""))
		die(STATUS_FAILED, "%s is the board's own tree, which must not be overwritten: name another output file",
		    output);
	if (!exists(dirname(text("%s", output))))
		die(STATUS_FAILED, "cannot write %s: its folder does not exist", output);

	parameters_fix(overlay, settings);
	fdt = merge_or_die(fdt, base, overlay, name);
	if (board) {
		wiring_read(&wiring, board->header, tree_index(fdt), NULL);
		claims_release(board->header, fdt, wiring.pins);
	}

	/* An overlay for another device may be merged before the panel's. */
	if (check_applies(fdt) && check_tree(fdt, board, NULL))
		die(STATUS_FAILED, "%s was not written", output);

	put(output, fdt_blob(fdt), 0644);
}

/* Installs a kernel hook that repeats this merge for each new kernel. */
static void keep(char **files, const struct words *settings)
{
	struct words arguments = { };
	int i;

	words_add(&arguments, "--refresh");
	words_add(&arguments, basename(files[0]));
	words_add(&arguments, need(realpath(files[1], NULL)));
	words_add(&arguments, need(realpath(files[2], NULL)));
	for (i = 0; i < settings->count; i++)
		words_add(&arguments, settings->word[i]);
	put(rooted(HOOK), hook_script(&arguments, "--forget"), 0755);
}

int main(int argc, char **argv)
{
	const char *flag = argc > 1 && argv[1][0] == '-' ? argv[1] : "";
	bool keeps = !strcmp(flag, "--keep"), refreshes = !strcmp(flag, "--refresh");
	char **files = argv + 1 + !!*flag;
	struct words settings = { };
	const char *base;
	int i;

	if (argc == 2 && !strcmp(flag, "--forget")) {
		put(rooted(HOOK), (struct blob) { }, 0);
		return STATUS_OK;
	}
	if (argv + argc < files + 3 || (*flag && !keeps && !refreshes)) {
		fputs("Usage: kyocera-overlay [--keep] BOARD.dtb OVERLAY.dtbo OUTPUT.dtb [NAME=VALUE]...\n"
		      "       kyocera-overlay --forget\n", stderr);
		return STATUS_USAGE;
	}

	for (i = 3; files[i]; i++)
		words_add(&settings, files[i]);
	base = refreshes ? kernel_newest_tree(files[0]) : files[0];
	if (!base)
		die(STATUS_FAILED, "no installed kernel has %s: %s stays as it is", files[0],
		    files[2]);

	apply(base, files[1], files[2], &settings);
	if (keeps)
		keep(files, &settings);

	return STATUS_OK;
}
