// SPDX-License-Identifier: GPL-2.0-only
/* Debian's flash-kernel, which copies a whole device tree to where U-Boot finds it. */

#include "kernels.h"
#include "loaders.h"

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

/* flash-kernel prefers a tree in /etc/flash-kernel/dtbs to the kernel's tree of the same name. */
bool boot_find_flash(struct boot *boot)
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
