// SPDX-License-Identifier: GPL-2.0-only
/*
 * The picture between the application and the encoder.
 *
 * A commit copies only its damage, and converts format and gamma once. Each
 * phase catches up on those rows just before it is next shown, so the work is
 * bounded by the frames sent, however fast an application draws.
 */

#include <linux/bitmap.h>
#include <linux/dma-direction.h>
#include <linux/vmalloc.h>

#include <drm/drm_color_mgmt.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>

#include "core/pixel.h"
#include "include/compat.h"
#include "picture.h"

static void kyo_picture_free(struct drm_device *drm, void *pixels)
{
	vfree(pixels);
}

int kyo_picture_init(struct kyo_picture *picture, struct drm_device *drm, u32 width, u32 height)
{
	unsigned int phase;

	picture->width = width;
	picture->height = height;
	mutex_init(&picture->lock);
	for (phase = 0; phase < KYO_MAX_PHASES; phase++) {
		picture->stale[phase] = drmm_kcalloc(drm, BITS_TO_LONGS(picture->height),
						     sizeof(long), GFP_KERNEL);
		if (!picture->stale[phase])
			return -ENOMEM;
	}

	picture->pixels = vzalloc(array3_size(picture->width, picture->height, sizeof(u32)));
	if (!picture->pixels)
		return -ENOMEM;

	return drmm_add_action_or_reset(drm, kyo_picture_free, picture->pixels);
}

static void kyo_picture_mark(struct kyo_picture *picture, unsigned int y, unsigned int height)
{
	unsigned int phase;

	lockdep_assert_held(&picture->lock);

	for (phase = 0; phase < KYO_MAX_PHASES; phase++)
		bitmap_set(picture->stale[phase], y, height);
}

void kyo_picture_invalidate(struct kyo_picture *picture)
{
	mutex_lock(&picture->lock);
	kyo_picture_mark(picture, 0, picture->height);
	mutex_unlock(&picture->lock);
}

/* In place, from the end. */
static void kyo_widen_row(u32 *row, unsigned int count)
{
	while (count--)
		row[count] = kyo_widen_rgb565(((u16 *)row)[count]);
}

static void kyo_apply_gamma(u32 *row, unsigned int count, const struct drm_color_lut *lut)
{
	for (; count--; row++)
		*row = (lut[*row >> 16 & 0xff].red >> 8) << 16 |
		       (lut[*row >> 8 & 0xff].green >> 8) << 8 |
		       lut[*row & 0xff].blue >> 8;
}

/* @clip is in the framebuffer's coordinates. */
static void kyo_picture_copy(struct kyo_picture *picture, struct drm_plane_state *state,
			     struct drm_rect *clip, const struct drm_property_blob *gamma)
{
	const struct iosys_map *map = &to_drm_shadow_plane_state(state)->data[0];
	unsigned int cpp = state->fb->format->cpp[0];
	struct drm_rect view;
	int y, width;

	drm_rect_init(&view, state->src.x1 >> 16, state->src.y1 >> 16,
		      picture->width, picture->height);
	if (!drm_rect_intersect(clip, &view))
		return;

	width = drm_rect_width(clip);
	for (y = clip->y1; y < clip->y2; y++) {
		u32 *row = picture->pixels + (y - view.y1) * picture->width +
			   clip->x1 - view.x1;

		iosys_map_memcpy_from(row, map, (size_t)y * state->fb->pitches[0] + clip->x1 * cpp,
				      width * cpp);
		if (state->fb->format->format == DRM_FORMAT_RGB565)
			kyo_widen_row(row, width);
		if (gamma)
			kyo_apply_gamma(row, width, gamma->data);
	}
	kyo_picture_mark(picture, clip->y1 - view.y1, drm_rect_height(clip));
}

void kyo_picture_update(struct kyo_picture *picture, struct drm_plane_state *old,
			struct drm_plane_state *new, const struct drm_crtc_state *crtc)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip;

	if (drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE))
		return;

	mutex_lock(&picture->lock);
	if (crtc->color_mgmt_changed || !old->visible) {
		drm_rect_init(&clip, 0, 0, new->fb->width, new->fb->height);
		kyo_picture_copy(picture, new, &clip, crtc->gamma_lut);
	} else {
		drm_atomic_helper_damage_iter_init(&iter, old, new);
		drm_atomic_for_each_plane_damage(&iter, &clip)
			kyo_picture_copy(picture, new, &clip, crtc->gamma_lut);
	}
	mutex_unlock(&picture->lock);

	drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
}

#ifdef CONFIG_KERNEL_MODE_NEON
/* A row at a time, which keeps preemption off for only microseconds. */
static void kyo_pack_vector(u8 *bits, const u32 *pixels, const u32 *thresholds, u32 tiles)
{
	if (!cpu_has_neon()) {
		kyo_pack_portable(bits, pixels, thresholds, tiles);
		return;
	}

	scoped_ksimd()
		kyo_pack_neon(bits, pixels, thresholds, tiles);
}
#else
#define kyo_pack_vector kyo_pack_portable
#endif

/* Brings the buffer of @phase up to date, and returns the rows that took. */
unsigned int kyo_picture_encode(struct kyo_picture *picture, const struct kyo_frames *frames,
				unsigned int phase)
{
	unsigned long *stale = picture->stale[phase];
	struct kyo_encoder *coder = kyo_frames_coder(frames);
	unsigned int rows = coder->carrier.rows;
	unsigned int y, done = 0;

	coder->pack = kyo_pack_vector;

	mutex_lock(&picture->lock);
	/* The halves of a dual-scan panel share their carrier lines. */
	y = rows;
	for_each_set_bit_from(y, stale, picture->height)
		__set_bit(y - rows, stale);

	for_each_set_bit(y, stale, rows) {
		kyo_encode_row(coder, picture->pixels, y, phase, kyo_frames_pixels(frames, phase),
			       kyo_frames_fb(frames, phase)->pitches[0]);
		done++;
	}
	bitmap_zero(stale, picture->height);
	mutex_unlock(&picture->lock);

	/* Drain the write-combining buffers: another CPU may start the scan-out. */
	wmb();

	return done;
}
