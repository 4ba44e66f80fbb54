// SPDX-License-Identifier: GPL-2.0-only
/*
 * Supplies the pixels of a band to the encoder's first pass. If one plane fills the band in a
 * format that the first pass can read, its buffer is read in place. Anything else is first
 * rotated or composed into a scratch buffer, one chunk at a time.
 */

#include "scene.h"

/* A run is packed with preemption disabled. Rotated pixels take longer, so limit their runs. */
#define KYO_TURNED_RUN	(4 * KYO_CHUNK)

/* Writes @count pixels as ARGB8888; alpha counts only in the formats that have it. */
typedef void kyo_read_fn(u32 *out, const u8 *in, long step, u32 count);

static void kyo_read_rgb8888(u32 *out, const u8 *in, long step, u32 count)
{
	if (step == sizeof(u32)) {
		memcpy(out, in, count * sizeof(u32));
		return;
	}

#pragma GCC unroll 8
	for (; count; count--, in += step)
		*out++ = *(const u32 *)in;
}

static void kyo_read_bgr8888(u32 *out, const u8 *in, long step, u32 count)
{
	for (; count; count--, in += step) {
		u32 pixel = *(const u32 *)in;

		*out++ = (pixel & 0xff00ff00) | ((pixel << 16 | pixel >> 16) & 0xff00ff);
	}
}

static void kyo_read_rgb565(u32 *out, const u8 *in, long step, u32 count)
{
	for (; count; count--, in += step)
		*out++ = kyo_widen_rgb565(*(const u16 *)in);
}

static void kyo_read_rgb888(u32 *out, const u8 *in, long step, u32 count)
{
	for (; count; count--, in += step)
		*out++ = in[2] << 16 | in[1] << 8 | in[0];
}

static void kyo_read_bgr888(u32 *out, const u8 *in, long step, u32 count)
{
	for (; count; count--, in += step)
		*out++ = in[0] << 16 | in[1] << 8 | in[2];
}

static void kyo_read_grey8(u32 *out, const u8 *in, long step, u32 count)
{
	for (; count; count--, in += step)
		*out++ = *in * 0x010101;
}

static const struct {
	kyo_read_fn *read;
	bool alpha;
} kyo_formats[] = {
	[KYO_XRGB8888] = { kyo_read_rgb8888 },
	[KYO_XBGR8888] = { kyo_read_bgr8888 },
	[KYO_RGB565] = { kyo_read_rgb565 },
	[KYO_ARGB8888] = { kyo_read_rgb8888, true },
	[KYO_ABGR8888] = { kyo_read_bgr8888, true },
	[KYO_RGB888] = { kyo_read_rgb888 },
	[KYO_BGR888] = { kyo_read_bgr888 },
	[KYO_GREY8] = { kyo_read_grey8 },
};

/*
 * Copies @count pixels that lie @step apart. It loads four pixels for each advance of @in,
 * because arm64 cannot advance a pointer by a register as part of a load.
 */
static void kyo_gather16(u16 *out, const u8 *in, long step, u32 count)
{
	long second = 2 * step, third = 3 * step;

	OPTIMIZER_HIDE_VAR(second);
	OPTIMIZER_HIDE_VAR(third);
#pragma GCC unroll 4
	for (; count >= 4; count -= 4, in += 4 * step) {
		OPTIMIZER_HIDE_VAR(in);
		*out++ = *(const u16 *)in;
		*out++ = *(const u16 *)(in + step);
		*out++ = *(const u16 *)(in + second);
		*out++ = *(const u16 *)(in + third);
	}
	for (; count; count--, in += step)
		*out++ = *(const u16 *)in;
}

/* Blends two channels at once, each in the low byte of a 16-bit half. Sums saturate at 255. */
static u32 kyo_blend_pair(u32 over, u32 under, u32 cover)
{
	u32 sum = (under & 0xff00ff) * (255 - cover) + 0x800080;

	sum = ((sum + (sum >> 8 & 0xff00ff)) >> 8 & 0xff00ff) + (over & 0xff00ff);

	return (sum | (sum >> 8 & 0x10001) * 0xff) & 0xff00ff;
}

static void kyo_blend(u32 *line, const u32 *over, u32 count)
{
#pragma GCC unroll 4
	for (; count; count--, line++) {
		u32 pixel = *over++;

		if (!pixel)
			continue;
		if (pixel < 0xff000000)
			pixel = kyo_blend_pair(pixel, *line, pixel >> 24) |
				kyo_blend_pair(pixel >> 8, *line >> 8, pixel >> 24) << 8;
		*line = pixel;
	}
}

static void kyo_apply_gamma(u32 *line, u32 count, const struct kyo_gamma *gamma)
{
	for (; count; count--, line++)
		*line = gamma->intensity[2][*line >> 16 & 0xff] << 16 |
			gamma->intensity[1][*line >> 8 & 0xff] << 8 |
			gamma->intensity[0][*line & 0xff];
}

static const u8 *kyo_layer_at(const struct kyo_layer *l, u32 x, u32 y)
{
	return l->origin + (long)(x - l->box.x0) * l->step_x + (long)(y - l->box.y0) * l->step_y;
}

static bool kyo_layer_fills(const struct kyo_layer *l, const struct kyo_box *piece)
{
	return l->box.x0 <= piece->x0 && l->box.x1 >= piece->x1 && l->box.y0 <= piece->y0 &&
	       l->box.y1 >= piece->y1;
}

/* Lists the layers that show in @piece, from the bottom up, and returns how many. */
static unsigned int kyo_scene_seen(const struct kyo_scene *scene, const struct kyo_box *piece,
				   const struct kyo_layer **seen)
{
	const struct kyo_layer *l;
	unsigned int count = 0;

	for (l = scene->layer; l < scene->layer + KYO_LAYERS; l++) {
		if (!kyo_boxes_overlap(&l->box, piece))
			continue;
		if (!kyo_formats[l->format].alpha && kyo_layer_fills(l, piece))
			count = 0;
		seen[count++] = l;
	}

	return count;
}

/*
 * Draws a layer into the scratch. The lowest layer is copied and not blended, because blending
 * premultiplied pixels over black does not change them.
 */
static void kyo_compose(const struct kyo_layer *l, bool lowest, const struct kyo_box *piece,
			struct kyo_scratch *scratch)
{
	u32 x0 = max_t(u32, l->box.x0, piece->x0), y0 = max_t(u32, l->box.y0, piece->y0);
	u32 count = min_t(u32, l->box.x1, piece->x1) - x0, y1 = min_t(u32, l->box.y1, piece->y1);
	u32 *out = &scratch->chunk[y0 - piece->y0][x0 - piece->x0];
	const u8 *in = kyo_layer_at(l, x0, y0);

	for (; y0 < y1; y0++, in += l->step_y, out += KYO_CHUNK) {
		if (lowest || !kyo_formats[l->format].alpha) {
			kyo_formats[l->format].read(out, in, l->step_x, count);
		} else if (l->format == KYO_ARGB8888 && l->step_x == sizeof(u32)) {
			kyo_blend(out, (const u32 *)in, count);
		} else {
			kyo_formats[l->format].read(scratch->read, in, l->step_x, count);
			kyo_blend(out, scratch->read, count);
		}
	}
}

static struct kyo_run kyo_run_of(const struct kyo_box *piece, const void *pixels, long pitch,
				 bool rgb565)
{
	return (struct kyo_run) {
		pixels, pitch, DIV_ROUND_UP(piece->x1 - piece->x0, KYO_BLOCK), rgb565
	};
}

/*
 * Reads a layer that fills @piece and is the only one visible there. The returned run has no
 * pixels if the layer must be composed after all.
 */
static struct kyo_run kyo_layer_read(const struct kyo_layer *l, bool can_turn,
				     const struct kyo_box *piece, struct kyo_scratch *scratch)
{
	u32 width = piece->x1 - piece->x0, rows = piece->y1 - piece->y0, y;
	bool rgb565 = l->format == KYO_RGB565, up = l->step_y < 0;
	const u8 *in = kyo_layer_at(l, piece->x0, piece->y0);
	const long pitch = sizeof(scratch->chunk[0]);
	long cpp = rgb565 ? 2 : 4;
	struct kyo_run run;

	if (!rgb565 && kyo_formats[l->format].read != kyo_read_rgb8888)
		return (struct kyo_run) { };
	if (l->step_x == cpp && !(width % KYO_BLOCK))
		return kyo_run_of(piece, in, l->step_y, rgb565);

	if (can_turn && l->step_y == (up ? -cpp : cpp) && width >= KYO_BLOCK && !(rows % 4)) {
		/* Transpose in the order of memory, which may run from the last row up. */
		run = kyo_run_of(piece, scratch->chunk[up ? rows - 1 : 0], up ? -pitch : pitch,
				 rgb565);
		run.columns = kyo_layer_at(l, piece->x0, up ? piece->y1 - 1 : piece->y0);
		run.column_step = l->step_x;
		run.blocks = min_t(u32, width, KYO_TURNED_RUN) / KYO_BLOCK;
		return run;
	}
	if (!rgb565 || width > KYO_CHUNK)
		return (struct kyo_run) { };

	for (y = 0; y < rows; y++, in += l->step_y)
		kyo_gather16((u16 *)scratch->chunk[y], in, l->step_x, width);

	return kyo_run_of(piece, scratch->chunk, pitch, true);
}

/*
 * Returns the pixels of @band, or as many blocks from its left edge as can be supplied at
 * once. If the last block reaches beyond the band, the extra pixels are undefined. @gamma may
 * be NULL.
 */
struct kyo_run kyo_scene_read(const struct kyo_scene *scene, const struct kyo_gamma *gamma,
			      bool can_turn, const struct kyo_box *band,
			      struct kyo_scratch *scratch)
{
	u32 rows = band->y1 - band->y0, count, i;
	const struct kyo_layer *seen[KYO_LAYERS];
	struct kyo_box piece = *band;
	struct kyo_run run = { };

	for (;; piece.x1 = piece.x0 + KYO_CHUNK) {
		count = kyo_scene_seen(scene, &piece, seen);
		if (count == 1 && !gamma && kyo_layer_fills(seen[0], &piece))
			run = kyo_layer_read(seen[0], can_turn, &piece, scratch);
		if (run.pixels)
			return run;
		if (piece.x1 - piece.x0 <= KYO_CHUNK)
			break;
	}

	if (!count || !kyo_layer_fills(seen[0], &piece))
		memset(scratch->chunk, 0, rows * sizeof(scratch->chunk[0]));
	for (i = 0; i < count; i++)
		kyo_compose(seen[i], !i, &piece, scratch);
	for (i = 0; gamma && i < rows; i++)
		kyo_apply_gamma(scratch->chunk[i], piece.x1 - piece.x0, gamma);

	return kyo_run_of(&piece, scratch->chunk, sizeof(scratch->chunk[0]), false);
}
