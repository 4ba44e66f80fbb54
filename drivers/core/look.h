/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The look: the settings that apply to every picture on an STN, whichever program shows it.
 * They are the tone curve, a fixed threshold, inversion and mirroring.
 */

#ifndef KYO_CORE_LOOK_H
#define KYO_CORE_LOOK_H

#include "portable.h"

enum kyo_look_item {
	KYO_LOOK_GAMMA,		/* the tone curve's exponent, in per cent */
	KYO_LOOK_THRESHOLD,	/* the least intensity that turns a dot on; 0 to dither instead */
	KYO_LOOK_INVERT,
	KYO_LOOK_FLIP_X,
	KYO_LOOK_FLIP_Y,
	KYO_LOOK_ITEMS
};

struct kyo_look {
	u32 value[KYO_LOOK_ITEMS];
};

/*
 * An item's device tree property, its sysfs file, and its range. An item whose maximum is 1 is
 * a boolean property.
 */
struct kyo_look_rule {
	const char *property, *file;
	u32 least, most;
};

#define KYO_PLAIN_GAMMA	100
#define KYO_PLAIN_LOOK	((struct kyo_look) { { [KYO_LOOK_GAMMA] = KYO_PLAIN_GAMMA } })

static inline const struct kyo_look_rule *kyo_look_rule(enum kyo_look_item item)
{
	static const struct kyo_look_rule rules[KYO_LOOK_ITEMS] = {
		{ "kyo,gamma-percent", "gamma_percent", 30, 400 },
		{ "kyo,threshold", "threshold", 0, 255 },
		{ "kyo,invert", "invert", 0, 1 },
		{ "flip-horizontal", "flip_horizontal", 0, 1 },
		{ "flip-vertical", "flip_vertical", 0, 1 },
	};

	return &rules[item];
}

#endif
