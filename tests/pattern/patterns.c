// SPDX-License-Identifier: GPL-2.0-only
/* Each pattern scales with the screen, and its labels use only pure colours. */

#include <stdlib.h>

#include "patterns.h"
#include "report.h"

#define GREY_STEPS	16

static int text_scale(const struct canvas *c)
{
	return max_t(int, 1, min_t(int, c->width / 300, c->height / 120));
}

static void centre_text(const struct canvas *c, int y, int scale, u32 colour, const char *text)
{
	canvas_text(c, (c->width - canvas_text_width(scale, text)) / 2, y, scale, colour, text);
}

static void frame(const struct canvas *c, int x, int y, int width, int height, u32 colour)
{
	canvas_fill(c, x, y, width, 1, colour);
	canvas_fill(c, x, y + height - 1, width, 1, colour);
	canvas_fill(c, x, y, 1, height, colour);
	canvas_fill(c, x + width - 1, y, 1, height, colour);
}

static void clear(const struct scene *s, u32 colour)
{
	int x;

	for (x = 0; x < s->canvas.width; x++)
		s->row[x] = colour;
	canvas_rows(&s->canvas, 0, s->canvas.height, 1, s->row);
}

/* The band_of_*() functions fill lines @y to @end, except for @margin pixels at each side. */
static void band_of_bars(const struct scene *s, int y, int end, int margin)
{
	static const u32 bars[] = { WHITE, YELLOW, CYAN, GREEN, MAGENTA, RED, BLUE, BLACK };
	int width = s->canvas.width - 2 * margin;
	int x;

	for (x = 0; x < width; x++)
		s->row[margin + x] = bars[x * ARRAY_SIZE(bars) / width];
	canvas_rows(&s->canvas, y, end, 1, s->row);
}

static void band_of_steps(const struct scene *s, int y, int end, int margin, int steps, u32 mask)
{
	int width = s->canvas.width - 2 * margin;
	int x;

	for (x = 0; x < width; x++)
		s->row[margin + x] = x * steps / width * 255 / (steps - 1) * 0x010101 & mask;
	canvas_rows(&s->canvas, y, end, 1, s->row);
}

static void band_of_checks(const struct scene *s, int y, int end, int margin)
{
	int odd, x;

	for (odd = 0; odd < 2; odd++) {
		for (x = margin; x < s->canvas.width - margin; x++)
			s->row[x] = (x + odd) % 2 ? BLACK : WHITE;
		canvas_rows(&s->canvas, y + odd, end, 2, s->row);
	}
}

static void draw_corners(const struct canvas *c, int scale)
{
	static const struct {
		const char *label;
		u32 colour, ink;
	} corners[] = {
		{ "RED", RED, WHITE }, { "GREEN", GREEN, BLACK },
		{ "BLUE", BLUE, WHITE }, { "WHITE", WHITE, BLACK },
	};
	int width = 35 * scale, height = 15 * scale;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(corners); i++) {
		int x = i % 2 ? c->width - 2 - width : 2;
		int y = i / 2 ? c->height - 2 - height : 2;

		canvas_fill(c, x, y, width, height, corners[i].colour);
		canvas_text(c, x + (width - canvas_text_width(scale, corners[i].label)) / 2,
			    y + 4 * scale, scale, corners[i].ink, corners[i].label);
	}
}

static void draw_card(const struct scene *s)
{
	const struct canvas *c = &s->canvas;
	int scale = text_scale(c), big = scale + 1, margin = c->width / 10;
	int unit = c->height / 20;
	char mode[48];

	clear(s, BLACK);
	band_of_bars(s, 9 * unit, 13 * unit, margin);
	band_of_steps(s, 13 * unit, 15 * unit, margin, GREY_STEPS, WHITE);
	band_of_checks(s, 15 * unit, 16 * unit, margin);
	frame(c, margin - 1, 9 * unit - 1, c->width - 2 * margin + 2, 7 * unit + 2, WHITE);

	snprintf(mode, sizeof(mode), "%dx%d %d Hz", c->width, c->height, s->refresh_hz);
	centre_text(c, 4 * scale, scale, WHITE, "^ TOP ^");
	if (s->panel->desc)
		centre_text(c, 3 * unit + unit / 2, big, WHITE, s->panel->desc->part);
	centre_text(c, 6 * unit, big, YELLOW, mode);
	centre_text(c, 17 * unit, scale, WHITE, c->format->name);

	draw_corners(c, scale);
	frame(c, 0, 0, c->width, c->height, WHITE);
}

static void draw_bars(const struct scene *s)
{
	band_of_bars(s, 0, s->canvas.height, 0);
}

static void draw_ramps(const struct scene *s)
{
	static const u32 masks[] = { RED, GREEN, BLUE, WHITE };
	int height = s->canvas.height;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(masks); i++)
		band_of_steps(s, i * height / 4, (i + 1) * height / 4, 0, 256, masks[i]);
}

static void draw_checker(const struct scene *s)
{
	band_of_checks(s, 0, s->canvas.height, 0);
}

/* Solid blocks and alternating lines load the column drivers in opposite ways. */
static void draw_crosstalk(const struct scene *s)
{
	const struct canvas *c = &s->canvas;
	int width = c->width / 7, top = c->height / 4, y;

	clear(s, GREY);
	canvas_fill(c, width, top, width, 2 * top, BLACK);
	canvas_fill(c, 3 * width, top, width, 2 * top, WHITE);
	for (y = top; y < 3 * top; y++)
		canvas_fill(c, 5 * width, y, width, 1, y % 2 ? BLACK : WHITE);
}

/* Flat greys show the dither; one-dot lines beat with the polarity reversal. */
static void draw_flicker(const struct scene *s)
{
	const struct canvas *c = &s->canvas;
	int half = c->height / 2, y;

	band_of_steps(s, 0, half, 0, 9, WHITE);
	band_of_checks(s, half, c->height, 0);
	for (y = half; y < c->height; y++)
		canvas_fill(c, 0, y, c->width / 2, 1, y % 2 ? BLACK : WHITE);
}

/* A row lost or doubled where the halves meet breaks the diagonals. */
static void draw_seam(const struct scene *s)
{
	const struct canvas *c = &s->canvas;
	int half = c->height / 2, reach = c->height / 8, scale = text_scale(c);
	int x, y;

	clear(s, GREY);
	canvas_fill(c, 0, half - reach, 2 * c->width / 3, 2 * reach, BLACK);
	for (y = -reach; y < reach; y++)
		for (x = reach; x + reach < c->width / 2; x += 8)
			canvas_fill(c, x + y, half + y, 1, 1, WHITE);
	canvas_fill(c, c->width / 2, half - 1, c->width / 6, 1, RED);
	canvas_fill(c, c->width / 2, half, c->width / 6, 1, GREEN);
	centre_text(c, half / 3, scale, WHITE, "UPPER HALF");
	centre_text(c, c->height - half / 3, scale, WHITE, "LOWER HALF");
}

static void draw_contrast(const struct scene *s)
{
	const struct canvas *c = &s->canvas;
	int half = c->height / 2, side = c->width / 2, scale = text_scale(c) + 1;
	int inset = (side - canvas_text_width(scale, "BLACK")) / 2;

	canvas_fill(c, 0, 0, side, half, BLACK);
	canvas_fill(c, side, 0, c->width - side, half, WHITE);
	canvas_text(c, inset, half / 2, scale, WHITE, "BLACK");
	canvas_text(c, side + inset, half / 2, scale, BLACK, "WHITE");
	band_of_steps(s, half, 3 * half / 2, 0, GREY_STEPS, WHITE);
	band_of_bars(s, 3 * half / 2, c->height, 0);
}

const struct pattern patterns[] = {
	{ "card", "one-pixel border, corners, orientation and mode", draw_card },
	{ "bars", "the eight pure colours", draw_bars },
	{ "ramps", "red, green, blue and grey, from black to full", draw_ramps },
	{ "checker", "one-pixel checkerboard, for the clock edge", draw_checker },
	{ "wiring", "a labelled band for each data line", draw_wiring },
	{ "crosstalk", "STN: shadows above and below blocks", draw_crosstalk },
	{ "flicker", "STN: flat greys and one-pixel lines", draw_flicker },
	{ "seam", "STN: where the halves of a dual-scan panel meet", draw_seam },
	{ "contrast", "STN: black, white and 16 greys, for setting VCONT", draw_contrast },
	{ "black", "solid", .colour = BLACK },
	{ "white", "solid", .colour = WHITE },
	{ "grey", "solid, half intensity", .colour = GREY },
	{ "red", "solid", .colour = RED },
	{ "green", "solid", .colour = GREEN },
	{ "blue", "solid", .colour = BLUE },
	{ "cyan", "solid", .colour = CYAN },
	{ "magenta", "solid", .colour = MAGENTA },
	{ "yellow", "solid", .colour = YELLOW },
	{ }
};

const struct pattern *pattern_find(const char *name)
{
	const struct pattern *pattern;

	for (pattern = patterns; pattern->name; pattern++)
		if (!strcmp(pattern->name, name))
			return pattern;

	die(STATUS_USAGE, "unknown pattern '%s'; --help lists the patterns", name);
}

void pattern_draw(const struct pattern *pattern, const struct canvas *canvas,
		  const struct panel *panel, int refresh_hz)
{
	struct scene s = { *canvas, panel, refresh_hz, need(calloc(canvas->width, sizeof(u32))) };

	if (pattern->draw)
		pattern->draw(&s);
	else
		clear(&s, pattern->colour);
	free(s.row);
}
