// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each group of dots is looked up in a table that already accounts for the bus layout, the
 * wiring, the pixel format, inversion, mirroring and M. So none of those costs anything per
 * pixel.
 *
 * The carrier is in write-combined memory, so it is written in order and never read.
 */

#include "spread.h"

#define KYO_UNROLL	8
/* How many look-ups are done ahead of their stores. 32-bit ARM has no registers to spare. */
#define KYO_AT_ONCE	(sizeof(long) == sizeof(u64) ? 4 : 1)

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

static inline u32 kyo_word(u32 cpp, u32 pixel)
{
	return cpp == 2 ? pixel * 0x10001 : pixel;
}

static u32 kyo_period_words(const struct kyo_spreader *s)
{
	return s->carrier.stretch * s->cpp / 2;
}

void kyo_spreader_init(struct kyo_spreader *s, const struct kyo_stn *stn,
		       const struct kyo_wiring *wiring, enum kyo_pixel_format format,
		       const struct kyo_look *look)
{
	bool dark = stn->bright_low != !!look->value[KYO_LOOK_INVERT];
	u32 size = kyo_stn_group(stn), dots, dot;

	s->bus = stn->bus;
	s->cpp = format == KYO_RGB565 ? 2 : 4;
	s->cp = kyo_lane_mask(format, wiring->cp);
	s->load = kyo_lane_mask(format, wiring->load);
	s->frm = kyo_lane_mask(format, wiring->frm);
	s->m = s->carrier.fields > 1 ? kyo_lane_mask(format, wiring->m) : 0;

	memset(s->first, 0, sizeof(s->first));
	memset(s->second, 0, sizeof(s->second));
	for (dot = 0; dot < kyo_stn_data_lines(stn); dot++) {
		u32 lane = wiring->data[kyo_stn_data_line(stn, wiring->alternate_bytes, dot)];
		u32 bit = look->value[KYO_LOOK_FLIP_X] ? size - 1 - dot % size : dot % size;
		u32 *table = dot < size ? s->first[0] : s->second;

		for (dots = 0; dots < BIT(size); dots++)
			if ((dots >> bit & 1) != dark)
				table[dots] |= kyo_word(s->cpp, kyo_lane_mask(format, lane));
	}
	/* If one word holds a whole CP period, the table includes CP as well. */
	for (dots = 0; dots < BIT(size); dots++) {
		s->first[0][dots] |= kyo_period_words(s) == 1 ? s->cp : 0;
		s->first[1][dots] = s->first[0][dots] | kyo_word(s->cpp, s->m);
	}
}

/* A run of CP pulses in one line. */
struct kyo_pulses {
	const u32 *first, *second;
	const u8 *upper, *lower;
	u32 clock, seam;	/* CP's bits in a word where it is high, and where it falls */
};

/* Returns how many groups one CP pulse takes from @upper. */
static __always_inline u32 kyo_groups_a_pulse(enum kyo_stn_bus bus)
{
	return bus == KYO_BUS_PAIR ? 2 : 1;
}

static __always_inline u32 kyo_next_data(struct kyo_pulses *p, enum kyo_stn_bus bus)
{
	u32 data = p->first[*p->upper++];

	if (bus == KYO_BUS_PAIR)
		data |= p->second[*p->upper++];
	else if (bus == KYO_BUS_DUAL)
		data |= p->second[*p->lower++];

	return data;
}

/* Stores two words with one instruction. GCC does that by itself on arm64, but not on ARM. */
static __always_inline u32 *kyo_put_pair(u32 *out, u32 first, u32 second)
{
#if defined(__arm__) && defined(__ARM_FEATURE_DSP)
	register u32 r0 asm("r0") = first;
	register u32 r1 asm("r1") = second;

	asm volatile("strd %1, %2, [%0], #8" : "+r" (out) : "r" (r0), "r" (r1) : "memory");
#else
	*out++ = first;
	*out++ = second;
#endif

	return out;
}

/* Writes one CP period of @words words. If @words is odd, CP falls within the middle word. */
static __always_inline u32 *kyo_put_pulse(const struct kyo_pulses *p, u32 data, u32 words, u32 *out)
{
	u32 i;

	if (words == 1) {
		*out = data;
		return out + 1;
	}
	if (words == 2)
		return kyo_put_pair(out, data | p->clock, data);

	for (i = 0; i < words / 2; i++)
		*out++ = data | p->clock;
	if (words % 2)
		*out++ = data | p->seam;
	for (i = 0; i < words / 2; i++)
		*out++ = data;

	return out;
}

/*
 * Writes KYO_UNROLL CP periods. The look-ups come before the stores, so that an in-order CPU
 * does not stall on them.
 */
static __always_inline u32 *kyo_put_pulses(struct kyo_pulses *p, enum kyo_stn_bus bus, u32 words,
					   u32 *out)
{
	u32 data[KYO_AT_ONCE], count = KYO_UNROLL, i;

#pragma GCC unroll 8
	for (; count; count -= KYO_AT_ONCE) {
#pragma GCC unroll 4
		for (i = 0; i < KYO_AT_ONCE; i++)
			data[i] = kyo_next_data(p, bus);
#pragma GCC unroll 4
		for (i = 0; i < KYO_AT_ONCE; i++)
			out = kyo_put_pulse(p, data[i], words, out);
		/* Makes the compiler use post-increment loads, which saves the additions. */
		OPTIMIZER_HIDE_VAR(p->upper);
		if (bus == KYO_BUS_DUAL)
			OPTIMIZER_HIDE_VAR(p->lower);
	}

	return out;
}

/* Writes CP periods until @p->upper reaches @end. */
static __always_inline void kyo_put_line(struct kyo_pulses *p, enum kyo_stn_bus bus, u32 words,
					 const u8 *end, u32 *out)
{
	const u8 *last = end - KYO_UNROLL * kyo_groups_a_pulse(bus);

	while (p->upper <= last)
		out = kyo_put_pulses(p, bus, words, out);
	while (p->upper != end)
		out = kyo_put_pulse(p, kyo_next_data(p, bus), words, out);
}

/* Inlined with constant arguments, so that each bus and each common period gets its own loop. */
static __always_inline void kyo_spread_as(const struct kyo_spreader *s, enum kyo_stn_bus bus,
					  u32 words, const struct kyo_rows *rows, u32 field,
					  const struct kyo_target *target)
{
	const struct kyo_carrier *c = &s->carrier;
	struct kyo_pulses p = {
		s->first[c->fields > 1 && !field], s->second, .clock = kyo_word(s->cpp, s->cp),
		.seam = s->cp,
	};
	const u32 each = kyo_groups_a_pulse(bus), skipped = rows->first % c->line_cps;
	const long in_line = each * c->line_cps, pitch = target->pitch;
	void *top = target->pixels + pitch * (field * c->field_lines + rows->row * c->span +
					      rows->first / c->line_cps);
	long index = each * rows->first;
	u32 row;

	/* Without this, the compiler adds the table's offset again for every pulse. */
	OPTIMIZER_HIDE_VAR(p.first);
	OPTIMIZER_HIDE_VAR(p.second);

	for (row = 0; row < rows->count; row++, top += c->span * pitch, index += rows->pitch) {
		const u8 *end = rows->upper + index + each * (rows->end - rows->first);
		const u8 *line_end = rows->upper + index - each * skipped;
		u32 *out = (u32 *)top + words * skipped;
		void *line = top;

		p.upper = rows->upper + index;
		p.lower = rows->lower + index;
		for (; p.upper != end; line += pitch, out = line) {
			line_end += in_line;
			kyo_put_line(&p, bus, words, line_end < end ? line_end : end, out);
		}
	}
}

static __always_inline void kyo_spread_bus(const struct kyo_spreader *s, enum kyo_stn_bus bus,
					   const struct kyo_rows *rows, u32 field,
					   const struct kyo_target *target)
{
	u32 words = kyo_period_words(s);

	if (words == 1)
		kyo_spread_as(s, bus, 1, rows, field, target);
	else if (words == 2)
		kyo_spread_as(s, bus, 2, rows, field, target);
	else if (words == 4)
		kyo_spread_as(s, bus, 4, rows, field, target);
	else
		kyo_spread_as(s, bus, words, rows, field, target);
}

/* One line of the carrier. M is high from its start to @m_end. */
struct kyo_line {
	void *pixels;
	u32 m_end;
};

static struct kyo_line kyo_line_at(const struct kyo_spreader *s, const struct kyo_target *target,
				   u32 field, u32 y)
{
	const struct kyo_carrier *c = &s->carrier;
	struct kyo_line line = { target->pixels + (field * c->field_lines + y) * target->pitch };

	if (field)
		line.m_end = kyo_carrier_m_pulse(c, y);
	else if (s->m)
		line.m_end = c->timing.hactive - 1;

	return line;
}

static void kyo_fill(const struct kyo_spreader *s, const struct kyo_line *line, u32 from, u32 to,
		     u32 pixel)
{
	for (; from < to; from++) {
		u32 value = from < line->m_end ? pixel | s->m : pixel;

		if (s->cpp == 4)
			((u32 *)line->pixels)[from] = value;
		else
			((u16 *)line->pixels)[from] = value;
	}
}

/* Rewrites the few CP periods that coincide with the second field's short M pulses. */
static void kyo_spread_m_pulses(const struct kyo_spreader *s, const struct kyo_rows *rows, u32 row,
				const struct kyo_target *target)
{
	const struct kyo_carrier *c = &s->carrier;
	u32 y = (rows->row + row) * c->span, half = c->stretch, words = kyo_period_words(s);
	struct kyo_pulses p = {
		.second = s->second, .clock = kyo_word(s->cpp, s->cp), .seam = s->cp,
	};
	u32 start;

	for (start = 0; start < rows->end; start += c->line_cps) {
		struct kyo_line line = kyo_line_at(s, target, 1, y++);
		u32 end = min_t(u32, rows->end, start + c->line_cps);
		u32 cp = max_t(u32, start, rows->first), x = 2 * half * (cp - start), data;
		long index = (long)row * rows->pitch + kyo_groups_a_pulse(s->bus) * cp;
		u32 *out = (u32 *)line.pixels + words * (cp - start);

		p.upper = rows->upper + index;
		p.lower = rows->lower + index;
		p.first = s->first[1];
		for (; cp < end && x + 2 * half <= line.m_end; cp++, x += 2 * half)
			out = kyo_put_pulse(&p, kyo_next_data(&p, s->bus), words, out);
		if (cp >= end || x >= line.m_end)
			continue;

		/* M falls within this period. */
		p.first = s->first[0];
		data = kyo_next_data(&p, s->bus) & ~s->cp;
		kyo_fill(s, &line, x, x + half, data | s->cp);
		kyo_fill(s, &line, x + half, x + 2 * half, data);
	}
}

void kyo_spread(const struct kyo_spreader *s, const struct kyo_rows *rows,
		const struct kyo_target *target)
{
	u32 field, row;

	for (field = 0; field < s->carrier.fields; field++) {
		if (s->bus == KYO_BUS_DUAL)
			kyo_spread_bus(s, KYO_BUS_DUAL, rows, field, target);
		else if (s->bus == KYO_BUS_PAIR)
			kyo_spread_bus(s, KYO_BUS_PAIR, rows, field, target);
		else
			kyo_spread_bus(s, KYO_BUS_SINGLE, rows, field, target);
	}
	for (row = 0; s->m && row < rows->count; row++)
		kyo_spread_m_pulses(s, rows, row, target);
}

static void kyo_spread_control(const struct kyo_spreader *s, const struct kyo_line *line, u32 y)
{
	const struct kyo_carrier *c = &s->carrier;
	u32 row = y / c->span, part = y % c->span;
	u32 frm = row ? 0 : s->frm, x = 0;

	if (row < c->rows && part < c->data_span)
		x = part < c->data_span - 1 ? 2 * c->stretch * c->line_cps : c->data_end;

	if (row < c->loads && part == c->data_span - 1) {
		kyo_fill(s, line, x, c->load_start, frm);
		kyo_fill(s, line, c->load_start, c->load_end, frm | s->load);
		kyo_fill(s, line, c->load_end, c->frm_end, frm);
		x = c->frm_end;
	}
	kyo_fill(s, line, x, c->timing.hactive, 0);
}

void kyo_spread_controls(const struct kyo_spreader *s, const struct kyo_target *target)
{
	const struct kyo_carrier *c = &s->carrier;
	u32 y;

	for (y = 0; y < c->timing.vactive; y++) {
		struct kyo_line line = kyo_line_at(s, target, y / c->field_lines,
						   y % c->field_lines);

		kyo_spread_control(s, &line, y % c->field_lines);
	}
}
