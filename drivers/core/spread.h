/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder's second pass: from groups of dots to the carrier's pixels. */

#ifndef KYO_CORE_SPREAD_H
#define KYO_CORE_SPREAD_H

#include "carrier.h"
#include "look.h"
#include "pixel.h"

#define KYO_MAX_DATA_LANES	16
#define KYO_LANES		24

/*
 * The lane of each signal, as a bit number in the port's 0xRRGGBB word. The data lanes are in
 * the binding's order.
 */
struct kyo_wiring {
	u32 cp, load, frm;
	u32 m;			/* used only by a carrier with two fields */
	u32 data[KYO_MAX_DATA_LANES];
	bool alternate_bytes;
};

/* The carrier framebuffer of one dither phase. */
struct kyo_target {
	void *pixels;
	size_t pitch;
	u32 phase;
};

/* The second pass writes 32-bit words. A word is one pixel, or two pixels of RGB565. */
struct kyo_spreader {
	/*
	 * Look-up tables from a group of dots to its lanes. A CP pulse carries one or two
	 * groups. @first[0] is for the first group, @first[1] for the same with M high, and
	 * @second for the second group.
	 */
	u32 second[256], first[2][256];
	struct kyo_carrier carrier;
	enum kyo_stn_bus bus;
	u32 cpp;
	u32 cp, load, frm, m;	/* each signal's bit mask in a pixel */
};

/* The groups of @count consecutive rows from @row on, in the order of sending. */
struct kyo_rows {
	const u8 *upper, *lower;	/* the groups of the first row's CP pulse 0 */
	long pitch;
	u32 row, count;
	u32 first, end;			/* the range of CP pulses to write */
};

u32 kyo_lane_mask(enum kyo_pixel_format format, u32 lane);
/* Fills in @s. The caller has set @s->carrier. */
void kyo_spreader_init(struct kyo_spreader *s, const struct kyo_stn *stn,
		       const struct kyo_wiring *wiring, enum kyo_pixel_format format,
		       const struct kyo_look *look);
/* Writes the data and the CP pulses of @rows into @target. */
void kyo_spread(const struct kyo_spreader *s, const struct kyo_rows *rows,
		const struct kyo_target *target);
/* Writes everything in a frame that kyo_spread() does not: LOAD, FRM and the idle pixels. */
void kyo_spread_controls(const struct kyo_spreader *s, const struct kyo_target *target);

#endif
