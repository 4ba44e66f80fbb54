// SPDX-License-Identifier: GPL-2.0-only
/* The thresholds of each phase, and the comparison without vector instructions. */

#include "dither.h"

#define KYO_RANKS	(KYO_TILE * KYO_TILE)

/*
 * Each phase turns the ranks round by a whole number of 1/@phases. So every
 * frame has the same spread of thresholds, and a flat field the same share
 * lit, while each dot meets @phases evenly spaced ones. Turning nearly half
 * way makes a dot blink as fast as it can. Thresholds run from 0 to 254: black
 * and white never blink.
 */
static u32 kyo_threshold(u32 rank, u32 phase, u32 phases)
{
	u32 circle = KYO_RANKS * phases;

	return (rank * phases + KYO_RANKS * phase * (phases / 2)) % circle * 255 / circle;
}

/*
 * For each threshold, the highest level that @table keeps at or under it. False
 * if the table does not rise from black.
 */
static bool kyo_invert(const u8 *table, u8 *inverse)
{
	u32 level, threshold = 0;

	for (level = 1; level < 256; level++) {
		if (table[level] < table[level - 1])
			return false;
		while (threshold < table[level])
			inverse[threshold++] = level - 1;
	}
	memset(inverse + threshold, 255, 256 - threshold);

	return !table[0];
}

/*
 * A table that rises from black moves the thresholds, and then costs nothing.
 * Luminance needs its pixels' real levels. @gamma may be NULL, and must last.
 */
void kyo_dither_set_gamma(struct kyo_dither *d, const struct kyo_gamma *gamma)
{
	bool fold = gamma && !d->mono;
	u32 phase, channel, i;
	struct kyo_gamma inverse;

	for (channel = 0; fold && channel < 3; channel++)
		fold = kyo_invert(gamma->level[channel], inverse.level[channel]);
	d->unfolded = fold ? NULL : gamma;

	for (phase = 0; phase < d->phases; phase++) {
		for (i = 0; i < KYO_RANKS; i++) {
			u32 pixel = 0xff;

			for (channel = 0; channel < 3; channel++) {
				u32 rank = kyo_ranks[channel][i / KYO_TILE][i % KYO_TILE];
				u32 t = kyo_threshold(rank, phase, d->phases);

				pixel = pixel << 8 | (fold ? inverse.level[2 - channel][t] : t);
			}
			d->thresholds[phase][i / KYO_TILE][i % KYO_TILE] = pixel;
		}
	}
}

/* @phases is odd. */
void kyo_dither_init(struct kyo_dither *d, u32 phases, bool mono)
{
	d->phases = phases;
	d->mono = mono;
	kyo_dither_set_gamma(d, NULL);
}

/* A dot exceeds its threshold just if adding the complement carries out of it. */
static inline u32 kyo_colour_dots(u32 pixel, u32 threshold)
{
	u32 red_blue = (pixel & 0xff00ff) + (~threshold & 0xff00ff);
	u32 green = (pixel & 0xff00) + (~threshold & 0xff00);

	return red_blue >> 24 | (green >> 15 & 2) | (red_blue >> 6 & 4);
}

/* Called with constants, so that each kind gets a loop of its own. */
static __always_inline void kyo_pack(u8 *groups, const void *pixels, const u32 *thresholds,
				     u32 tiles, bool mono, bool rgb565)
{
	u32 x, i;

	for (x = 0; x < KYO_TILE * tiles; x += 8) {
		const u32 *limit = thresholds + x % KYO_TILE;
		u32 dots = 0;

		for (i = 0; i < 8; i++) {
			u32 pixel = rgb565 ? kyo_widen_rgb565(((const u16 *)pixels)[x + i]) :
					     ((const u32 *)pixels)[x + i];

			if (mono)
				dots |= (kyo_luma(pixel) > (limit[i] >> 8 & 0xff)) << (i + (i & 4));
			else
				dots |= kyo_colour_dots(pixel, limit[i]) << (3 * i);
		}
		*groups++ = dots;
		*groups++ = dots >> 8;
		if (!mono)
			*groups++ = dots >> 16;
	}
}

static void kyo_pack_colour32(u8 *groups, const void *pixels, const u32 *thresholds, u32 tiles)
{
	kyo_pack(groups, pixels, thresholds, tiles, false, false);
}

static void kyo_pack_colour16(u8 *groups, const void *pixels, const u32 *thresholds, u32 tiles)
{
	kyo_pack(groups, pixels, thresholds, tiles, false, true);
}

static void kyo_pack_mono32(u8 *groups, const void *pixels, const u32 *thresholds, u32 tiles)
{
	kyo_pack(groups, pixels, thresholds, tiles, true, false);
}

static void kyo_pack_mono16(u8 *groups, const void *pixels, const u32 *thresholds, u32 tiles)
{
	kyo_pack(groups, pixels, thresholds, tiles, true, true);
}

const struct kyo_packers kyo_portable_packers = { {
	{ kyo_pack_colour32, kyo_pack_colour16 }, { kyo_pack_mono32, kyo_pack_mono16 }
} };

#ifdef CONFIG_KERNEL_MODE_NEON
const struct kyo_packers kyo_neon_packers = { {
	{ kyo_pack_neon_colour32, kyo_pack_neon_colour16 },
	{ kyo_pack_neon_mono32, kyo_pack_neon_mono16 }
} };
#endif
