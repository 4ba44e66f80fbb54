// SPDX-License-Identifier: GPL-2.0-only
/* Finds the board, and knows Debian's flash-kernel; the other ways have files of their own. */

#include "boot.h"
#include "kernels.h"
#include "merge.h"
#include "wiring.h"

#define MANUAL		"Nothing was changed; see \"By hand\" in the manual's boards.md"
#define MOST_NAME	1024

const char *boot_choose_tree(const struct boot *boot, const struct words *trees, const char *where)
{
	const char *best = NULL;
	int i;

	/* Variants of a board have its compatible too, and longer names. */
	for (i = 0; i < trees->count; i++) {
		const void *fdt = fdt_read(trees->word[i]);

		if (fdt && !fdt_stringlist_search(fdt, 0, "compatible", boot->compatible) &&
		    (!best || strlen(trees->word[i]) < strlen(best)))
			best = trees->word[i];
	}
	if (!best)
		die(STATUS_FAILED, "%s has no tree for \"%s\". " MANUAL, where,
		    printable(boot->compatible));

	return best;
}

void rehearse_note(struct boot *boot, const char *cause)
{
	boot->claims = claims_read(boot->board->header, boot->tree, boot->claims, cause);
}

void rehearse_base(struct boot *boot, const char *path)
{
	boot->base_name = path;
	boot->tree = with_symbols(fdt_need(path));
	if (panel_find(tree_index(boot->tree)))
		die(STATUS_FAILED, "%s has a panel already: boot the board's own tree, or change nothing",
		    path);
	rehearse_note(boot, NULL);
}

void rehearse_overlay(struct boot *boot, const void *overlay, const char *cause)
{
	void *merged = overlay ? merge(boot->tree, overlay) : NULL;

	if (overlay && panel_find(tree_index(overlay)))
		die(STATUS_FAILED, "there is a panel already: remove %s", cause);
	if (!merged) {
		remark("cannot follow %s; its pins are not checked", cause);
		return;
	}

	boot->tree = merged;
	rehearse_note(boot, cause);
}

void rehearse_ours(struct boot *boot)
{
	boot->displaced = boot->claims;
	boot->tree = merge_or_die(boot->tree, boot->base_name, boot->overlay, boot->overlay_name);
	rehearse_note(boot, NULL);
}

static const char *flash_tree(const struct boot *boot)
{
	struct words trees = kernel_trees(boot->release, boot->board->trees);

	return boot_choose_tree(boot, &trees, text("the kernel %s", boot->release));
}

static void flash_rehearse(struct boot *boot)
{
	rehearse_base(boot, flash_tree(boot));
	rehearse_ours(boot);
}

/* It prefers a tree in its own folder to the kernel's of the same name. */
static bool boot_find_flash(struct boot *boot)
{
	const char *own;

	boot->command = rooted("/usr/sbin/flash-kernel");
	if (!exists(boot->command) || exists(rooted("/sys/firmware/efi")))
		return false;

	own = flash_tree(boot);
	boot->method = "flash-kernel";
	boot->payload = rooted("/etc/flash-kernel/dtbs/%s", strrchr(own, '/') + 1);
	boot->whole_tree = true;
	boot->receipt = rooted("/boot/dtb-%s", boot->release);
	boot->way_back = text("copy %s over %s", own, boot->receipt);
	boot->rehearse = flash_rehearse;

	return true;
}

void boot_find(struct boot *boot)
{
	struct blob list = file_read(rooted("/proc/device-tree/compatible"), MOST_NAME);
	const char *model = file_read(rooted("/proc/device-tree/model"), MOST_NAME).data;

	*boot = (struct boot) {
		board_by_compatible(list.data, list.size), list.data,
		printable(model ?: list.data ?: "a machine without a device tree")
	};
	/* The Black's relatives claim its compatible, and have radios on its pins. */
	if (!boot->board || (!boot->board->filter && strcmp(list.data, boot->board->compatible)))
		die(STATUS_FAILED, "this is %s; allowed: a Raspberry Pi 3, 4, 5 or Zero 2 W, or a BeagleBone Black. "
		    MANUAL, boot->model);

	boot->release = kernel_next();
	if (!boot_find_pi(boot) && !boot_find_uenv(boot) && !boot_find_flash(boot))
		die(STATUS_FAILED, "this %s boots in an unknown way; allowed: config.txt, uEnv.txt or flash-kernel. "
		    MANUAL, boot->model);
}
