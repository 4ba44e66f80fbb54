/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder's first pass: from pixels to dots that are on or off. */

#ifndef KYO_CORE_PACK_H
#define KYO_CORE_PACK_H

#include "scene.h"

/* The dither repeats every so many pixels. */
#define KYO_TILE	16
/* What a colour block's store writes beyond its groups, on the side that is yet to be written. */
#define KYO_PACK_JUNK	4

/*
 * How a block's dots go into groups. Mirrored, the groups come last first, and a pixel has
 * blue first; the second pass turns each group round. The vector code knows these offsets.
 */
struct kyo_layout {
	u8 order[16];			/* the vector byte of each byte that is stored */
	u8 first[16], last[16];		/* colour: red's bit and blue's. Mono: each dot's. */
	s32 step;			/* from one block's groups to the next one's */
};

/*
 * Compares each dot of @blocks * KYO_BLOCK pixels with its threshold, and writes a byte for
 * each group of dots, from bit 0 upwards: eight dots of red, green and blue in turn; or in
 * mono four of luminance, against green's thresholds.
 */
typedef void kyo_pack_fn(u8 *groups, const void *pixels, const u32 *thresholds, u32 blocks,
			 const struct kyo_layout *layout);

/* Fills four @rows from columns of four pixels each, which lie @step apart. */
typedef void kyo_turn_fn(u32 (*rows)[KYO_CHUNK], const void *pixels, long step, u32 blocks);

struct kyo_packers {
	typeof(kyo_pack_fn) *pack[2][2];	/* by mono, and by RGB565 */
	typeof(kyo_turn_fn) *turn[2];		/* by RGB565; only with @vector */
	bool vector;				/* they must run inside scoped_ksimd() */
};

extern const struct kyo_packers kyo_portable_packers;
/* Only where the CPU has NEON. */
extern const struct kyo_packers kyo_neon_packers;

kyo_pack_fn kyo_pack_neon_colour32, kyo_pack_neon_colour16;
kyo_pack_fn kyo_pack_neon_mono32, kyo_pack_neon_mono16;
kyo_turn_fn kyo_turn_neon32, kyo_turn_neon16;

void kyo_layout_init(struct kyo_layout *layout, bool mono, bool mirrored);

/* Where a pack function must start, for the first of the pixels' groups to land at @first. */
static inline u8 *kyo_layout_start(const struct kyo_layout *layout, bool mono, u8 *first)
{
	return layout->step > 0 ? first : first + 1 + layout->step - (mono ? 0 : KYO_PACK_JUNK);
}

#endif
