// SPDX-License-Identifier: GPL-2.0-only
/* Identifies the running board, and asks each boot loader's back end whether it is in use. */

#include "detect.h"
#include "kernels.h"
#include "loaders.h"

#define MOST_NAME	1024

/* In the order of precedence. */
static bool (* const loaders[])(struct boot *boot) = {
	boot_find_pi, boot_find_uenv, boot_find_flash,
};

void boot_find(struct boot *boot)
{
	struct blob list = file_read(rooted("/proc/device-tree/compatible"), MOST_NAME);
	const char *model = file_read(rooted("/proc/device-tree/model"), MOST_NAME).data;
	unsigned int i;

	*boot = (struct boot) {
		board_by_compatible(list.data, list.size), list.data,
		printable(model ?: list.data ?: "a machine without a device tree")
	};
	/* The BeagleBone Black's relatives list its compatible too, but have radios on its pins. */
	if (!boot->board || (!boot->board->filter && strcmp(list.data, boot->board->compatible)))
		die(STATUS_FAILED, "this is %s; allowed: a Raspberry Pi 3, 4, 5 or Zero 2 W, or a BeagleBone Black. "
		    SEE_BY_HAND, boot->model);

	boot->release = kernel_next();
	for (i = 0; i < ARRAY_SIZE(loaders); i++)
		if (loaders[i](boot))
			return;

	die(STATUS_FAILED, "this %s boots in an unknown way; allowed: config.txt, uEnv.txt or flash-kernel. "
	    SEE_BY_HAND, boot->model);
}
