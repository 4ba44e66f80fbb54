// SPDX-License-Identifier: GPL-2.0-only
/*
 * Applies the overlay that the host has put in the board's video RAM, so that
 * many tests can start from one boot. Write its length to the parameter.
 */

#include <linux/io.h>
#include <linux/module.h>
#include <linux/of.h>

#define VIDEO_RAM	0x4c000000

static int apply(const char *text, const struct kernel_param *param)
{
	void *blob;
	u32 size;
	int id, ret = kstrtou32(text, 10, &size);

	if (ret)
		return ret;

	blob = memremap(VIDEO_RAM, size, MEMREMAP_WC);
	if (!blob)
		return -ENOMEM;
#ifdef KYO_HAVE_OVERLAY_BASE
	ret = of_overlay_fdt_apply(blob, size, &id, NULL);
#else
	ret = of_overlay_fdt_apply(blob, size, &id);
#endif
	memunmap(blob);

	return ret;
}

module_param_call(length, apply, NULL, NULL, 0200);

MODULE_DESCRIPTION("Test-only loader of device-tree overlays");
MODULE_LICENSE("GPL");
