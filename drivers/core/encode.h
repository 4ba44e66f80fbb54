/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns XRGB8888 pictures into carrier frames. Pure. */

#ifndef KYOCERA_STN_ENCODE_H
#define KYOCERA_STN_ENCODE_H

#include "carrier.h"

#define KYO_MAX_PHASES		11
#define KYO_MAX_DATA_LANES	16
#define KYO_LANES		24
/* The dither repeats every KYO_TILE pixels; widths are multiples of it. */
#define KYO_TILE		16
/* A pack function may write this many bytes past its last one. */
#define KYO_PACK_SLACK		16

enum kyo_pixel_format {
	KYO_XRGB8888,
	KYO_XBGR8888,
	KYO_RGB565,
};

/* Bit numbers in the 0xRRGGBB word on the wire, in the order of the binding. */
struct kyo_wiring {
	u32 cp, load, frm;
	u32 data[KYO_MAX_DATA_LANES];
	enum kyo_stn_bus bus;
	bool alternate_bytes;
};

/*
 * Compares each dot of @tiles * KYO_TILE pixels with its threshold, and packs
 * the results: red, green, blue of each pixel in turn, from bit 0 upwards.
 */
typedef void kyo_pack_fn(u8 *bits, const u32 *pixels, const u32 *thresholds, u32 tiles);

kyo_pack_fn kyo_pack_portable;
kyo_pack_fn kyo_pack_neon;

struct kyo_encoder {
	/* For the first and the second byte of dots, the data lanes that it raises. */
	u32 lanes[2][256];
	u32 thresholds[KYO_MAX_PHASES][KYO_TILE][KYO_TILE];
	struct kyo_carrier carrier;
	enum kyo_stn_bus bus;
	u32 width;
	u32 cpp;
	u32 cp, load, frm;
	kyo_pack_fn *pack;
	u8 bits[];
};

static inline size_t kyo_encoder_size(u32 width)
{
	return sizeof(struct kyo_encoder) + 2 * (3 * width / 8) + KYO_PACK_SLACK;
}

u32 kyo_lane_mask(enum kyo_pixel_format format, u32 lane);
void kyo_encoder_init(struct kyo_encoder *e, const struct kyo_carrier *carrier,
		      const struct kyo_wiring *wiring, enum kyo_pixel_format format,
		      u32 width, u32 phases);
void kyo_encode_black(struct kyo_encoder *e, void *frame, size_t pitch);
void kyo_encode_row(struct kyo_encoder *e, const u32 *picture, u32 row, u32 phase,
		    void *frame, size_t pitch);

#endif
