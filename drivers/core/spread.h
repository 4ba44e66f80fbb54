/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder's second pass: from groups of dots to the carrier's pixels. */

#ifndef KYO_CORE_SPREAD_H
#define KYO_CORE_SPREAD_H

#include "carrier.h"
#include "look.h"
#include "pixel.h"

#define KYO_MAX_DATA_LANES	16
#define KYO_LANES		24

/* Bit numbers in the 0xRRGGBB word on the wire, in the order of the binding. */
struct kyo_wiring {
	u32 cp, load, frm;
	u32 m;			/* counts only in a carrier with two fields */
	u32 data[KYO_MAX_DATA_LANES];
	bool alternate_bytes;
};

/* One phase's buffer. */
struct kyo_target {
	void *pixels;
	size_t pitch;
	u32 phase;
};

/* A word is one pixel, or two of RGB565. */
struct kyo_spreader {
	/* The words for a pulse's second group, for its first, and for that with M high. */
	u32 second[256], first[2][256];
	struct kyo_carrier carrier;
	enum kyo_stn_bus bus;
	u32 cpp;
	u32 cp, load, frm, m;	/* in a pixel */
};

/* Some rows' groups, in the order of the wire. */
struct kyo_rows {
	const u8 *upper, *lower;	/* those of the first row's CP pulse 0 */
	long pitch;
	u32 row, count;
	u32 first, end;			/* the pulses that are to be written */
};

u32 kyo_lane_mask(enum kyo_pixel_format format, u32 lane);
/* Fills in the rest of @s for its carrier. */
void kyo_spreader_init(struct kyo_spreader *s, const struct kyo_stn *stn,
		       const struct kyo_wiring *wiring, enum kyo_pixel_format format,
		       const struct kyo_look *look);
void kyo_spread(const struct kyo_spreader *s, const struct kyo_rows *rows,
		const struct kyo_target *target);
/* All of a frame but its data. */
void kyo_spread_controls(const struct kyo_spreader *s, const struct kyo_target *target);

#endif
