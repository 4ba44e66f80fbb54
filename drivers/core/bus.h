/* SPDX-License-Identifier: GPL-2.0-only */
/* The values of kyo,bus-format, a property of both a TFT's node and the kyo,stn-dpi node. */

#ifndef KYO_CORE_BUS_H
#define KYO_CORE_BUS_H

#include <linux/media-bus-format.h>

#include "reader.h"

/* The headers of Linux 6.1 lack these codes. They are not in compat.h, as the programs use them. */
#ifndef MEDIA_BUS_FMT_BGR666_1X18
#define MEDIA_BUS_FMT_BGR666_1X18		0x1023
#define MEDIA_BUS_FMT_BGR666_1X24_CPADHI	0x1024
#endif
#ifndef MEDIA_BUS_FMT_RGB565_1X24_CPADHI
#define MEDIA_BUS_FMT_RGB565_1X24_CPADHI	0x1022
#endif

struct kyo_bus_format {
	const char *name;
	u32 code;
	u32 lanes;	/* the bits of 0xRRGGBB that reach a pin */
};

/* Returns NULL after the last format. */
static inline const struct kyo_bus_format *kyo_bus_format_at(unsigned int index)
{
	static const struct kyo_bus_format formats[] = {
		{ "rgb565", MEDIA_BUS_FMT_RGB565_1X16, 0xf8fcf8 },
		{ "rgb565-cpadhi", MEDIA_BUS_FMT_RGB565_1X24_CPADHI, 0xf8fcf8 },
		{ "rgb666", MEDIA_BUS_FMT_RGB666_1X18, 0xfcfcfc },
		{ "rgb666-cpadhi", MEDIA_BUS_FMT_RGB666_1X24_CPADHI, 0xfcfcfc },
		{ "rgb888", MEDIA_BUS_FMT_RGB888_1X24, 0xffffff },
		{ "bgr666", MEDIA_BUS_FMT_BGR666_1X18, 0xfcfcfc },
		{ "bgr666-cpadhi", MEDIA_BUS_FMT_BGR666_1X24_CPADHI, 0xfcfcfc },
		{ "bgr888", MEDIA_BUS_FMT_BGR888_1X24, 0xffffff },
	};

	return index < ARRAY_SIZE(formats) ? &formats[index] : NULL;
}

/* Returns a format even after an error, so that the caller can go on. */
static inline const struct kyo_bus_format *kyo_read_bus_format(struct kyo_reader *r,
							       const char *fallback)
{
	int length;
	const char *name = kyo_text(r, "kyo,bus-format", &length) ?: fallback;
	unsigned int i;

	for (i = 0; kyo_bus_format_at(i); i++)
		if (!strcmp(name, kyo_bus_format_at(i)->name))
			return kyo_bus_format_at(i);

	kyo_read_err(r, "kyo,bus-format is \"%.40s\", allowed: rgb565, rgb565-cpadhi, rgb666, rgb666-cpadhi, rgb888, bgr666, bgr666-cpadhi, bgr888",
		     name);

	return kyo_bus_format_at(0);
}

#endif
