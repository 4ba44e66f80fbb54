// SPDX-License-Identifier: GPL-2.0-only
/* Identifies the running board, and asks each boot loader's back end whether it is in use. */

#include <stdlib.h>
#include <sys/stat.h>

#include "detect.h"
#include "extlinux.h"
#include "kernels.h"
#include "loaders.h"
#include "mounts.h"

#define MOST_NAME	1024
#define MOST_STAT	(1024 << 10)
/* BeagleBoard.org's U-Boot names the capes that it found on the kernel's command line. */
#define CAPES		"uboot_detected_capes="
#define BONE_BLACK	"ti,am335x-bone-black"

/* In the order of precedence. */
static bool (* const loaders[])(struct boot *boot) = {
	boot_find_pi, boot_find_uenv, boot_find_flash,
};

static const struct board *running_board(struct blob list)
{
	/* These have the Black's header. Its other relatives have radios on the panel's pins. */
	static const char * const like_black[] = {
		BONE_BLACK "-wireless", "ti,am335x-bone-green", "ti,am335x-bone-green-eco",
	};
	const struct board *board = board_by_compatible(list.data, list.size);
	unsigned int i;

	for (i = 0; list.data && i < ARRAY_SIZE(like_black); i++)
		if (!strcmp(list.data, like_black[i]))
			return board_by_compatible(BONE_BLACK, sizeof(BONE_BLACK));

	return board && (board->filter || !strcmp(list.data, board->compatible)) ? board : NULL;
}

void boot_find(struct boot *boot)
{
	struct blob list = file_read(rooted("/proc/device-tree/compatible"), MOST_NAME);
	const char *model = file_read(rooted("/proc/device-tree/model"), MOST_NAME).data;
	unsigned int i;

	*boot = (struct boot) {
		running_board(list), list.data,
		printable(model ?: list.data ?: "a machine without a device tree")
	};
	if (!boot->board)
		die(STATUS_FAILED, "this is %s; allowed: a Raspberry Pi 3, 4, 5 or Zero 2 W, or a BeagleBone Black or Green. "
		    SEE_BY_HAND, boot->model);

	mount_need(boot->board->filter ? "/boot/firmware" : "/boot");
	boot->release = kernel_next();
	for (i = 0; i < ARRAY_SIZE(loaders); i++)
		if (loaders[i](boot))
			return;

	die(STATUS_FAILED, "this %s boots %s; allowed: config.txt, uEnv.txt or flash-kernel, with the boot partition mounted. "
	    SEE_BY_HAND, boot->model,
	    extlinux_path() ? text("from %s", extlinux_path()) : "in an unknown way");
}

void boot_tell_add_ons(void)
{
	const char *product = file_read(rooted("/proc/device-tree/hat/product"), MOST_NAME).data;
	const char *line = file_read(rooted("/proc/cmdline"), MOST_COMMAND_LINE).data;
	const char *capes = strstr(line ?: "", CAPES);

	if (exists(rooted("/proc/device-tree/hat")))
		remark("the overlay in the EEPROM of the HAT '%s' was not checked: compare that HAT's pins with the panel's",
		       printable(product ?: "without a name"));
	if (capes)
		remark("the overlays that the capes' EEPROMs ask for (%s) were not checked: compare those capes' pins with the panel's",
		       printable(text("%.*s", (int)strcspn(capes + strlen(CAPES), "\n "),
				      capes + strlen(CAPES))));
}

/* A file that this way of booting does not have counts as old. */
static bool is_older(const char *path, long long seconds)
{
	struct stat file;

	return !path || stat(path, &file) || file.st_mtime < seconds;
}

bool boot_has_seen(const struct boot *boot)
{
	const char *figures = file_read(rooted("/proc/stat"), MOST_STAT).data;
	const char *booted = strstr(figures ?: "", "btime ");
	long long started;

	if (!booted)
		return false;

	started = atoll(booted + strlen("btime "));

	return is_older(boot->payload, started) && is_older(boot->config, started) &&
	       is_older(boot->receipt, started);
}
