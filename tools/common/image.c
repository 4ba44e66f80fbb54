// SPDX-License-Identifier: GPL-2.0-only
/* PNG files, through libpng. */

#include <png.h>

#include "fail.h"
#include "image.h"

static __noreturn void image_failed(const char *path)
{
	die(STATUS_SYSTEM, "cannot write %s: %s; give --png another path", path, strerror(errno));
}

void image_write(const char *path, u32 width, u32 height, const u8 *rgb)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION, .width = width, .height = height,
		.format = PNG_FORMAT_RGB,
	};
	/* png_image_write_to_file() is avoided: on an error it deletes whatever @path names. */
	FILE *file = fopen(path, "wb");

	if (!file)
		image_failed(path);
	if (!png_image_write_to_stdio(&image, file, 0, rgb, 0, NULL))
		image_failed(path);
	if (fclose(file))
		image_failed(path);
}
