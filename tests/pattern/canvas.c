// SPDX-License-Identifier: GPL-2.0-only
/* Draws rectangles, rows and text directly in any of the supported pixel formats. */

#include <drm_fourcc.h>
#include <stdlib.h>

#include "canvas.h"
#include "core/pixel.h"
#include "report.h"

const struct format formats[] = {
	{ "XRGB8888", DRM_FORMAT_XRGB8888, 4 },
	{ "XBGR8888", DRM_FORMAT_XBGR8888, 4 },
	{ "RGB565", DRM_FORMAT_RGB565, 2 },
	{ }
};

static u32 pack(const struct format *format, u32 colour)
{
	switch (format->fourcc) {
	case DRM_FORMAT_XBGR8888:
		return (colour & BLUE) << 16 | (colour & GREEN) | (colour & RED) >> 16;
	case DRM_FORMAT_RGB565:
		return (colour >> 8 & 0xf800) | (colour >> 5 & 0x7e0) | (colour >> 3 & 0x1f);
	default:
		return colour;
	}
}

static void *pixel_at(const struct canvas *c, int x, int y)
{
	return c->data + (size_t)y * c->pitch + x * c->format->cpp;
}

u32 canvas_get(const struct canvas *c, int x, int y)
{
	/* Swapping red and blue is its own inverse. */
	if (c->format->cpp == 4)
		return pack(c->format, *(u32 *)pixel_at(c, x, y));

	return kyo_widen_rgb565(*(u16 *)pixel_at(c, x, y));
}

void canvas_fill(const struct canvas *c, int x, int y, int width, int height, u32 colour)
{
	int right = min_t(int, x + width, c->width);
	int bottom = min_t(int, y + height, c->height);
	u32 pixel = pack(c->format, colour);
	int i;

	x = max_t(int, x, 0);
	for (y = max_t(int, y, 0); y < bottom; y++) {
		void *line = pixel_at(c, 0, y);

		if (c->format->cpp == 4)
			for (i = x; i < right; i++)
				((u32 *)line)[i] = pixel;
		else
			for (i = x; i < right; i++)
				((u16 *)line)[i] = pixel;
	}
}

/* Copies @row, which is as wide as the canvas, to every @step'th line. */
void canvas_rows(const struct canvas *c, int y, int end, int step, const u32 *row)
{
	void *line = need(calloc(c->width, c->format->cpp));
	int x;

	for (x = 0; x < c->width; x++) {
		if (c->format->cpp == 4)
			((u32 *)line)[x] = pack(c->format, row[x]);
		else
			((u16 *)line)[x] = pack(c->format, row[x]);
	}
	for (; y < end && y < c->height; y += step)
		memcpy(pixel_at(c, 0, y), line, c->width * c->format->cpp);
	free(line);
}

int canvas_text_width(int scale, const char *text)
{
	return scale * (GLYPH_PITCH * strlen(text) - 1);
}

void canvas_text(const struct canvas *c, int x, int y, int scale, u32 colour, const char *text)
{
	int row, column;

	for (; *text; text++, x += GLYPH_PITCH * scale) {
		const u8 *glyph = font_glyph(*text);

		for (row = 0; row < GLYPH_HEIGHT; row++)
			for (column = 0; column < GLYPH_WIDTH; column++)
				if (glyph[row] & BIT(GLYPH_WIDTH - 1 - column))
					canvas_fill(c, x + column * scale, y + row * scale,
						    scale, scale, colour);
	}
}
