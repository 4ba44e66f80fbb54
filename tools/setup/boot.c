// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a rehearsal, which the boot loaders' back ends share. */

#include "boot.h"
#include "merge.h"
#include "wiring.h"

const char *boot_choose_tree(const struct boot *boot, const struct words *trees, const char *where)
{
	const char *best = NULL;
	int i;

	/* A board's variants also have its compatible string, but their file names are longer. */
	for (i = 0; i < trees->count; i++) {
		const void *fdt = fdt_read(trees->word[i]);

		if (fdt && !fdt_stringlist_search(fdt, 0, "compatible", boot->compatible) &&
		    (!best || strlen(trees->word[i]) < strlen(best)))
			best = trees->word[i];
	}
	if (!best)
		die(STATUS_FAILED, "%s has no device tree for \"%s\". " SEE_BY_HAND, where,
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
		die(STATUS_FAILED, "%s has a panel already: keep using that tree, or boot the board's original tree and run this again",
		    path);
	rehearse_note(boot, NULL);
}

void rehearse_overlay(struct boot *boot, const void *overlay, const char *cause)
{
	void *merged = overlay ? merge(boot->tree, overlay) : NULL;

	if (overlay && panel_find(tree_index(overlay)))
		die(STATUS_FAILED, "there is a panel already: remove %s", cause);
	if (!merged) {
		remark("cannot follow %s: that overlay is unreadable or does not apply, so its pins are not checked",
		       cause);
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
