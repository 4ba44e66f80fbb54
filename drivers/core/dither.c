// SPDX-License-Identifier: GPL-2.0-only
/*
 * Computes the dither thresholds of each phase. The look's tone curve and, where possible, the
 * CRTC's gamma table are folded into the thresholds, so that they cost nothing per pixel.
 */

#include "dither.h"

#define KYO_RANKS	(KYO_TILE * KYO_TILE)

/*
 * Returns the raw threshold of a dot. Each phase rotates the ranks by a multiple of 1/@phases
 * of their range. So every frame has the same distribution of thresholds, a flat field has the
 * same share of dots on in every frame, and each dot meets @phases evenly spaced thresholds.
 * Rotating by nearly half the range makes a dot alternate as fast as it can. Thresholds run
 * from 0 to 254, so black and white never flicker.
 */
static u32 kyo_threshold(u32 rank, u32 phase, const struct kyo_dither *d)
{
	u32 phases = d->phases, circle = KYO_RANKS * phases;

	return (rank * phases + KYO_RANKS * phase * (phases / 2)) % circle * 255 / circle;
}

/* Whether each channel of @gamma starts at 0 and never falls. */
static bool kyo_gamma_is_invertible(const struct kyo_gamma *gamma)
{
	u32 channel, i;

	for (channel = 0; channel < 3; channel++) {
		const u8 *table = gamma->intensity[channel];

		if (table[0])
			return false;
		for (i = 1; i < 256; i++)
			if (table[i] < table[i - 1])
				return false;
	}

	return true;
}

/* For each threshold, finds the highest intensity that @table maps to at most that threshold. */
static void kyo_invert(const u8 *table, u8 *inverse)
{
	u32 intensity, threshold = 0;

	for (intensity = 1; intensity < 256; intensity++)
		while (threshold < table[intensity])
			inverse[threshold++] = intensity - 1;
	memset(inverse + threshold, 255, 256 - threshold);
}

/* Returns -log2(@x / 510), in units of 1/65536. */
static u32 kyo_darkness(u32 x)
{
	u32 darkness = 0, bit;
	u64 ratio = div64_u64(510ULL << 30, x);

	for (; ratio >= 2U << 30; ratio /= 2)
		darkness += 65536;
	/* Squaring doubles the logarithm, which brings up its next bit. */
	for (bit = 32768; bit; bit /= 2) {
		ratio = ratio * ratio >> 30;
		if (ratio >= 2U << 30) {
			darkness += bit;
			ratio /= 2;
		}
	}

	return darkness;
}

/*
 * For each raw threshold, finds the highest intensity that still leaves a dot off under the
 * look's tone curve. A look with a fixed threshold uses that one for every dot.
 */
static void kyo_tone(const struct kyo_look *look, u8 *tone)
{
	u32 fixed = look->value[KYO_LOOK_THRESHOLD], percent = look->value[KYO_LOOK_GAMMA];
	u32 intensity = 0, t;

	for (t = 0; t < 255; t++) {
		if (fixed) {
			tone[t] = fixed - 1;
		} else if (percent == KYO_PLAIN_GAMMA) {
			tone[t] = t;
		} else {
			u32 limit = 100 * kyo_darkness(2 * t + 1);

			while (percent * kyo_darkness(2 * intensity + 2) >= limit)
				intensity++;
			tone[t] = intensity;
		}
	}
}

/* Maps three raw thresholds to intensities, and packs them as 0xRRGGBB. */
static u32 kyo_mapped_at(const struct kyo_gamma *mapped, u32 red, u32 green, u32 blue)
{
	return mapped->intensity[2][red] << 16 | mapped->intensity[1][green] << 8 |
	       mapped->intensity[0][blue];
}

/*
 * An invertible gamma table is folded into the thresholds. On a monochrome panel it is not,
 * because luminance must be computed from the intensities after gamma.
 */
void kyo_dither_set(struct kyo_dither *d, const struct kyo_look *look,
		    const struct kyo_gamma *gamma)
{
	bool fold = gamma && !d->mono && kyo_gamma_is_invertible(gamma);
	struct kyo_gamma *mapped = &d->mapped;
	u32 phase, channel, i;
	u8 tone[255], inverse[256];

	kyo_tone(look, tone);
	d->unfolded = fold ? NULL : gamma;

	for (channel = 0; channel < 3; channel++) {
		if (fold)
			kyo_invert(gamma->intensity[channel], inverse);
		for (i = 0; i < ARRAY_SIZE(tone); i++)
			mapped->intensity[channel][i] = fold ? inverse[tone[i]] : tone[i];
	}

	for (i = 0; i < KYO_RANKS; i++) {
		u32 x = i % KYO_TILE, y = i / KYO_TILE;

		for (phase = 0; phase < d->phases; phase++)
			d->thresholds[phase][y][x] =
				kyo_mapped_at(mapped, kyo_threshold(kyo_ranks[0][y][x], phase, d),
					      kyo_threshold(kyo_ranks[1][y][x], phase, d),
					      kyo_threshold(kyo_ranks[2][y][x], phase, d));
		if (y < 2)
			d->bounds[y][x] = kyo_mapped_at(mapped, 254 * y, 254 * y, 254 * y);
	}
}
