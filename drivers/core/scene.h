/* SPDX-License-Identifier: GPL-2.0-only */
/* The planes that applications show, read a band of rows at a time. */

#ifndef KYO_CORE_SCENE_H
#define KYO_CORE_SCENE_H

#include "damage.h"
#include "panels.h"
#include "pixel.h"

#define KYO_LAYERS	3
/* Pixels are read in blocks of so many. */
#define KYO_BLOCK	32
/* The rows of a band: in a turned picture, a cache line has a pixel of each. */
#define KYO_BAND	16
/* What is not read in place is composed so many columns at a time, and stays in the cache. */
#define KYO_CHUNK	128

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
	u32 chunk[KYO_BAND][KYO_CHUNK];
	u32 read[KYO_CHUNK];
};

/* Pixels in memory that a pack function can read. */
struct kyo_run {
	const void *pixels;
	long pitch;
	u32 blocks;
	bool rgb565;		/* or else XRGB8888 */
	/* If set, the pixels have yet to be turned into the scratch, a chunk at a time. */
	const u8 *columns;
	long column_step;
};

struct kyo_run kyo_scene_read(const struct kyo_scene *scene, const struct kyo_gamma *gamma,
			      bool can_turn, const struct kyo_box *band,
			      struct kyo_scratch *scratch);

#endif
