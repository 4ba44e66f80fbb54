// SPDX-License-Identifier: GPL-2.0-only
/* A canvas as a PNG file. */

#include <png.h>
#include <stdlib.h>

#include "patterns.h"
#include "report.h"

void image_write(const char *path, const struct canvas *canvas)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = canvas->width,
		.height = canvas->height,
		.format = PNG_FORMAT_RGB,
	};
	u8 *bytes = need(malloc(PNG_IMAGE_SIZE(image))), *at = bytes;
	FILE *file;
	int x, y;

	for (y = 0; y < canvas->height; y++) {
		for (x = 0; x < canvas->width; x++) {
			u32 colour = canvas_get(canvas, x, y);

			*at++ = colour >> 16;
			*at++ = colour >> 8;
			*at++ = colour;
		}
	}

	/* Not libpng's own file call: on an error it would delete whatever @path names. */
	file = fopen(path, "wb");
	if (!file || !png_image_write_to_stdio(&image, file, 0, bytes, 0, NULL) || fclose(file))
		die(STATUS_SYSTEM, "cannot write %s: %s; give --png another path", path,
		    strerror(errno));
	free(bytes);
}
