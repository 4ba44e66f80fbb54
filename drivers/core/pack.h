/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder's first pass: from pixels to dots that are on or off. */

#ifndef KYO_CORE_PACK_H
#define KYO_CORE_PACK_H

#include "scene.h"

/* The dither pattern repeats after this many pixels, in both directions. */
#define KYO_TILE	16
/*
 * Storing a colour block also writes this many junk bytes, on the side of its groups that has
 * not been written yet.
 */
#define KYO_PACK_JUNK	4

/*
 * How the dots of a block are arranged into groups. In a mirrored picture the groups are
 * stored in reverse order and each pixel has blue first; the second pass then reverses the
 * dots within each group. The assembly code depends on the offsets of these fields.
 */
struct kyo_layout {
	u8 order[16];			/* for each stored byte, its index in the vector */
	u8 first[16], last[16];		/* the bits of red and blue; in mono, each dot's bit */
	s32 step;			/* bytes from one block's groups to the next one's */
};

/*
 * Compares each dot of @blocks * KYO_BLOCK pixels with its threshold. It writes one byte for
 * each group of dots, filled from bit 0 upwards. A colour group is eight dots: red, green and
 * blue in turn. A monochrome group is four dots, whose luminance is compared with the green
 * thresholds.
 */
typedef void kyo_pack_fn(u8 *groups, const void *pixels, const u32 *thresholds, u32 blocks,
			 const struct kyo_layout *layout);

/* Transposes a rotated plane: fills four @rows from columns of four pixels, @step bytes apart. */
typedef void kyo_turn_fn(u32 (*rows)[KYO_CHUNK], const void *pixels, long step, u32 blocks);

struct kyo_packers {
	typeof(kyo_pack_fn) *pack[2][2];	/* indexed by [mono][RGB565] */
	typeof(kyo_turn_fn) *turn[2];		/* indexed by [RGB565]; only with @vector */
	bool vector;				/* they must run inside scoped_ksimd() */
};

extern const struct kyo_packers kyo_portable_packers;
/* These may only be used if the CPU has NEON. */
extern const struct kyo_packers kyo_neon_packers;

kyo_pack_fn kyo_pack_neon_colour32, kyo_pack_neon_colour16;
kyo_pack_fn kyo_pack_neon_mono32, kyo_pack_neon_mono16;
kyo_turn_fn kyo_turn_neon32, kyo_turn_neon16;

void kyo_layout_init(struct kyo_layout *layout, bool mono, bool mirrored);

/* Returns the address to give a pack function, so that the first pixel's group lands at @first. */
static inline u8 *kyo_layout_start(const struct kyo_layout *layout, bool mono, u8 *first)
{
	return layout->step > 0 ? first : first + 1 + layout->step - (mono ? 0 : KYO_PACK_JUNK);
}

#endif
