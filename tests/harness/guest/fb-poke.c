// SPDX-License-Identifier: GPL-2.0-only
/* fb-poke DEVICE BITS PAGE: draws noise, seeded with its number, on each page, and pans to one. */

#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "noise.h"

static void call(int fd, unsigned long request, void *argument, const char *name)
{
	if (ioctl(fd, request, argument)) {
		perror(name);
		exit(1);
	}
}

int main(int argc, char **argv)
{
	int fd = open(argv[1], O_RDWR);
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	u32 y, crtc = 0;
	u8 *pixels;

	call(fd, FBIOGET_VSCREENINFO, &var, "get");
	var.bits_per_pixel = atoi(argv[2]);
	var.yres_virtual = 2 * var.yres;
	call(fd, FBIOPUT_VSCREENINFO, &var, "put");
	call(fd, FBIOGET_FSCREENINFO, &fix, "fix");

	pixels = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	for (y = 0; y < 2 * var.yres; y++)
		noise_row(pixels + y * fix.line_length, var.xres * var.bits_per_pixel / 8,
			  y % var.yres, y / var.yres);

	var.yoffset = atoi(argv[3]) * var.yres;
	call(fd, FBIOPAN_DISPLAY, &var, "pan");
	call(fd, FBIO_WAITFORVSYNC, &crtc, "vsync");
	printf("%u bits, green has %u\n", var.bits_per_pixel, var.green.length);

	return 0;
}
