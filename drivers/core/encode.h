/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns a scene into carrier frames. */

#ifndef KYO_CORE_ENCODE_H
#define KYO_CORE_ENCODE_H

#include "carrier.h"
#include "dither.h"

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

struct kyo_encoder {
	/* For the first and the second group of dots, the data lanes that it raises. */
	u32 lanes[2][256];
	struct kyo_carrier carrier;
	enum kyo_stn_bus bus;
	u32 width;
	u32 tile_cps;
	u32 cpp;
	u32 cp, load, frm, m;
	struct kyo_dither dither;
	struct kyo_scratch scratch;
	/* Of the upper and the lower half. */
	u8 groups[2][3 * KYO_MAX_SIDE / 8 + KYO_PACK_SLACK];
};

u32 kyo_lane_mask(enum kyo_pixel_format format, u32 lane);
void kyo_encoder_init(struct kyo_encoder *e, const struct kyo_glass *glass,
		      const struct kyo_carrier *carrier, const struct kyo_wiring *wiring,
		      enum kyo_pixel_format format, u32 phases);
void kyo_encode_black(struct kyo_encoder *e, const struct kyo_target *target);
void kyo_encode_row(struct kyo_encoder *e, const struct kyo_packers *packers,
		    const struct kyo_scene *scene, u32 row, u32 x0, u32 x1,
		    const struct kyo_target *target);

/* Rows that are encoded from now on get @gamma, which may be NULL and must last. */
static inline void kyo_encoder_set_gamma(struct kyo_encoder *e, const struct kyo_gamma *gamma)
{
	kyo_dither_set_gamma(&e->dither, gamma);
}

#endif
