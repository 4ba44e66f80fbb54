// SPDX-License-Identifier: GPL-2.0-only
/* The wiring pattern: for each data line, a band of pixels that only that line turns on. */

#include "patterns.h"

#define STRIPE		8
/* A TFT's lowest data line, as a bit of an intensity from 0 to 255. */
#define LINE_0		4
/* A 16-bit bus or buffer has no bit for R0 and B0. */
#define NOT_IN_RGB565	(LINE_0 * 0x010001)

static const u32 channels[] = { RED, GREEN, BLUE };

static int label_scale(const struct canvas *c, int bands)
{
	return max_t(int, 1, min_t(int, c->height / bands / (GLYPH_HEIGHT + 1), c->width / 160));
}

/* Shows the scratch row as band @band of @bands. */
static void draw_band(const struct scene *s, int band, int bands, const char *label)
{
	const struct canvas *c = &s->canvas;
	int top = band * c->height / bands, end = (band + 1) * c->height / bands;
	int scale = label_scale(c, bands);

	canvas_rows(c, top, end - 1, 1, s->row);
	canvas_fill(c, 0, end - 1, c->width, 1, BLACK);
	canvas_text(c, 2, (top + end - GLYPH_HEIGHT * scale) / 2, scale, WHITE, label);
}

/*
 * Each band has three zones. The first has only the band's bit set. The second has stripes of
 * that bit against all the lower bits together; these differ by one grey level, so they are
 * faint unless a line is miswired. The third has stripes of the bit on top of a medium
 * intensity, where the eye can see even a low bit.
 */
static void fill_tft_row(const struct scene *s, int left, u32 channel, u32 alone, u32 lowest)
{
	u32 mid = alone == 0x80 ? 0x40 : 0x80;
	int width = s->canvas.width, x;

	for (x = left; x < width; x++) {
		int zone = 3 * (x - left) / (width - left);
		bool odd = x / STRIPE % 2;
		u32 intensity = alone;

		if (zone == 1 && odd)
			intensity = alone - lowest;
		else if (zone == 2)
			intensity = odd ? mid : mid | alone;
		s->row[x] = intensity * 0x010101 & channel;
	}
}

/*
 * With 16 bits, R0 and B0 only repeat R5 and B5. A band of their own would stay dark, as if the
 * line were dead, so they share the bands of R5 and B5.
 */
static void draw_tft_wiring(const struct scene *s)
{
	bool narrow = s->canvas.format->cpp == 2 || s->panel->missing_lanes & NOT_IN_RGB565;
	int bands = ARRAY_SIZE(channels) * KYO_TFT_BITS - (narrow ? 2 : 0), band = 0, bit;
	int left = canvas_text_width(label_scale(&s->canvas, bands), narrow ? "R5+R0 " : "R0  ");
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(channels); i++) {
		int lowest = narrow && channels[i] & NOT_IN_RGB565;

		for (bit = KYO_TFT_BITS - 1; bit >= lowest; bit--) {
			char label[] = { "RGB"[i], '0' + bit, '+', "RGB"[i], '0', 0 };

			if (!lowest || bit != KYO_TFT_BITS - 1)
				label[2] = '\0';
			fill_tft_row(s, left, channels[i], LINE_0 << bit, LINE_0 << lowest);
			draw_band(s, band++, bands, label);
		}
	}
}

/*
 * An STN's data line carries red, green and blue dots in turn. Each band turns on every third
 * dot of its line, so the bands go red, green, blue, and form a staircase. A monochrome panel
 * shows only the staircase.
 */
static void draw_stn_wiring(const struct scene *s)
{
	const struct kyo_stn *stn = s->panel->desc->stn;
	int bands = kyo_stn_data_lines(stn), period = bands / kyo_stn_scans(stn);
	int left = canvas_text_width(label_scale(&s->canvas, bands), "HD0 R ");
	int band, x;

	for (band = 0; band < bands; band++) {
		int dot = band % period, pixel = stn->mono ? dot : dot / 3;
		u32 colour = stn->mono ? WHITE : channels[dot % 3];
		char name[KYO_LINE_NAME_LEN], label[KYO_LINE_NAME_LEN + 2];

		for (x = left; x < s->canvas.width; x++)
			s->row[x] = x % period == pixel ? colour : BLACK;
		kyo_stn_line_name(stn, kyo_stn_data_line(stn, s->panel->alternate_bytes, band),
				  name);
		snprintf(label, sizeof(label), "%s %c", name, stn->mono ? ' ' : "RGB"[dot % 3]);
		draw_band(s, band, bands, label);
	}
}

void draw_wiring(const struct scene *s)
{
	if (s->panel->desc && s->panel->desc->stn)
		draw_stn_wiring(s);
	else
		draw_tft_wiring(s);
}
