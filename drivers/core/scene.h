/* SPDX-License-Identifier: GPL-2.0-only */
/* The planes that applications show, read a piece of a row at a time. */

#ifndef KYO_CORE_SCENE_H
#define KYO_CORE_SCENE_H

#include "damage.h"
#include "panels.h"
#include "pixel.h"

#define KYO_LAYERS	3

/* A plane's pixels, where they lie. The steps hold its rotation. */
struct kyo_layer {
	const u8 *origin;	/* the pixel at the top left of @box */
	long step_x, step_y;	/* in bytes, to the next on the screen */
	struct kyo_box box;	/* on the screen; all zero if the plane is off */
	enum kyo_pixel_format format;
};

/* From the bottom up, over black. Alpha is premultiplied. */
struct kyo_scene {
	struct kyo_layer layer[KYO_LAYERS];
};

/* Blue, green and red, as a pixel's bytes are. */
struct kyo_gamma {
	u8 level[3][256];
};

struct kyo_scratch {
	u32 line[KYO_MAX_SIDE];
	u32 read[KYO_MAX_SIDE];
};

/* Pixels in memory that a pack function can read. */
struct kyo_run {
	const void *pixels;
	bool rgb565;		/* or else XRGB8888 */
};

struct kyo_run kyo_scene_read(const struct kyo_scene *scene, const struct kyo_gamma *gamma,
			      u32 y, u32 x0, u32 x1, u32 padded, struct kyo_scratch *scratch);

#endif
