// SPDX-License-Identifier: GPL-2.0-only
/* Identifies the running board, and asks each boot loader's back end whether it is in use. */

#include "detect.h"
#include "kernels.h"
#include "loaders.h"

#define MOST_NAME	1024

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
		    SEE_BY_HAND, boot->model);

	boot->release = kernel_next();
	if (!boot_find_pi(boot) && !boot_find_uenv(boot) && !boot_find_flash(boot))
		die(STATUS_FAILED, "this %s boots in an unknown way; allowed: config.txt, uEnv.txt or flash-kernel. "
		    SEE_BY_HAND, boot->model);
}
