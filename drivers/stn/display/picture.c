// SPDX-License-Identifier: GPL-2.0-only
/*
 * A commit only notes where the planes are, and what has changed. Each phase
 * catches up on that just before it is next shown, so the work is bounded by
 * the frames sent, however fast an application draws.
 */

#include <linux/dma-fence.h>

#include <drm/drm_color_mgmt.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>

#include "buffer.h"
#include "picture.h"
#include "stn/foreign.h"
#include "stn/fourcc.h"

/*
 * Every phase reads a layer for itself, and a turned one a pixel at a time. That
 * suits plain, cached memory. From any other, what changes is copied to a shadow:
 * once, and in order.
 */

/* No plane is scaled, so none shows more than a screenful. */
int kyo_source_reserve(struct kyo_source *s, const struct drm_framebuffer *fb, u32 screen_pixels)
{
	if (s->shadow || kyo_memory_is_plain(fb->obj[0]))
		return 0;

	WRITE_ONCE(s->shadow, kvcalloc(screen_pixels, sizeof(u32), GFP_KERNEL));

	return s->shadow ? 0 : -ENOMEM;
}

void kyo_source_free(struct kyo_source *s)
{
	dma_fence_put(s->fence);
	kvfree(s->shadow);
}

/* @clip is in the framebuffer. */
static void kyo_source_add(struct kyo_source *s, struct drm_rect clip)
{
	if (!drm_rect_intersect(&clip, &s->src))
		return;

	drm_rect_translate(&clip, -s->src.x1, -s->src.y1);
	kyo_damage_add(&s->changed, (struct kyo_box) { clip.x1, clip.y1, clip.x2, clip.y2 });
}

/* These are bytes of the framebuffer's object. */
void kyo_source_add_bytes(struct kyo_source *s, size_t start, size_t end)
{
	size_t offset = s->fb->offsets[0];

	if (end > offset)
		kyo_source_add(s, (struct drm_rect) {
			0, (max(start, offset) - offset) / s->pitch,
			s->fb->width, DIV_ROUND_UP(end - offset, s->pitch)
		});
}

static u32 kyo_source_shadow_pitch(const struct kyo_source *s)
{
	return drm_rect_width(&s->src) * s->cpp;
}

/* Where the layer's pixel at @x, @y is read. */
static const u8 *kyo_source_at(const struct kyo_source *s, int x, int y)
{
	struct drm_rect pixel = DRM_RECT_INIT(x, y, 1, 1);
	long pitch = s->shadowed ? kyo_source_shadow_pitch(s) : s->pitch;

	drm_rect_rotate_inv(&pixel, drm_rect_width(&s->src), drm_rect_height(&s->src), s->rotation);

	return (s->shadowed ? s->shadow : s->pixels) + pixel.y1 * pitch + pixel.x1 * (long)s->cpp;
}

static void kyo_source_place(struct kyo_source *s, const struct drm_plane_state *new)
{
	const struct drm_framebuffer *fb = new->fb;

	s->reports = (fb == s->fb && s->reports) || drm_plane_get_damage_clips_count(new);
	s->fb = new->fb;
	s->rotation = new->rotation;
	s->dst = new->dst;
	drm_rect_init(&s->src, new->src.x1 >> 16, new->src.y1 >> 16,
		      drm_rect_width(&new->src) >> 16, drm_rect_height(&new->src) >> 16);
	s->pitch = fb->pitches[0];
	s->cpp = fb->format->cpp[0];
	s->pixels = kyo_buffer_pixels(fb) + (size_t)s->src.y1 * s->pitch + s->src.x1 * s->cpp;
	s->shadowed = READ_ONCE(s->shadow) && !kyo_memory_is_plain(fb->obj[0]);
}

/* Fills in @layer. Without @old, all of the plane counts as changed. */
void kyo_source_set(struct kyo_source *s, const struct drm_plane_state *old,
		    const struct drm_plane_state *new, struct kyo_layer *layer)
{
	struct drm_atomic_helper_damage_iter iter;
	const struct kyo_layer was = *layer;
	const struct kyo_source before = *s;
	struct drm_rect clip;

	dma_fence_put(s->fence);
	if (!new->visible) {
		s->fb = NULL;
		s->fence = NULL;
		s->src = (struct drm_rect) { };
		s->dst = s->src;
		s->changed.count = 0;
		*layer = (struct kyo_layer) { };
		return;
	}

	s->fence = new->fence && !dma_fence_is_signaled(new->fence) ? dma_fence_get(new->fence) :
								      NULL;
	kyo_source_place(s, new);
	*layer = (struct kyo_layer) {
		.origin = kyo_source_at(s, 0, 0),
		.step_x = kyo_source_at(s, 1, 0) - kyo_source_at(s, 0, 0),
		.step_y = kyo_source_at(s, 0, 1) - kyo_source_at(s, 0, 0),
		.box = { s->dst.x1, s->dst.y1, s->dst.x2, s->dst.y2 },
		.format = kyo_format_of(s->fb->format->format),
	};

	if (old && !before.fence && before.rotation == s->rotation &&
	    before.shadowed == s->shadowed && was.format == layer->format &&
	    drm_rect_equals(&before.src, &s->src) && drm_rect_equals(&before.dst, &s->dst)) {
		drm_atomic_helper_damage_iter_init(&iter, old, new);
		drm_atomic_for_each_plane_damage(&iter, &clip)
			kyo_source_add(s, clip);
	} else {
		s->changed.count = 0;
		kyo_source_add(s, s->src);
	}
}

static void kyo_source_copy(struct kyo_source *s, const struct kyo_box *box)
{
	u32 pitch = kyo_source_shadow_pitch(s), bytes = (box->x1 - box->x0) * s->cpp, y;
	const u8 *in = s->pixels + (size_t)box->y0 * s->pitch + box->x0 * s->cpp;
	u8 *out = s->shadow + box->y0 * pitch + box->x0 * s->cpp;

	kyo_memory_refresh(s->fb->obj[0], in, (size_t)(box->y1 - box->y0 - 1) * s->pitch + bytes);
	for (y = box->y0; y < box->y1; y++, in += s->pitch, out += pitch)
		memcpy(out, in, bytes);
}

/* Makes what has changed ready to be read. Returns how many @areas of the screen that is. */
unsigned int kyo_source_fetch(struct kyo_source *s, struct drm_rect areas[KYO_DAMAGE_BOXES])
{
	unsigned int i, count;

	if (s->fence && dma_fence_is_signaled(s->fence)) {
		dma_fence_put(s->fence);
		s->fence = NULL;
		kyo_source_add(s, s->src);
	}

	count = s->changed.count;
	if (count && s->shadowed) {
		kyo_foreign_begin_read(s->fb->obj[0]);
		for (i = 0; i < count; i++)
			kyo_source_copy(s, &s->changed.box[i]);
		kyo_foreign_end_read(s->fb->obj[0]);
	}

	for (i = 0; i < count; i++) {
		const struct kyo_box *box = &s->changed.box[i];

		areas[i] = (struct drm_rect) { box->x0, box->y0, box->x1, box->y1 };
		drm_rect_rotate(&areas[i], drm_rect_width(&s->src), drm_rect_height(&s->src),
				s->rotation);
		drm_rect_translate(&areas[i], s->dst.x1, s->dst.y1);
	}
	s->changed.count = 0;

	return count;
}

static void kyo_picture_free(struct drm_device *drm, void *data)
{
	struct kyo_picture *picture = data;
	unsigned int i;

	for (i = 0; i < KYO_LAYERS; i++)
		kyo_source_free(&picture->source[i]);
}

int kyo_picture_init(struct kyo_picture *picture, struct drm_device *drm,
		     const struct kyo_stn_config *config)
{
	picture->width = config->panel->settings.timing.hactive;
	picture->height = config->panel->settings.timing.vactive;
	picture->rows = picture->height / kyo_stn_scans(config->panel->desc->stn);
	picture->phases = config->settings.phases;
	picture->look = config->settings.look;
	mutex_init(&picture->lock);
	kyo_frontbuffer_init(&picture->front);

	return drmm_add_action(drm, kyo_picture_free, picture);
}

/* Before a commit of @new, which holds that plane's lock. */
int kyo_picture_reserve(struct kyo_picture *picture, const struct drm_plane_state *new)
{
	return kyo_source_reserve(&picture->source[drm_plane_index(new->plane)], new->fb,
				  picture->width * picture->height);
}

/* @area is on the screen. The halves of a dual-scan panel share their carrier lines. */
static void kyo_picture_mark(struct kyo_picture *picture, const struct drm_rect *area)
{
	u32 top, phase;

	lockdep_assert_held(&picture->lock);

	for (top = 0; top < picture->height; top += picture->rows) {
		u32 y0 = max_t(u32, area->y1, top), y1 = min_t(u32, area->y2, top + picture->rows);
		struct kyo_box box = {
			round_down(area->x1, KYO_BLOCK), y0 - top,
			round_up(area->x2, KYO_BLOCK), y1 - top
		};

		if (y0 >= y1)
			continue;

		for (phase = 0; phase < picture->phases; phase++)
			kyo_damage_add(&picture->stale[phase], box);
		bitmap_set(picture->unsure, box.y0 / KYO_BAND,
			   DIV_ROUND_UP(box.y1, KYO_BAND) - box.y0 / KYO_BAND);
		WRITE_ONCE(picture->state, KYO_CHANGED);
	}
}

static void kyo_picture_mark_all(struct kyo_picture *picture)
{
	picture->look_is_new = true;
	kyo_picture_mark(picture, &DRM_RECT_INIT(0, 0, picture->width, picture->height));
}

/* For new frames, which show nothing yet. */
void kyo_picture_invalidate(struct kyo_picture *picture)
{
	mutex_lock(&picture->lock);
	kyo_picture_mark_all(picture);
	mutex_unlock(&picture->lock);
}

/* A plane's index is its layer. Once this returns, its old framebuffer is not read. */
void kyo_picture_set_plane(struct kyo_picture *picture, const struct drm_plane_state *old,
			   const struct drm_plane_state *new)
{
	unsigned int index = drm_plane_index(new->plane);
	struct kyo_source *source = &picture->source[index];
	struct drm_rect was = source->dst;

	lockdep_assert_held(&picture->lock);

	kyo_source_set(source, old, new, &picture->scene.layer[index]);
	WRITE_ONCE(picture->state, KYO_CHANGED);
	kyo_frontbuffer_set(&picture->front, index,
			    source->fb && !source->reports ? source->fb->obj[0] : NULL);
	if (!drm_rect_equals(&was, &source->dst))
		kyo_picture_mark(picture, &was);
}

/* Many programs set a table that changes nothing. */
void kyo_picture_set_gamma(struct kyo_picture *picture, const struct drm_property_blob *blob)
{
	const struct drm_color_lut *lut = blob ? blob->data : NULL;
	u8 (*table)[KYO_GAMMA_SIZE] = picture->gamma.intensity;
	unsigned int i;

	picture->has_gamma = false;
	for (i = 0; lut && i < KYO_GAMMA_SIZE; i++) {
		table[0][i] = lut[i].blue >> 8;
		table[1][i] = lut[i].green >> 8;
		table[2][i] = lut[i].red >> 8;
		picture->has_gamma |= table[0][i] != i || table[1][i] != i || table[2][i] != i;
	}
	kyo_picture_mark_all(picture);
}

void kyo_picture_set_look(struct kyo_picture *picture, enum kyo_look_item item, u32 value)
{
	mutex_lock(&picture->lock);
	WRITE_ONCE(picture->look.value[item], value);
	kyo_picture_mark_all(picture);
	mutex_unlock(&picture->lock);
}

/* Passes on what has changed in the framebuffers, to every phase. */
static void kyo_picture_collect(struct kyo_picture *picture)
{
	struct drm_rect areas[KYO_DAMAGE_BOXES];
	unsigned int i, count;
	size_t start, end;

	for (i = 0; i < KYO_LAYERS; i++) {
		if (kyo_frontbuffer_collect(&picture->front, i, &start, &end))
			kyo_source_add_bytes(&picture->source[i], start, end);
		for (count = kyo_source_fetch(&picture->source[i], areas); count; count--)
			kyo_picture_mark(picture, &areas[count - 1]);
	}
}

static const struct kyo_packers *kyo_picture_packers(void)
{
#ifdef CONFIG_KERNEL_MODE_NEON
	if (cpu_has_neon())
		return &kyo_neon_packers;
#endif
	return &kyo_portable_packers;
}

static unsigned int kyo_picture_catch_up(struct kyo_picture *picture, struct kyo_encoder *coder,
					 const struct kyo_target *target)
{
	struct kyo_damage *stale = &picture->stale[target->phase];
	unsigned int rows = 0;

	if (picture->look_is_new)
		kyo_encoder_set_look(coder, &picture->look,
				     picture->has_gamma ? &picture->gamma : NULL);
	picture->look_is_new = false;

	while (stale->count) {
		const struct kyo_box *box = &stale->box[--stale->count];
		struct kyo_box band = *box;

		for (; band.y0 < box->y1; band.y0 = band.y1) {
			band.y1 = min(band.y0 + KYO_BAND, box->y1);
			kyo_encode_band(coder, kyo_picture_packers(), &picture->scene, &band,
					target);
		}
		rows += box->y1 - box->y0;
	}

	if (rows) {
		/* Drain the write-combining buffers: another CPU may start the scan-out. */
		wmb();
	}

	return rows;
}

/* It looks only at what has changed since it last did, and stops at the first grey. */
static bool kyo_picture_is_steady(struct kyo_picture *picture, struct kyo_encoder *coder)
{
	unsigned int i;

	if (coder->dither.phases == 1)
		return true;

	for_each_set_bit(i, picture->unsure, KYO_MAX_BANDS) {
		u32 y0 = i * KYO_BAND, y1 = min(y0 + KYO_BAND, picture->rows);

		if (!kyo_band_is_steady(coder, kyo_picture_packers(), &picture->scene, y0, y1))
			return false;
		__clear_bit(i, picture->unsure);
	}

	return true;
}

/*
 * Brings @target up to date, and returns the rows that took. But if @may_rest, and the last
 * target will do for every phase, it returns -EALREADY.
 */
int kyo_picture_encode(struct kyo_picture *picture, struct kyo_encoder *coder,
		       const struct kyo_target *target, bool may_rest)
{
	enum kyo_picture_state state;
	int ret = -EALREADY;

	mutex_lock(&picture->lock);
	kyo_picture_collect(picture);
	state = picture->state;
	if (state == KYO_CHANGED || !may_rest)
		state = KYO_SENT;
	else if (state == KYO_SENT)
		state = kyo_picture_is_steady(picture, coder) ? KYO_STEADY : KYO_DITHERED;

	if (state != KYO_STEADY)
		ret = kyo_picture_catch_up(picture, coder, target);
	WRITE_ONCE(picture->state, state);
	mutex_unlock(&picture->lock);

	return ret;
}

/* Whether there is nothing to encode, or to look at. From any context. */
bool kyo_picture_rests(const struct kyo_picture *picture)
{
	unsigned int i;

	for (i = 0; i < KYO_LAYERS; i++)
		if (READ_ONCE(picture->source[i].fence) ||
		    kyo_frontbuffer_touched(&picture->front, i))
			return false;

	return READ_ONCE(picture->state) == KYO_STEADY;
}
