/* SPDX-License-Identifier: GPL-2.0-only */
/* A scene is the stack of planes that applications show. It is read one band of rows at a time. */

#ifndef KYO_CORE_SCENE_H
#define KYO_CORE_SCENE_H

#include "damage.h"
#include "panels.h"
#include "pixel.h"

#define KYO_LAYERS	3
/* Pixels are read in blocks of this many. */
#define KYO_BLOCK	32
/* The rows in a band. In a picture rotated by 90 degrees, one cache line holds a pixel of each. */
#define KYO_BAND	16
/*
 * Pixels that cannot be read in place are composed this many columns at a time, so that the
 * result stays in the cache.
 */
#define KYO_CHUNK	128

/* One plane's pixels, in the application's buffer. The steps express the plane's rotation. */
struct kyo_layer {
	const u8 *origin;	/* the pixel at the top left of @box */
	long step_x, step_y;	/* bytes to the next pixel on the screen, in x and in y */
	struct kyo_box box;	/* on the screen; all zero if the plane is off */
	enum kyo_pixel_format format;
};

/* The layers from the bottom up, over a black background. Alpha is premultiplied. */
struct kyo_scene {
	struct kyo_layer layer[KYO_LAYERS];
};

/* A look-up table for each channel, in the order of a pixel's bytes: blue, green, red. */
struct kyo_gamma {
	u8 intensity[3][256];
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
	/* If set, these columns must first be transposed into the scratch, a chunk at a time. */
	const u8 *columns;
	long column_step;
};

struct kyo_run kyo_scene_read(const struct kyo_scene *scene, const struct kyo_gamma *gamma,
			      bool can_turn, const struct kyo_box *band,
			      struct kyo_scratch *scratch);

#endif
