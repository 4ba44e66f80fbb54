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

static bool lit(const struct rig *rig, u32 phase, u32 dot, u32 y)
{
	u32 x = dot / 3, shift = 16 - 8 * (dot % 3);
	u8 level = rig->picture[y * rig->coder->width + x] >> shift;
	u8 threshold = rig->coder->thresholds[phase][y % KYO_TILE][x % KYO_TILE] >> shift;

	return level > threshold;
}

static u32 data_word(const struct rig *rig, u32 phase, u32 row, u32 cp)
{
	const struct kyo_wiring *w = &rig->wiring;
	u32 lines = w->bus == KYO_BUS_SINGLE_8 ? 8 : 16;
	u32 word = 0, line;

	for (line = 0; line < lines; line++) {
		u32 second = line / 8, place = 7 - line % 8;
		u32 dot = 8 * cp + place, y = row;

		if (w->bus == KYO_BUS_DUAL_8)
			y += second * rig->height / 2;
		else if (w->bus == KYO_BUS_ODD_EVEN_16)
			dot = 16 * cp + (w->alternate_bytes ? 8 * second + place :
							      2 * place + second);
		word |= lit(rig, phase, dot, y) << w->data[line];
	}

	return word;
}

/* The same work as rig_encode(). */
void reference_data(const struct rig *rig, u32 phase, void *frame)
{
	const struct kyo_carrier *c = &rig->coder->carrier;
	u32 row, cp, i;

	for (row = 0; row < c->rows; row++) {
		for (cp = 0; cp < c->cps; cp++) {
			u32 word = data_word(rig, phase, row, cp);

			for (i = 0; i < 2 * c->stretch; i++)
				put(rig, frame, cp % c->line_cps * 2 * c->stretch + i,
				    row * c->span + cp / c->line_cps,
				    word | (i < c->stretch) << rig->wiring.cp);
		}
	}
}

void reference_frame(const struct rig *rig, u32 phase, void *frame)
{
	const struct kyo_carrier *c = &rig->coder->carrier;
	u32 x, y;

	memset(frame, 0, rig->frame_size);
	for (y = c->data_span - 1; y < c->timing.vactive; y += c->span)
		for (x = c->data_end; x < c->frm_end; x++)
			put(rig, frame, x, y, (y < c->span) << rig->wiring.frm |
			    (x >= c->load_start && x < c->load_end) << rig->wiring.load);
	reference_data(rig, phase, frame);
}
