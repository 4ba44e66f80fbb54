/* SPDX-License-Identifier: GPL-2.0-only */
/* Drawing on a block of pixels. Colours are 0xRRGGBB. */

#ifndef CANVAS_H
#define CANVAS_H

#include "core/portable.h"

#define BLACK	0x000000
#define BLUE	0x0000ff
#define GREEN	0x00ff00
#define CYAN	0x00ffff
#define GREY	0x808080
#define RED	0xff0000
#define MAGENTA	0xff00ff
#define YELLOW	0xffff00
#define WHITE	0xffffff

#define GLYPH_WIDTH	5
#define GLYPH_HEIGHT	7
#define GLYPH_PITCH	6

struct format {
	const char *name;
	u32 fourcc;
	int cpp;
};

/* In order of preference; ends with a NULL name. */
extern const struct format formats[];

/* @data may be write-combined memory: only canvas_get() reads it. */
struct canvas {
	void *data;
	int width, height, pitch;
	const struct format *format;
};

void canvas_fill(const struct canvas *c, int x, int y, int width, int height, u32 colour);
void canvas_rows(const struct canvas *c, int y, int end, int step, const u32 *row);
void canvas_text(const struct canvas *c, int x, int y, int scale, u32 colour, const char *text);
int canvas_text_width(int scale, const char *text);
u32 canvas_get(const struct canvas *c, int x, int y);

/* Returns a letter's glyph (font.c): a byte for each row, with the leftmost dot in bit 4. */
const u8 *font_glyph(char letter);

#endif
