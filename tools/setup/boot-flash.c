// SPDX-License-Identifier: GPL-2.0-only
/* Debian's flash-kernel, which copies a whole device tree to where U-Boot finds it. */

#include "extlinux.h"
#include "kernels.h"
#include "loaders.h"

#define FLASH_KERNEL	"/usr/sbin/flash-kernel"

static const char *flash_tree(const struct boot *boot)
{
	struct words trees = kernel_trees(boot->release, boot->board->trees);

	return boot_choose_tree(boot, &trees, text("the kernel %s", boot->release));
}

/* flash-kernel writes dtb, dtb-RELEASE and dtbs/RELEASE/ in /boot, which may be a partition. */
static bool is_flashed(const struct boot *boot, const char *path)
{
	const char *name = path + (begins(path, "/boot/") ? strlen("/boot") : 0);

	name += strspn(name, "./");

	return !strcmp(name, "dtb") || !strcmp(name, text("dtb-%s", boot->release)) ||
	       begins(text("%s/", name), text("dtbs/%s/", boot->release));
}

static void flash_check_extlinux(struct boot *boot)
{
	const char *path = extlinux_path(), *where = path;
	const char *tree = path ? extlinux_tree(path, &where) : NULL;

	if (path && !(tree && is_flashed(boot, tree)))
		words_add(&boot->obstacles,
			  text("U-Boot takes its tree from %s, and not from flash-kernel: remove the package u-boot-menu and that file, or give its entry the line 'fdt /boot/dtb'",
			       where));
}

static void flash_rehearse(struct boot *boot)
{
	flash_check_extlinux(boot);
	rehearse_base(boot, flash_tree(boot));
	rehearse_ours(boot);
}

/* flash-kernel prefers a tree in /etc/flash-kernel/dtbs to the kernel's tree of the same name. */
bool boot_find_flash(struct boot *boot)
{
	const char *own;

	if (!exists(rooted(FLASH_KERNEL)) || exists(rooted("/sys/firmware/efi")))
		return false;

	own = flash_tree(boot);
	boot->method = "flash-kernel";
	boot->payload = rooted("/etc/flash-kernel/dtbs/%s", strrchr(own, '/') + 1);
	boot->whole_tree = true;
	boot->command = rooted(FLASH_KERNEL);
	boot->receipt = rooted("/boot/dtb-%s", boot->release);
	boot->way_back = text("copy %s over %s", own, boot->receipt);
	boot->rehearse = flash_rehearse;

	return true;
}
