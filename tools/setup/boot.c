// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a rehearsal, which the boot loaders' back ends share. */

#include <stdlib.h>

#include "boot.h"
#include "merge.h"
#include "wiring.h"

const char *boot_match_tree(const struct boot *boot, const struct words *trees)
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

	return best;
}

const char *boot_choose_tree(const struct boot *boot, const struct words *trees, const char *where)
{
	const char *best = boot_match_tree(boot, trees);

	if (!best)
		die(STATUS_FAILED, "%s has no device tree for \"%s\". " SEE_BY_HAND, where,
		    printable(boot->compatible));

	return best;
}

void rehearse_note(struct boot *boot, const char *cause)
{
	struct claim **last = &boot->claims;

	boot->steps = need(reallocarray(boot->steps, boot->step_count + 1, sizeof(*boot->steps)));
	boot->steps[boot->step_count++] = (struct step) {
		tree_index(fdt_copy(boot->tree, 0)), cause
	};

	boot->claims = claims_read(boot->board->header, boot->tree, boot->claims, cause);
	while (*last)
		last = &(*last)->next;
	*last = boot->held;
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

bool rehearse_admits(const void *overlay, const char *cause)
{
	if (!overlay)
		remark("cannot follow %s: that overlay is missing or unreadable, so its pins are not checked",
		       cause);
	else if (panel_find(tree_index(overlay)))
		die(STATUS_FAILED, "there is a panel already: remove %s", cause);

	return overlay;
}

void rehearse_merged(struct boot *boot, void *merged, const char *cause)
{
	if (!merged) {
		remark("cannot follow %s: that overlay does not apply, so its pins are not checked",
		       cause);
		return;
	}

	boot->tree = merged;
	rehearse_note(boot, cause);
}

void rehearse_ours(struct boot *boot)
{
	const struct header *header = boot->board->header;
	struct wiring wiring;

	boot->displaced = boot->claims;
	boot->tree = merge_or_die(boot->tree, boot->base_name, boot->overlay, boot->overlay_name);
	if (boot->whole_tree) {
		wiring_read(&wiring, header, tree_index(boot->tree), NULL);
		claims_release(header, boot->tree, wiring.pins);
	}
	boot->merged = fdt_copy(boot->tree, 0);
	boot->our_step = boot->step_count;
	rehearse_note(boot, NULL);
}
