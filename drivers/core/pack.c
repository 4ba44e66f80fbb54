// SPDX-License-Identifier: GPL-2.0-only
/* The first pass in portable C, and the layout tables that the NEON version uses. */

#include "pack.h"

void kyo_layout_init(struct kyo_layout *layout, bool mono, bool mirrored)
{
	s32 groups = mono ? KYO_BLOCK / 4 : 3 * KYO_BLOCK / 8;
	u32 i, stored = mono ? groups : groups + KYO_PACK_JUNK;

	*layout = (struct kyo_layout) { .step = mirrored ? -groups : groups };
	for (i = 0; i < groups; i++)
		layout->order[mirrored ? stored - 1 - i : i] = mono ? i : i + i / 3;
	for (i = 0; i < ARRAY_SIZE(layout->first); i++) {
		layout->first[i] = mono ? BIT(i % 4) : mirrored ? 4 : 1;
		layout->last[i] = mirrored ? 1 : 4;
	}
}

/* An intensity exceeds a threshold exactly if adding the threshold's complement to it carries. */
static inline u32 kyo_colour_dots(u32 pixel, u32 threshold, bool mirrored)
{
	u32 red_blue = (pixel & 0xff00ff) + (~threshold & 0xff00ff);
	u32 green = ((pixel & 0xff00) + (~threshold & 0xff00)) >> 15 & 2;

	return green | (mirrored ? (red_blue >> 22 & 4) | (red_blue >> 8 & 1) :
				   red_blue >> 24 | (red_blue >> 6 & 4));
}

/* Inlined with constant arguments, so that each format and direction gets its own loop. */
static __always_inline void kyo_pack_way(u8 *groups, const void *pixels, const u32 *thresholds,
					 u32 blocks, bool mono, bool rgb565, long way)
{
	u32 x, i;

	for (x = 0; x < KYO_BLOCK * blocks; x += 8) {
		const u32 *limit = thresholds + x % KYO_TILE;
		u32 dots = 0;

		for (i = 0; i < 8; i++) {
			u32 pixel = rgb565 ? kyo_widen_rgb565(((const u16 *)pixels)[x + i]) :
					     ((const u32 *)pixels)[x + i];

			if (mono)
				dots |= (kyo_luma(pixel) > (limit[i] >> 8 & 0xff)) << (i + (i & 4));
			else
				dots |= kyo_colour_dots(pixel, limit[i], way < 0) << (3 * i);
		}
		for (i = 0; i < (mono ? 2 : 3); i++, groups += way)
			*groups = dots >> 8 * i;
	}
}

static __always_inline void kyo_pack(u8 *groups, const void *pixels, const u32 *thresholds,
				     u32 blocks, s32 step, bool mono, bool rgb565)
{
	if (step > 0)
		kyo_pack_way(groups, pixels, thresholds, blocks, mono, rgb565, 1);
	else
		kyo_pack_way(groups - step - 1 + (mono ? 0 : KYO_PACK_JUNK), pixels, thresholds,
			     blocks, mono, rgb565, -1);
}

static void kyo_pack_colour32(u8 *groups, const void *pixels, const u32 *thresholds, u32 blocks,
			      const struct kyo_layout *layout)
{
	kyo_pack(groups, pixels, thresholds, blocks, layout->step, false, false);
}

static void kyo_pack_colour16(u8 *groups, const void *pixels, const u32 *thresholds, u32 blocks,
			      const struct kyo_layout *layout)
{
	kyo_pack(groups, pixels, thresholds, blocks, layout->step, false, true);
}

static void kyo_pack_mono32(u8 *groups, const void *pixels, const u32 *thresholds, u32 blocks,
			    const struct kyo_layout *layout)
{
	kyo_pack(groups, pixels, thresholds, blocks, layout->step, true, false);
}

static void kyo_pack_mono16(u8 *groups, const void *pixels, const u32 *thresholds, u32 blocks,
			    const struct kyo_layout *layout)
{
	kyo_pack(groups, pixels, thresholds, blocks, layout->step, true, true);
}

const struct kyo_packers kyo_portable_packers = { {
	{ kyo_pack_colour32, kyo_pack_colour16 }, { kyo_pack_mono32, kyo_pack_mono16 }
} };

#ifdef CONFIG_KERNEL_MODE_NEON
const struct kyo_packers kyo_neon_packers = { {
	{ kyo_pack_neon_colour32, kyo_pack_neon_colour16 },
	{ kyo_pack_neon_mono32, kyo_pack_neon_mono16 }
}, { kyo_turn_neon32, kyo_turn_neon16 }, true };
#endif
