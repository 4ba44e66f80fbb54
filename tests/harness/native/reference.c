// SPDX-License-Identifier: GPL-2.0-only
/* The plain encoder, a dot at a time. It borrows only the plan and the thresholds. */

#include "native.h"

static void put(const struct rig *rig, void *frame, u32 x, u32 y, u32 word)
{
	u32 red = word >> 16, green = word >> 8 & 0xff, blue = word & 0xff;
	void *line = frame + y * rig->pitch;

	if (rig->format == KYO_RGB565)
		((u16 *)line)[x] = red >> 3 << 11 | green >> 2 << 5 | blue >> 3;
	else if (rig->format == KYO_XBGR8888)
		((u32 *)line)[x] = blue << 16 | green << 8 | red;
	else
		((u32 *)line)[x] = word;
}

/* @channel is 0 for blue, 1 for green and 2 for red. */
static u32 level_of(const struct rig *rig, u32 x, u32 y, u32 channel)
{
	static const u32 shift[] = { 0, 5, 11 }, bits[] = { 5, 6, 5 };
	u32 at = rig_index(rig, x, y), level;

	if (rig->rgb565) {
		level = ((u16 *)rig->picture)[at] >> shift[channel] & (BIT(bits[channel]) - 1);
		level = level << (8 - bits[channel]) | level >> (2 * bits[channel] - 8);
	} else {
		level = ((u8 *)rig->picture)[4 * at + channel];
	}

	return rig->gamma ? rig->gamma->intensity[channel][level] : level;
}

static bool lit(const struct rig *rig, u32 phase, u32 dot, u32 y)
{
	bool mono = rig->glass.desc->stn->mono;
	u32 x = mono ? dot : dot / 3, channel = mono ? 1 : 2 - dot % 3;
	u8 threshold;

	if (rig->look.value[KYO_LOOK_FLIP_X])
		x = rig->width - 1 - x;
	if (rig->look.value[KYO_LOOK_FLIP_Y])
		y = rig->height - 1 - y;
	threshold = rig->plain.thresholds[phase][y % KYO_TILE][x % KYO_TILE] >> 8 * channel;
	if (!mono)
		return level_of(rig, x, y, channel) > threshold;

	return (77 * level_of(rig, x, y, 2) + 150 * level_of(rig, x, y, 1) +
		29 * level_of(rig, x, y, 0) + 128) / 256 > threshold;
}

static u32 data_word(const struct rig *rig, u32 phase, u32 row, u32 cp)
{
	const struct kyo_stn *stn = rig->glass.desc->stn;
	const struct kyo_wiring *w = &rig->wiring;
	u32 size = stn->narrow ?: stn->mono ? 4 : 8, word = 0, line;
	bool dark = stn->bright_low ^ rig->look.value[KYO_LOOK_INVERT];

	for (line = 0; line < (stn->bus == KYO_BUS_SINGLE ? size : 2 * size); line++) {
		u32 second = line / size, place = size - 1 - line % size;
		u32 dot = size * cp + place, y = row;

		if (stn->bus == KYO_BUS_DUAL)
			y += second * rig->height / 2;
		else if (stn->bus == KYO_BUS_PAIR && stn->mono)
			dot = 8 * cp + 7 - line;
		else if (stn->bus == KYO_BUS_PAIR)
			dot = 16 * cp + (w->alternate_bytes ? 8 * second + place :
							      2 * place + second);
		word |= (lit(rig, phase, dot, y) != dark) << w->data[line];
	}

	return word;
}

/* All but M, at pixel @x of a field's line @y. */
static u32 field_word(const struct rig *rig, u32 phase, u32 x, u32 y)
{
	const struct kyo_carrier *c = &rig->coder->spreader.carrier;
	u32 row = y / c->span, part = y % c->span, pulse = x / (2 * c->stretch);
	u32 cp = part * c->line_cps + pulse;

	if (row < c->rows && pulse < c->line_cps && cp < c->cps)
		return data_word(rig, phase, row, cp) | !(x / c->stretch % 2) << rig->wiring.cp;
	if (row >= c->loads || part != c->data_span - 1 || x < c->data_end || x >= c->frm_end)
		return 0;

	return !row << rig->wiring.frm |
	       (x >= c->load_start && x < c->load_end) << rig->wiring.load;
}

void reference_frame(const struct rig *rig, u32 phase, void *frame)
{
	const struct kyo_carrier *c = &rig->coder->spreader.carrier;
	u32 x, y;

	for (y = 0; y < c->timing.vactive; y++) {
		u32 m_end = y < c->field_lines ? c->timing.hactive - 1 :
						 kyo_carrier_m_pulse(c, y - c->field_lines);

		for (x = 0; x < c->timing.hactive; x++)
			put(rig, frame, x, y, field_word(rig, phase, x, y % c->field_lines) |
			    (rig->glass.needs_m && x < m_end) << rig->wiring.m);
	}
}
