// SPDX-License-Identifier: GPL-2.0-only
/* BeagleBoard.org's U-Boot, which takes its kernel and its overlays from /boot/uEnv.txt. */

#include "extlinux.h"
#include "loaders.h"
#include "merge.h"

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
	const char *model = boot->compatible + strlen("ti,am335x-bone-");
	const char *names[5] = {
		uenv_get("dtb", NULL),
		uenv_get("enable_uboot_cape_universal", NULL) ? "am335x-boneblack-uboot-univ.dtb" :
								NULL,
		"am335x-boneblack-uboot.dtb", text("am335x-bone%s.dtb", model),
		"am335x-boneblack.dtb",
	};
	const char *path = NULL;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names) && !(path && exists(path)); i++)
		if (names[i])
			path = rooted("/boot/dtbs/%s/%s", boot->release, names[i]);

	return path;
}

static void uenv_follow(struct boot *boot, int slot)
{
	const char *where, *name = uenv_get(slots[slot], &where);
	const void *overlay;

	if (!name || (slot < CAPE_SLOTS && uenv_get(text("disable_%s", slots[slot]), NULL)))
		return;

	overlay = fdt_read(rooted("/boot/dtbs/%s/overlays/%s", boot->release, name));
	if (!overlay)
		overlay = fdt_read(rooted("/lib/firmware/%s", name));
	if (!overlay)
		overlay = fdt_read(rooted("/%s", name));
	if (rehearse_admits(overlay, where))
		rehearse_merged(boot, merge(boot->tree, overlay), where);
}

/* U-Boot runs uenvcmd first. If that starts a kernel, the overlays are never applied. */
static void uenv_check_command(struct boot *boot, const char *path)
{
	static const char * const starters[] = {
		"boot", "bootefi", "booti", "bootm", "bootz", "run", "source", "sysboot",
	};
	struct lines lines;
	struct words words;
	unsigned int i;

	for (lines_open(&lines, path); lines_next(&lines);) {
		if (!begins(lines.line, "uenvcmd="))
			continue;

		words = words_split(lines.line, "=; \t");
		for (i = 0; i < ARRAY_SIZE(starters) && !words_have(&words, starters[i]);)
			i++;
		if (i < ARRAY_SIZE(starters))
			words_add(&boot->obstacles,
				  text("U-Boot boots by a command of yours, which applies no overlay: remove %s; or see \"By hand\" in the manual's boards.md",
				       lines_where(&lines)));
	}
}

static void uenv_check_other_files(struct boot *boot)
{
	/* The first partition is the root, or else it is mounted on one of the other two. */
	static const char * const folders[] = { "", "/boot", "/boot/firmware", "/boot/uboot" };
	const char *first = extlinux_path();
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(folders); i++) {
		uenv_check_command(boot, rooted("%s/uEnv.txt", folders[i]));
		if (!first && exists(rooted("%s/boot.scr", folders[i])))
			first = rooted("%s/boot.scr", folders[i]);
	}
	if (first)
		words_add(&boot->obstacles,
			  text("U-Boot may boot from %s, and then reads no overlay from %s: move that file away if it is not needed; or see \"By hand\" in the manual's boards.md",
			       first, boot->config));
}

/* Whether the user's @line sets a variable of our block to nothing, which U-Boot takes as off. */
static bool uenv_undoes(const struct boot *boot, const char *line)
{
	int i;

	for (i = 0; i < boot->block.count; i++)
		if (ends(line, "=") && begins(boot->block.word[i], line))
			return true;

	return false;
}

static void uenv_check_lines(struct boot *boot)
{
	bool after_block = false;
	struct lines lines;

	for (lines_open(&lines, boot->config); lines_next(&lines);) {
		after_block |= lines.in_block;
		if (!*lines.line || *lines.line == '#')
			continue;

		if (memchr(lines.file.data + lines.at, '\r', lines.next - lines.at)) {
			words_add(&boot->obstacles,
				  text("%s has a CR in its line end, which U-Boot takes as part of the value; allowed: LF alone, so save the file with Unix line ends",
				       lines_where(&lines)));
			return;
		}
		if (after_block && uenv_undoes(boot, lines.line))
			words_add(&boot->obstacles, text("a later line undoes our block: remove %s",
							 lines_where(&lines)));
	}
}

static void uenv_rehearse(struct boot *boot)
{
	int i, ours = ARRAY_SIZE(slots) - 1;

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
		if (i == ours)
			rehearse_ours(boot);
		else
			uenv_follow(boot, i);
	}

	words_add(&boot->block, "enable_uboot_overlays=1");
	words_add(&boot->block, "disable_uboot_overlay_video=1");
	words_add(&boot->block, text("%s=" OVERLAY, slots[ours]));
	if (!uenv_get("disable_uboot_overlay_video", NULL) && strstr(boot->compatible, "black"))
		words_add(&boot->losses, "HDMI and its audio, whose overlay U-Boot then leaves out");

	uenv_check_lines(boot);
	uenv_check_other_files(boot);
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
	/* Only this hook tells which kernel will boot. */
	boot->late_hook = exists(rooted("/etc/kernel/postinst.d/zz-uenv_txt"));
	boot->way_back = "delete our block from " UENV;
	boot->rehearse = uenv_rehearse;

	return true;
}
