/* SPDX-License-Identifier: GPL-2.0-only */
/* From pixels to dots that are on or off. */

#ifndef KYO_CORE_DITHER_H
#define KYO_CORE_DITHER_H

#include "scene.h"

#define KYO_MAX_PHASES		11
/* The dither repeats every KYO_TILE pixels, and a pack function takes that many at a time. */
#define KYO_TILE		16
/* A pack function may write this many bytes past its last one. */
#define KYO_PACK_SLACK		16

/*
 * Compares each dot of @tiles * KYO_TILE pixels with its threshold, and writes a
 * byte for each group of dots, from bit 0 upwards: eight dots of red, green and
 * blue in turn; or in mono four of luminance, against green's thresholds.
 */
typedef void kyo_pack_fn(u8 *groups, const void *pixels, const u32 *thresholds, u32 tiles);

/* By mono, and by RGB565. */
struct kyo_packers {
	typeof(kyo_pack_fn) *pack[2][2];
};

extern const struct kyo_packers kyo_portable_packers;
/* Only where the CPU has NEON; the caller makes it usable. */
extern const struct kyo_packers kyo_neon_packers;

kyo_pack_fn kyo_pack_neon_colour32, kyo_pack_neon_colour16;
kyo_pack_fn kyo_pack_neon_mono32, kyo_pack_neon_mono16;

extern const u8 kyo_ranks[3][KYO_TILE][KYO_TILE];

struct kyo_dither {
	u32 thresholds[KYO_MAX_PHASES][KYO_TILE][KYO_TILE];
	u32 phases;
	bool mono;
	/* The table that is left to apply to each pixel, or NULL. */
	const struct kyo_gamma *unfolded;
};

void kyo_dither_init(struct kyo_dither *d, u32 phases, bool mono);
void kyo_dither_set_gamma(struct kyo_dither *d, const struct kyo_gamma *gamma);

#endif
