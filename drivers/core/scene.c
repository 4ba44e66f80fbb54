// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where one plane fills a piece of a row in a format that the dither reads, it
 * is read in place. Only the rest is composed, in a line that stays in the cache.
 */

#include "scene.h"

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

/* Four for each move of @in, which arm64 cannot do as part of a load. */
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

/* Two channels at once, each in the low byte of a half; the sum stops at 255. */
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
		*line = gamma->level[2][*line >> 16 & 0xff] << 16 |
			gamma->level[1][*line >> 8 & 0xff] << 8 | gamma->level[0][*line & 0xff];
}

static const u8 *kyo_layer_at(const struct kyo_layer *l, u32 x, u32 y)
{
	return l->origin + (long)(x - l->box.x0) * l->step_x + (long)(y - l->box.y0) * l->step_y;
}

static bool kyo_layer_fills(const struct kyo_layer *l, const struct kyo_box *piece)
{
	return l->box.x0 <= piece->x0 && l->box.x1 >= piece->x1;
}

/* Over black, premultiplied alpha changes nothing: the lowest layer is only read. */
static void kyo_compose(const struct kyo_layer **layers, unsigned int count,
			const struct kyo_box *piece, struct kyo_scratch *scratch)
{
	unsigned int i;

	if (!count || !kyo_layer_fills(layers[0], piece))
		memset(scratch->line, 0, (piece->x1 - piece->x0) * sizeof(u32));

	for (i = 0; i < count; i++) {
		const struct kyo_layer *l = layers[i];
		u32 x0 = max_t(u32, l->box.x0, piece->x0), x1 = min_t(u32, l->box.x1, piece->x1);
		u32 *out = scratch->line + x0 - piece->x0;
		const u8 *in = kyo_layer_at(l, x0, piece->y0);

		if (!i || !kyo_formats[l->format].alpha) {
			kyo_formats[l->format].read(out, in, l->step_x, x1 - x0);
		} else if (l->format == KYO_ARGB8888 && l->step_x == sizeof(u32)) {
			kyo_blend(out, (const u32 *)in, x1 - x0);
		} else {
			kyo_formats[l->format].read(scratch->read, in, l->step_x, x1 - x0);
			kyo_blend(out, scratch->read, x1 - x0);
		}
	}
}

/* Pixels @x0 to @x1 of row @y; what follows them may be read up to @padded. @gamma may be NULL. */
struct kyo_run kyo_scene_read(const struct kyo_scene *scene, const struct kyo_gamma *gamma,
			      u32 y, u32 x0, u32 x1, u32 padded, struct kyo_scratch *scratch)
{
	const struct kyo_box piece = { x0, y, x1, y + 1 };
	const struct kyo_layer *seen[KYO_LAYERS], *l;
	unsigned int count = 0;

	for (l = scene->layer; l < scene->layer + KYO_LAYERS; l++) {
		if (!kyo_boxes_overlap(&l->box, &piece))
			continue;
		if (!kyo_formats[l->format].alpha && kyo_layer_fills(l, &piece))
			count = 0;
		seen[count++] = l;
	}

	if (count == 1 && !gamma && kyo_layer_fills(seen[0], &piece)) {
		l = seen[0];
		if (l->format == KYO_RGB565 && (l->step_x != sizeof(u16) || padded > x1)) {
			kyo_gather16((u16 *)scratch->line, kyo_layer_at(l, x0, y), l->step_x,
				     x1 - x0);
			return (struct kyo_run) { scratch->line, true };
		}
		if (l->format == KYO_RGB565 || (kyo_formats[l->format].read == kyo_read_rgb8888 &&
						l->step_x == sizeof(u32) && padded == x1))
			return (struct kyo_run) { kyo_layer_at(l, x0, y), l->format == KYO_RGB565 };
	}

	kyo_compose(seen, count, &piece, scratch);
	if (gamma)
		kyo_apply_gamma(scratch->line, x1 - x0, gamma);

	return (struct kyo_run) { scratch->line };
}
