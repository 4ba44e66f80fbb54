/* SPDX-License-Identifier: GPL-2.0-only */
/* Converts between the encoder's pixel formats and DRM's fourcc codes. */

#ifndef KYO_STN_FOURCC_H
#define KYO_STN_FOURCC_H

#include <drm/drm_fourcc.h>

#include "core/pixel.h"

static inline u32 kyo_fourcc(enum kyo_pixel_format format)
{
	static const u32 codes[KYO_NUM_FORMATS] = {
		[KYO_XRGB8888] = DRM_FORMAT_XRGB8888,
		[KYO_XBGR8888] = DRM_FORMAT_XBGR8888,
		[KYO_RGB565] = DRM_FORMAT_RGB565,
		[KYO_ARGB8888] = DRM_FORMAT_ARGB8888,
		[KYO_ABGR8888] = DRM_FORMAT_ABGR8888,
		[KYO_RGB888] = DRM_FORMAT_RGB888,
		[KYO_BGR888] = DRM_FORMAT_BGR888,
		/* DRM's other greyscale displays use R8 too. */
		[KYO_GREY8] = DRM_FORMAT_R8,
	};

	return codes[format];
}

/* Returns KYO_NUM_FORMATS if the encoder does not know @fourcc. */
static inline enum kyo_pixel_format kyo_format_of(u32 fourcc)
{
	enum kyo_pixel_format format = 0;

	while (format < KYO_NUM_FORMATS && kyo_fourcc(format) != fourcc)
		format++;

	return format;
}

#endif
