// SPDX-License-Identifier: GPL-2.0-only
/*
 * A row is encoded in two passes. The first dithers it to one bit a dot. The
 * second looks each group of dots up in a table that holds the bus layout, the
 * wiring and the pixel format, so none of those costs anything per pixel.
 *
 * The carrier is write-combined memory: it is written in order, never read.
 */

#include "encode.h"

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

/* The data line that carries @dot of the first or second group (section 10). */
static u32 kyo_data_line(const struct kyo_stn *stn, const struct kyo_wiring *wiring, u32 group,
			 u32 dot)
{
	u32 size = kyo_stn_group(stn);

	if (kyo_stn_odd_even(stn) && !wiring->alternate_bytes)
		return 8 * (dot % 2) + 7 - (8 * group + dot) / 2;

	/* Eight mono lines are one bus, whose highest line has the leftmost dot. */
	if (stn->bus == KYO_BUS_PAIR && stn->mono)
		group = !group;

	return size * group + size - 1 - dot;
}

static void kyo_init_lanes(struct kyo_encoder *e, const struct kyo_stn *stn,
			   const struct kyo_wiring *wiring, enum kyo_pixel_format format)
{
	u32 size = kyo_stn_group(stn), group, dots, dot;

	for (group = 0; group < kyo_stn_data_lines(stn) / size; group++) {
		for (dots = 0; dots < BIT(size); dots++) {
			u32 pixel = 0;

			for (dot = 0; dot < size; dot++) {
				u32 lane = wiring->data[kyo_data_line(stn, wiring, group, dot)];

				if ((dots >> dot & 1) != stn->bright_low)
					pixel |= kyo_lane_mask(format, lane);
			}
			e->lanes[group][dots] = pixel;
		}
	}
}

/* @phases is odd. */
void kyo_encoder_init(struct kyo_encoder *e, const struct kyo_glass *glass,
		      const struct kyo_carrier *carrier, const struct kyo_wiring *wiring,
		      enum kyo_pixel_format format, u32 phases)
{
	const struct kyo_stn *stn = glass->desc->stn;

	e->carrier = *carrier;
	e->bus = stn->bus;
	e->width = glass->timing->hactive;
	e->tile_cps = KYO_TILE * kyo_stn_dots_per_pixel(stn) / kyo_stn_dots_per_cp(stn);
	e->cpp = format == KYO_RGB565 ? 2 : 4;
	e->cp = kyo_lane_mask(format, wiring->cp);
	e->load = kyo_lane_mask(format, wiring->load);
	e->frm = kyo_lane_mask(format, wiring->frm);
	e->m = carrier->fields > 1 ? kyo_lane_mask(format, wiring->m) : 0;
	kyo_init_lanes(e, stn, wiring, format);
	kyo_dither_init(&e->dither, phases, stn->mono);
}

/* One line of the carrier. M is high from its start to @m_end. */
struct kyo_line {
	void *pixels;
	u32 m_end;
};

static struct kyo_line kyo_line_at(const struct kyo_encoder *e, const struct kyo_target *target,
				   u32 field, u32 y)
{
	const struct kyo_carrier *c = &e->carrier;
	struct kyo_line line = { target->pixels + (field * c->field_lines + y) * target->pitch };

	if (field)
		line.m_end = y ? c->m_pulse : c->m_first_pulse;
	else if (e->m)
		line.m_end = c->timing.hactive - 1;

	return line;
}

static void kyo_fill(const struct kyo_encoder *e, const struct kyo_line *line, u32 from, u32 to,
		     u32 pixel)
{
	for (; from < to; from++) {
		u32 value = from < line->m_end ? pixel | e->m : pixel;

		if (e->cpp == 4)
			((u32 *)line->pixels)[from] = value;
		else
			((u16 *)line->pixels)[from] = value;
	}
}

/* The data lanes for the next CP pulse. */
static __always_inline u32 kyo_next_data(const u32 *first, const u32 *second, enum kyo_stn_bus bus,
					 const u8 **upper, const u8 **lower)
{
	u32 data = first[*(*upper)++];

	if (bus == KYO_BUS_PAIR)
		data |= second[*(*upper)++];
	else if (bus == KYO_BUS_DUAL)
		data |= second[*(*lower)++];

	return data;
}

/*
 * Writes @count CP periods from pixel @x on, all with M at the level of @m.
 * Called with constants, so that each layout gets a loop of its own.
 */
static __always_inline void kyo_spread_bus(const struct kyo_encoder *e, enum kyo_stn_bus bus,
					   u32 m, void *pixels, u32 x, u32 group, u32 count)
{
	const u8 *upper = e->groups[0] + group, *lower = e->groups[1] + group;
	const u32 *first = e->lanes[0], *second = e->lanes[1];
	u32 half = e->carrier.stretch, clock = e->cp, data, i;
	u32 *out = pixels + x * e->cpp;

	/* Or the compiler would add the second table's offset for each pulse. */
	OPTIMIZER_HIDE_VAR(second);

	if (e->cpp == 4 && half == 1) {
#pragma GCC unroll 8
		for (; count; count--) {
			data = kyo_next_data(first, second, bus, &upper, &lower) | m;
			*out++ = data | clock;
			*out++ = data;
		}
	} else if (half == 1) {
#pragma GCC unroll 4
		for (; count; count--)
			*out++ = (kyo_next_data(first, second, bus, &upper, &lower) | m) * 0x10001 |
				 clock;
	} else if (e->cpp == 4) {
		for (; count; count--) {
			data = kyo_next_data(first, second, bus, &upper, &lower) | m;
			for (i = 0; i < half; i++)
				*out++ = data | clock;
			for (i = 0; i < half; i++)
				*out++ = data;
		}
	} else {
		for (; count; count--) {
			data = (kyo_next_data(first, second, bus, &upper, &lower) | m) * 0x10001;
			for (i = 0; i < half / 2; i++)
				*out++ = data | clock * 0x10001;
			if (half % 2)
				*out++ = data | clock;
			for (i = 0; i < half / 2; i++)
				*out++ = data;
		}
	}
}

static __always_inline void kyo_spread_level(const struct kyo_encoder *e, u32 m, void *pixels,
					     u32 x, u32 index, u32 count)
{
	if (e->bus == KYO_BUS_DUAL)
		kyo_spread_bus(e, KYO_BUS_DUAL, m, pixels, x, index, count);
	else if (e->bus == KYO_BUS_PAIR)
		kyo_spread_bus(e, KYO_BUS_PAIR, m, pixels, x, 2 * index, count);
	else
		kyo_spread_bus(e, KYO_BUS_SINGLE, m, pixels, x, index, count);
}

/* Writes @count of the packed CP periods, from the @index'th, to @line's @cp'th onwards. */
static void kyo_spread(const struct kyo_encoder *e, const struct kyo_line *line, u32 cp, u32 index,
		       u32 count)
{
	u32 half = e->carrier.stretch, x = 2 * half * cp;

	if (x + 2 * half * count <= line->m_end) {
		kyo_spread_level(e, e->m, line->pixels, x, index, count);
		return;
	}

	/* The few periods under a short pulse of M. */
	for (; count && x < line->m_end; count--, index++, x += 2 * half) {
		const u8 *upper = e->groups[0] + (e->bus == KYO_BUS_PAIR ? 2 * index : index);
		const u8 *lower = e->groups[1] + index;
		u32 data = kyo_next_data(e->lanes[0], e->lanes[1], e->bus, &upper, &lower);

		kyo_fill(e, line, x, x + half, data | e->cp);
		kyo_fill(e, line, x + half, x + 2 * half, data);
	}
	kyo_spread_level(e, 0, line->pixels, x, index, count);
}

/* Writes the packed dots as CP periods @first to @end of @row, in every field. */
static void kyo_spread_row(const struct kyo_encoder *e, const struct kyo_target *target, u32 row,
			   u32 first, u32 end)
{
	const struct kyo_carrier *c = &e->carrier;
	u32 y = row * c->span, start, field;

	for (start = 0; start < end; start += c->line_cps, y++) {
		u32 from = max_t(u32, start, first), to = min_t(u32, start + c->line_cps, end);

		for (field = 0; from < to && field < c->fields; field++) {
			struct kyo_line line = kyo_line_at(e, target, field, y);

			kyo_spread(e, &line, from - start, from - first, to - from);
		}
	}
}

/* All of a line but its data. */
static void kyo_encode_control(const struct kyo_encoder *e, const struct kyo_line *line, u32 y)
{
	const struct kyo_carrier *c = &e->carrier;
	u32 row = y / c->span, part = y % c->span;
	u32 frm = row ? 0 : e->frm, x = 0;

	if (row < c->rows && part < c->data_span)
		x = part < c->data_span - 1 ? 2 * c->stretch * c->line_cps : c->data_end;

	if (row < c->loads && part == c->data_span - 1) {
		kyo_fill(e, line, x, c->load_start, frm);
		kyo_fill(e, line, c->load_start, c->load_end, frm | e->load);
		kyo_fill(e, line, c->load_end, c->frm_end, frm);
		x = c->frm_end;
	}
	kyo_fill(e, line, x, c->timing.hactive, 0);
}

/* Writes a whole valid frame. Rows encoded later change only its data. */
void kyo_encode_black(struct kyo_encoder *e, const struct kyo_target *target)
{
	const struct kyo_carrier *c = &e->carrier;
	u32 y;

	memset(e->groups, 0, sizeof(e->groups));
	for (y = 0; y < c->rows; y++)
		kyo_spread_row(e, target, y, 0, c->cps);

	for (y = 0; y < c->timing.vactive; y++) {
		struct kyo_line line = kyo_line_at(e, target, y / c->field_lines,
						   y % c->field_lines);

		kyo_encode_control(e, &line, y % c->field_lines);
	}
}

/*
 * Encodes at least pixels @x0 to @x1 of @row, which on a dual-scan panel also
 * stands for its twin in the lower half.
 */
void kyo_encode_row(struct kyo_encoder *e, const struct kyo_packers *packers,
		    const struct kyo_scene *scene, u32 row, u32 x0, u32 x1,
		    const struct kyo_target *target)
{
	const struct kyo_dither *d = &e->dither;
	u32 first = x0 / KYO_TILE, end = DIV_ROUND_UP(x1, KYO_TILE);
	u32 half, y = row;

	for (half = 0; half <= (e->bus == KYO_BUS_DUAL); half++, y += e->carrier.rows) {
		struct kyo_run run = kyo_scene_read(scene, d->unfolded, y, first * KYO_TILE,
						    min_t(u32, end * KYO_TILE, e->width),
						    end * KYO_TILE, &e->scratch);

		packers->pack[d->mono][run.rgb565](e->groups[half], run.pixels,
						   d->thresholds[target->phase][y % KYO_TILE],
						   end - first);
	}

	kyo_spread_row(e, target, row, first * e->tile_cps,
		       min_t(u32, end * e->tile_cps, e->carrier.cps));
}
