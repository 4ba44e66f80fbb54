/* SPDX-License-Identifier: GPL-2.0-only */
/* Pixel arithmetic that the STN controller and kyocera-pattern share. */

#ifndef KYO_CORE_PIXEL_H
#define KYO_CORE_PIXEL_H

#include "portable.h"

/* Named after DRM's formats. A carrier can have only the first KYO_CARRIER_FORMATS of them. */
enum kyo_pixel_format {
	KYO_XRGB8888,
	KYO_XBGR8888,
	KYO_RGB565,
	KYO_ARGB8888,
	KYO_ABGR8888,
	KYO_RGB888,
	KYO_BGR888,
	KYO_GREY8,
	KYO_NUM_FORMATS
};

#define KYO_CARRIER_FORMATS	3

/* BT.601's weights, in 256ths. */
#define KYO_LUMA_RED		77
#define KYO_LUMA_GREEN		150
#define KYO_LUMA_BLUE		29

static inline u32 kyo_luma(u32 pixel)
{
	return ((pixel >> 16 & 0xff) * KYO_LUMA_RED + (pixel >> 8 & 0xff) * KYO_LUMA_GREEN +
		(pixel & 0xff) * KYO_LUMA_BLUE + 128) >> 8;
}

/* Converts RGB565 to 0xRRGGBB. The top bits are repeated below, so that white stays white. */
static inline u32 kyo_widen_rgb565(u32 pixel)
{
	u32 red_blue = (pixel & 0xf800) << 8 | (pixel & 0x1f) << 3;
	u32 green = (pixel & 0x7e0) << 5;

	return red_blue | (red_blue >> 5 & 0x070007) | green | (green >> 6 & 0x300);
}

#endif
