/* SPDX-License-Identifier: GPL-2.0-only */
/* Pixel arithmetic that the STN controller and kyocera-pattern share. */

#ifndef KYO_CORE_PIXEL_H
#define KYO_CORE_PIXEL_H

#include "portable.h"

/* To 0xRRGGBB. The top bits repeat below, so that white stays white. */
static inline u32 kyo_widen_rgb565(u32 pixel)
{
	u32 red_blue = (pixel & 0xf800) << 8 | (pixel & 0x1f) << 3;
	u32 green = (pixel & 0x7e0) << 5;

	return red_blue | (red_blue >> 5 & 0x070007) | green | (green >> 6 & 0x300);
}

#endif
