// SPDX-License-Identifier: GPL-2.0-only
/* BeagleBoard.org's U-Boot, which takes its kernel and its overlays from /boot/uEnv.txt. */

#include "loaders.h"

#define UENV		"/boot/uEnv.txt"
#define OVERLAY		"/lib/firmware/" PAYLOAD ".dtbo"
#define CAPE_SLOTS	4

/*
 * The variables that name overlays, in the order in which U-Boot applies them. The first
 * CAPE_SLOTS replace the overlays that the capes' EEPROMs ask for.
 */
static const char * const slots[] = {
	"uboot_overlay_addr0", "uboot_overlay_addr1", "uboot_overlay_addr2", "uboot_overlay_addr3",
	"uboot_overlay_addr4", "uboot_overlay_addr5", "uboot_overlay_addr6", "uboot_overlay_addr7",
	"uboot_overlay_pru", "dtb_overlay",
};

/*
 * Returns the value of the user's last line that sets @key, or NULL if there is none or it is
 * empty. If @where is not NULL, it gets that line's description for a message.
 */
static const char *uenv_get(const char *key, const char **where)
{
	const char *start = text("%s=", key), *value = "";
	struct lines lines;

	for (lines_open(&lines, rooted(UENV)); lines_next(&lines);) {
		if (lines.ours || !begins(lines.line, start))
			continue;
		value = lines.line + strlen(start);
		if (where)
			*where = lines_where(&lines);
	}

	return *value ? value : NULL;
}

static const char *uenv_tree(const struct boot *boot)
{
	const char *names[4] = {
		uenv_get("dtb", NULL),
		uenv_get("enable_uboot_cape_universal", NULL) ? "am335x-boneblack-uboot-univ.dtb" :
								NULL,
		"am335x-boneblack-uboot.dtb", "am335x-boneblack.dtb",
	};
	const char *path = NULL;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names) && !(path && exists(path)); i++)
		if (names[i])
			path = rooted("/boot/dtbs/%s/%s", boot->release, names[i]);

	return path;
}

static const void *uenv_overlay(const struct boot *boot, const char *name)
{
	const void *overlay = fdt_read(rooted("/boot/dtbs/%s/overlays/%s", boot->release, name));

	if (!overlay)
		overlay = fdt_read(rooted("/lib/firmware/%s", name));
	if (!overlay)
		overlay = fdt_read(rooted("/%s", name));

	return overlay;
}

static void uenv_rehearse(struct boot *boot)
{
	int i, ours = ARRAY_SIZE(slots) - 1;
	const char *name, *where;

	/* Take the last free slot, so that our overlay overrides the others. */
	while (ours >= CAPE_SLOTS && (uenv_get(slots[ours], NULL) || ends(slots[ours], "pru")))
		ours--;
	if (ours < CAPE_SLOTS)
		die(STATUS_FAILED, "%s has no place for another overlay: free dtb_overlay, or one of uboot_overlay_addr4 to 7",
		    boot->config);

	rehearse_base(boot, uenv_tree(boot));
	if (fdt_path_offset(fdt_need(boot->base_name), "/__symbols__") < 0)
		die(STATUS_FAILED, "%s has no symbols, so U-Boot can apply no overlay to it: install one of BeagleBoard.org's kernels",
		    boot->base_name);

	for (i = 0; i < (int)ARRAY_SIZE(slots); i++) {
		name = uenv_get(slots[i], &where);
		if (i == ours)
			rehearse_ours(boot);
		else if (name)
			rehearse_overlay(boot, uenv_overlay(boot, name), where);
	}

	words_add(&boot->block, "enable_uboot_overlays=1");
	words_add(&boot->block, "disable_uboot_overlay_video=1");
	words_add(&boot->block, text("%s=" OVERLAY, slots[ours]));
}

bool boot_find_uenv(struct boot *boot)
{
	const char *release = uenv_get("uname_r", NULL);

	if (!release || strcmp(boot->board->overlays, "beaglebone"))
		return false;

	boot->method = "BeagleBoard.org's uEnv.txt";
	boot->release = release;
	boot->config = rooted(UENV);
	boot->payload = rooted(OVERLAY);
	boot->way_back = "delete our block from " UENV;
	boot->rehearse = uenv_rehearse;

	return true;
}
