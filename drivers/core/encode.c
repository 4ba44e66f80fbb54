// SPDX-License-Identifier: GPL-2.0-only
/*
 * A row is encoded in two passes. The first dithers it to one bit a dot. The
 * second looks each byte of dots up in a table that holds the bus layout, the
 * wiring and the pixel format, so none of those costs anything per pixel.
 *
 * The carrier is write-combined memory: it is written in order, never read.
 */

#include "encode.h"

#define KYO_RANKS	(KYO_TILE * KYO_TILE)

/* The bit of a pixel that drives @lane, or 0 if the format has none. */
u32 kyo_lane_mask(enum kyo_pixel_format format, u32 lane)
{
	static const u8 lost[] = { 3, 2, 3 }, base[] = { 0, 5, 11 };
	u32 channel = lane / 8, bit = lane % 8;

	switch (format) {
	case KYO_XBGR8888:
		return BIT((2 - channel) * 8 + bit);
	case KYO_RGB565:
		return bit < lost[channel] ? 0 : BIT(base[channel] + bit - lost[channel]);
	default:
		return BIT(lane);
	}
}

/* The data line that carries @dot of the first or second byte (section 10). */
static u32 kyo_data_line(const struct kyo_wiring *wiring, u32 byte, u32 dot)
{
	if (wiring->bus == KYO_BUS_ODD_EVEN_16 && !wiring->alternate_bytes)
		return 8 * (dot % 2) + 7 - (8 * byte + dot) / 2;

	return 8 * byte + 7 - dot;
}

static void kyo_init_lanes(struct kyo_encoder *e, const struct kyo_wiring *wiring,
			   enum kyo_pixel_format format)
{
	u32 bytes = wiring->bus == KYO_BUS_SINGLE_8 ? 1 : 2;
	u32 byte, dots, dot;

	for (byte = 0; byte < bytes; byte++) {
		for (dots = 0; dots < 256; dots++) {
			u32 pixel = 0;

			for (dot = 0; dot < 8; dot++) {
				u32 lane = wiring->data[kyo_data_line(wiring, byte, dot)];

				if (dots & BIT(dot))
					pixel |= kyo_lane_mask(format, lane);
			}
			e->lanes[byte][dots] = pixel;
		}
	}
}

/* Bayer's order: any run of ranks is spread evenly over the tile. */
static u32 kyo_rank(u32 x, u32 y)
{
	u32 rank = 0, bit;

	for (bit = 1; bit < KYO_TILE; bit *= 2)
		rank = 4 * rank + ((x ^ y) & bit ? 2 : 0) + (y & bit ? 1 : 0);

	return rank;
}

/*
 * Each phase turns the ranks round by a whole number of 1/@phases. So every
 * frame has the same spread of thresholds, and a flat field the same share
 * lit, while each dot meets @phases evenly spaced ones. Turning nearly half
 * way makes a dot blink as fast as it can, and the channels are a third apart
 * so that they do not blink together. Thresholds run from 0 to 254: black and
 * white never blink.
 */
static u32 kyo_thresholds(u32 x, u32 y, u32 phase, u32 phases)
{
	u32 circle = KYO_RANKS * phases;
	u32 turn = KYO_RANKS * phase * (phases / 2);
	u32 pixel = 0xff, channel;

	for (channel = 0; channel < 3; channel++) {
		u32 rank = kyo_rank(x, y) + channel * (KYO_RANKS / 3);

		pixel = pixel << 8 | (rank * phases + turn) % circle * 255 / circle;
	}

	return pixel;
}

/* @e has kyo_encoder_size(@width) bytes; @phases is odd. */
void kyo_encoder_init(struct kyo_encoder *e, const struct kyo_carrier *carrier,
		      const struct kyo_wiring *wiring, enum kyo_pixel_format format,
		      u32 width, u32 phases)
{
	u32 phase, x, y;

	e->carrier = *carrier;
	e->bus = wiring->bus;
	e->width = width;
	e->cpp = format == KYO_RGB565 ? 2 : 4;
	e->cp = kyo_lane_mask(format, wiring->cp);
	e->load = kyo_lane_mask(format, wiring->load);
	e->frm = kyo_lane_mask(format, wiring->frm);
	e->pack = kyo_pack_portable;
	kyo_init_lanes(e, wiring, format);

	for (phase = 0; phase < phases; phase++)
		for (y = 0; y < KYO_TILE; y++)
			for (x = 0; x < KYO_TILE; x++)
				e->thresholds[phase][y][x] = kyo_thresholds(x, y, phase, phases);
}

/* A dot exceeds its threshold just if adding the complement carries out of it. */
static inline u32 kyo_dither(u32 pixel, u32 threshold)
{
	u32 red_blue = (pixel & 0xff00ff) + (~threshold & 0xff00ff);
	u32 green = (pixel & 0xff00) + (~threshold & 0xff00);

	return red_blue >> 24 | (green >> 15 & 2) | (red_blue >> 6 & 4);
}

void kyo_pack_portable(u8 *bits, const u32 *pixels, const u32 *thresholds, u32 tiles)
{
	u32 eight, i;

	for (eight = 0; eight < 2 * tiles; eight++) {
		const u32 *limit = thresholds + 8 * (eight % 2);
		u32 dots = 0;

		for (i = 0; i < 8; i++)
			dots |= kyo_dither(*pixels++, limit[i]) << (3 * i);
		*bits++ = dots;
		*bits++ = dots >> 8;
		*bits++ = dots >> 16;
	}
}

static void kyo_fill(const struct kyo_encoder *e, void *line, u32 from, u32 to, u32 pixel)
{
	for (; from < to; from++) {
		if (e->cpp == 4)
			((u32 *)line)[from] = pixel;
		else
			((u16 *)line)[from] = pixel;
	}
}

static inline u32 kyo_data(const struct kyo_encoder *e, enum kyo_stn_bus bus,
			   const u8 *bits, const u8 *lower, size_t cp)
{
	switch (bus) {
	case KYO_BUS_ODD_EVEN_16:
		return e->lanes[0][bits[2 * cp]] | e->lanes[1][bits[2 * cp + 1]];
	case KYO_BUS_DUAL_8:
		return e->lanes[0][bits[cp]] | e->lanes[1][lower[cp]];
	default:
		return e->lanes[0][bits[cp]];
	}
}

/* Called with a constant @bus, so that each layout gets a loop of its own. */
static __always_inline void kyo_spread_bus(const struct kyo_encoder *e, enum kyo_stn_bus bus,
					   void *line, u32 first, u32 count)
{
	const u8 *bits = e->bits + first * (bus == KYO_BUS_ODD_EVEN_16 ? 2 : 1);
	const u8 *lower = bits + 3 * e->width / 8;
	u32 half = e->carrier.stretch, clock = e->cp;
	u32 *out = line;
	size_t cp;

	if (half == 1 && e->cpp == 4) {
#pragma GCC unroll 4
		for (cp = 0; cp < count; cp++) {
			u32 data = kyo_data(e, bus, bits, lower, cp);

			*out++ = data | clock;
			*out++ = data;
		}
	} else if (half == 1) {
		for (cp = 0; cp < count; cp++)
			*out++ = kyo_data(e, bus, bits, lower, cp) * 0x10001 | clock;
	} else {
		for (cp = 0; cp < count; cp++) {
			u32 data = kyo_data(e, bus, bits, lower, cp);
			u32 x = 2 * half * cp;

			kyo_fill(e, line, x, x + half, data | clock);
			kyo_fill(e, line, x + half, x + 2 * half, data);
		}
	}
}

/* Writes the packed dots to the @part'th carrier line of a row; returns their end. */
static u32 kyo_spread(const struct kyo_encoder *e, void *line, u32 part)
{
	const struct kyo_carrier *c = &e->carrier;
	u32 first = part * c->line_cps;
	u32 count = min_t(u32, c->line_cps, c->cps - first);

	if (e->bus == KYO_BUS_DUAL_8)
		kyo_spread_bus(e, KYO_BUS_DUAL_8, line, first, count);
	else if (e->bus == KYO_BUS_ODD_EVEN_16)
		kyo_spread_bus(e, KYO_BUS_ODD_EVEN_16, line, first, count);
	else
		kyo_spread_bus(e, KYO_BUS_SINGLE_8, line, first, count);

	return 2 * c->stretch * count;
}

/* Writes a whole valid frame. Rows encoded later change only its data. */
void kyo_encode_black(struct kyo_encoder *e, void *frame, size_t pitch)
{
	const struct kyo_carrier *c = &e->carrier;
	u32 y;

	memset(e->bits, 0, 2 * (3 * e->width / 8));
	for (y = 0; y < c->timing.vactive; y++) {
		u32 row = y / c->span, part = y % c->span;
		u32 frm = row ? 0 : e->frm;
		void *line = frame + y * pitch;
		u32 x = 0;

		if (row < c->rows && part < c->data_span)
			x = kyo_spread(e, line, part);

		if (part == c->data_span - 1) {
			kyo_fill(e, line, x, c->load_start, frm);
			kyo_fill(e, line, c->load_start, c->load_end, frm | e->load);
			kyo_fill(e, line, c->load_end, c->frm_end, frm);
			x = c->frm_end;
		}
		kyo_fill(e, line, x, c->timing.hactive, 0);
	}
}

static void kyo_pack_row(const struct kyo_encoder *e, u8 *bits, const u32 *picture, u32 y,
			 u32 phase)
{
	e->pack(bits, picture + (size_t)y * e->width, e->thresholds[phase][y % KYO_TILE],
		e->width / KYO_TILE);
}

/* On a dual-scan panel, @row also stands for its twin in the lower half. */
void kyo_encode_row(struct kyo_encoder *e, const u32 *picture, u32 row, u32 phase,
		    void *frame, size_t pitch)
{
	const struct kyo_carrier *c = &e->carrier;
	u32 part;

	kyo_pack_row(e, e->bits, picture, row, phase);
	if (e->bus == KYO_BUS_DUAL_8)
		kyo_pack_row(e, e->bits + 3 * e->width / 8, picture, row + c->rows, phase);

	for (part = 0; part < c->data_span; part++)
		kyo_spread(e, frame + (row * c->span + part) * pitch, part);
}
