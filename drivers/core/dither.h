/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An STN's dots are either on or off, so grey levels are made by dithering in space and time.
 * The carrier cycles through several frames, called phases. In each phase, a dot is on if its
 * intensity exceeds its threshold for that phase.
 */

#ifndef KYO_CORE_DITHER_H
#define KYO_CORE_DITHER_H

#include "look.h"
#include "pack.h"

#define KYO_MAX_PHASES		11

extern const u8 kyo_ranks[3][KYO_TILE][KYO_TILE];

struct kyo_dither {
	/* As 0xRRGGBB, for a tile of pixels that repeats across the picture. */
	u32 thresholds[KYO_MAX_PHASES][KYO_TILE][KYO_TILE];
	/*
	 * A row of the lowest thresholds and a row of the highest. A dot whose intensity lies
	 * between the two is on in some phases and off in others.
	 */
	u32 bounds[2][KYO_TILE];
	struct kyo_gamma mapped;	/* maps each raw threshold to a pixel intensity */
	u32 phases;
	bool mono;
	/* The gamma table, if it could not be folded into the thresholds; otherwise NULL. */
	const struct kyo_gamma *unfolded;
};

/*
 * Computes the thresholds. The caller has set @d->phases, which must be odd, and @d->mono.
 * @gamma may be NULL; otherwise it must stay valid while @d is in use.
 */
void kyo_dither_set(struct kyo_dither *d, const struct kyo_look *look,
		    const struct kyo_gamma *gamma);

#endif
