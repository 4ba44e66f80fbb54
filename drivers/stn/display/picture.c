// SPDX-License-Identifier: GPL-2.0-only
/*
 * The picture stands between applications' commits and the pump. A commit only records where
 * the planes are and what has changed in them. Each dither phase encodes those changes just
 * before it is next sent, so the work is bounded by the number of frames sent, however fast an
 * application draws.
 *
 * Every phase reads a plane for itself, and reads a rotated plane one pixel at a time. That is
 * fast only in cached memory that no device writes to. From any other memory, each change is
 * first copied to a shadow buffer, once and in address order.
 *
 * The first half of this file deals with one plane, and the second with the whole picture.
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

/* Records that @clip, in the framebuffer's coordinates, has changed. */
static void kyo_scanout_damage(struct kyo_scanout *s, struct drm_rect clip)
{
	if (!drm_rect_intersect(&clip, &s->src))
		return;

	drm_rect_translate(&clip, -s->src.x1, -s->src.y1);
	kyo_damage_add(&s->changed, (struct kyo_box) { clip.x1, clip.y1, clip.x2, clip.y2 });
}

/* Records that the rows have changed which hold bytes @start to @end of the GEM object. */
static void kyo_scanout_damage_bytes(struct kyo_scanout *s, size_t start, size_t end)
{
	size_t offset = s->fb->offsets[0];

	if (end > offset)
		kyo_scanout_damage(s, (struct drm_rect) {
			0, (max(start, offset) - offset) / s->pitch,
			s->fb->width, DIV_ROUND_UP(end - offset, s->pitch)
		});
}

static u32 kyo_scanout_shadow_pitch(const struct kyo_scanout *s)
{
	return drm_rect_width(&s->src) * s->cpp;
}

/* Returns the address of the pixel that appears at @x, @y from the plane's corner on the screen. */
static const u8 *kyo_scanout_at(const struct kyo_scanout *s, int x, int y)
{
	struct drm_rect pixel = DRM_RECT_INIT(x, y, 1, 1);
	long pitch = s->shadowed ? kyo_scanout_shadow_pitch(s) : s->pitch;

	drm_rect_rotate_inv(&pixel, drm_rect_width(&s->src), drm_rect_height(&s->src), s->rotation);

	return (s->shadowed ? s->shadow : s->pixels) + pixel.y1 * pitch + pixel.x1 * (long)s->cpp;
}

static void kyo_scanout_place(struct kyo_scanout *s, const struct drm_plane_state *new)
{
	const struct drm_framebuffer *fb = new->fb;

	if (drm_plane_get_damage_clips_count(new))
		s->reports_damage = true;
	else if (fb != s->fb)
		s->reports_damage = false;

	s->fb = new->fb;
	s->rotation = new->rotation;
	s->dst = new->dst;
	drm_rect_init(&s->src, new->src.x1 >> 16, new->src.y1 >> 16,
		      drm_rect_width(&new->src) >> 16, drm_rect_height(&new->src) >> 16);
	s->pitch = fb->pitches[0];
	s->cpp = fb->format->cpp[0];
	s->pixels = kyo_buffer_pixels(fb) + (size_t)s->src.y1 * s->pitch + s->src.x1 * s->cpp;
	s->shadowed = READ_ONCE(s->shadow) && !kyo_gem_is_cpu_only(fb->obj[0]);
}

/*
 * Takes over the plane state @new, and describes it for the encoder in @layer. If @old is
 * NULL, all of the plane counts as changed.
 */
static void kyo_scanout_set(struct kyo_scanout *s, const struct drm_plane_state *old,
			    const struct drm_plane_state *new, struct kyo_layer *layer)
{
	struct drm_atomic_helper_damage_iter iter;
	const struct kyo_layer was = *layer;
	const struct kyo_scanout before = *s;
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

	if (new->fence && !dma_fence_is_signaled(new->fence))
		s->fence = dma_fence_get(new->fence);
	else
		s->fence = NULL;

	kyo_scanout_place(s, new);
	*layer = (struct kyo_layer) {
		.origin = kyo_scanout_at(s, 0, 0),
		.step_x = kyo_scanout_at(s, 1, 0) - kyo_scanout_at(s, 0, 0),
		.step_y = kyo_scanout_at(s, 0, 1) - kyo_scanout_at(s, 0, 0),
		.box = { s->dst.x1, s->dst.y1, s->dst.x2, s->dst.y2 },
		.format = kyo_format_of(s->fb->format->format),
	};

	/* Damage clips are enough only if nothing else about the plane has changed. */
	if (old && !before.fence && before.rotation == s->rotation &&
	    before.shadowed == s->shadowed && was.format == layer->format &&
	    drm_rect_equals(&before.src, &s->src) && drm_rect_equals(&before.dst, &s->dst)) {
		drm_atomic_helper_damage_iter_init(&iter, old, new);
		drm_atomic_for_each_plane_damage(&iter, &clip)
			kyo_scanout_damage(s, clip);
	} else {
		s->changed.count = 0;
		kyo_scanout_damage(s, s->src);
	}
}

/* Copies @box from the framebuffer to the shadow buffer. */
static void kyo_scanout_copy(struct kyo_scanout *s, const struct kyo_box *box)
{
	u32 pitch = kyo_scanout_shadow_pitch(s), bytes = (box->x1 - box->x0) * s->cpp, y;
	const u8 *in = s->pixels + (size_t)box->y0 * s->pitch + box->x0 * s->cpp;
	u8 *out = s->shadow + box->y0 * pitch + box->x0 * s->cpp;
	size_t span = (size_t)(box->y1 - box->y0 - 1) * s->pitch + bytes;

	kyo_gem_sync_for_cpu(s->fb->obj[0], in, span);
	for (y = box->y0; y < box->y1; y++, in += s->pitch, out += pitch)
		memcpy(out, in, bytes);
}

/*
 * Makes the plane's changes readable for the encoder. Stores the changed rectangles in @areas,
 * in the screen's coordinates, and returns their number.
 */
static unsigned int kyo_scanout_fetch(struct kyo_scanout *s,
				      struct drm_rect areas[KYO_DAMAGE_BOXES])
{
	unsigned int i, count;

	if (s->fence && dma_fence_is_signaled(s->fence)) {
		dma_fence_put(s->fence);
		s->fence = NULL;
		kyo_scanout_damage(s, s->src);
	}

	count = s->changed.count;
	if (count && s->shadowed) {
		kyo_foreign_begin_read(s->fb->obj[0]);
		for (i = 0; i < count; i++)
			kyo_scanout_copy(s, &s->changed.box[i]);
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

	for (i = 0; i < KYO_LAYERS; i++) {
		dma_fence_put(picture->scanout[i].fence);
		kvfree(picture->scanout[i].shadow);
	}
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

/* Allocates the shadow buffer if @new will need one, while the commit can still fail. */
int kyo_picture_reserve(struct kyo_picture *picture, const struct drm_plane_state *new)
{
	struct kyo_scanout *s = &picture->scanout[drm_plane_index(new->plane)];
	u8 *shadow;

	drm_modeset_lock_assert_held(&new->plane->mutex);

	if (s->shadow || kyo_gem_is_cpu_only(new->fb->obj[0]))
		return 0;

	/* No plane is scaled, so none shows more pixels than the screen has. */
	shadow = kvcalloc(picture->width * picture->height, sizeof(u32), GFP_KERNEL);
	if (!shadow)
		return -ENOMEM;

	WRITE_ONCE(s->shadow, shadow);

	return 0;
}

/*
 * Marks @area of the screen as stale in every phase. The two halves of a dual-scan panel share
 * their carrier lines, so a row of the lower half is recorded as its twin in the upper half.
 */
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
		bitmap_set(picture->maybe_grey, box.y0 / KYO_BAND,
			   DIV_ROUND_UP(box.y1, KYO_BAND) - box.y0 / KYO_BAND);
		WRITE_ONCE(picture->state, KYO_CHANGED);
	}
}

static void kyo_picture_mark_all(struct kyo_picture *picture)
{
	lockdep_assert_held(&picture->lock);

	picture->look_is_new = true;
	kyo_picture_mark(picture, &DRM_RECT_INIT(0, 0, picture->width, picture->height));
}

/* Marks the whole picture as stale. The pump calls this when it has allocated new frames. */
void kyo_picture_invalidate(struct kyo_picture *picture)
{
	mutex_lock(&picture->lock);
	kyo_picture_mark_all(picture);
	mutex_unlock(&picture->lock);
}

/*
 * Updates the layer that has the plane's index. Once this returns, the plane's old framebuffer
 * is no longer read.
 */
void kyo_picture_set_plane(struct kyo_picture *picture, const struct drm_plane_state *old,
			   const struct drm_plane_state *new)
{
	unsigned int index = drm_plane_index(new->plane);
	struct kyo_scanout *s = &picture->scanout[index];
	struct drm_rect was = s->dst;

	lockdep_assert_held(&picture->lock);

	kyo_scanout_set(s, old, new, &picture->scene.layer[index]);
	WRITE_ONCE(picture->state, KYO_CHANGED);
	kyo_frontbuffer_set(&picture->front, index,
			    s->fb && !s->reports_damage ? s->fb->obj[0] : NULL);
	if (!drm_rect_equals(&was, &s->dst))
		kyo_picture_mark(picture, &was);
}

void kyo_picture_set_gamma(struct kyo_picture *picture, const struct drm_property_blob *blob)
{
	const struct drm_color_lut *lut = blob ? blob->data : NULL;
	u8 (*table)[KYO_GAMMA_SIZE] = picture->gamma.intensity;
	unsigned int i;

	lockdep_assert_held(&picture->lock);

	/* Many programs set an identity table, which the encoder need not apply. */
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

/* Collects what has changed in the framebuffers, and marks it as stale in every phase. */
static void kyo_picture_collect(struct kyo_picture *picture)
{
	struct drm_rect areas[KYO_DAMAGE_BOXES];
	unsigned int i, count;
	size_t start, end;

	lockdep_assert_held(&picture->lock);

	for (i = 0; i < KYO_LAYERS; i++) {
		bool drawn = kyo_frontbuffer_collect(&picture->front, i, &start, &end);

		if (drawn)
			kyo_scanout_damage_bytes(&picture->scanout[i], start, end);

		count = kyo_scanout_fetch(&picture->scanout[i], areas);
		while (count)
			kyo_picture_mark(picture, &areas[--count]);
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

/* Encodes what is stale in @target's phase, and returns the number of rows encoded. */
static unsigned int kyo_picture_catch_up(struct kyo_picture *picture, struct kyo_encoder *coder,
					 const struct kyo_target *target)
{
	struct kyo_damage *stale = &picture->stale[target->phase];
	unsigned int rows = 0;

	lockdep_assert_held(&picture->lock);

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

/*
 * Returns true if the picture has no greys, so that all phases are the same. It examines only
 * the bands that have changed or had greys at the last call, and stops at the first grey.
 */
static bool kyo_picture_is_steady(struct kyo_picture *picture, struct kyo_encoder *coder)
{
	unsigned int i;

	lockdep_assert_held(&picture->lock);

	if (coder->dither.phases == 1)
		return true;

	for_each_set_bit(i, picture->maybe_grey, KYO_MAX_BANDS) {
		u32 y0 = i * KYO_BAND, y1 = min(y0 + KYO_BAND, picture->rows);

		if (!kyo_band_is_steady(coder, kyo_picture_packers(), &picture->scene, y0, y1))
			return false;
		__clear_bit(i, picture->maybe_grey);
	}

	return true;
}

/*
 * Brings @target up to date, and returns the number of rows encoded. If @may_rest is set and
 * the frame that was encoded last is right for every phase, it returns -EALREADY instead.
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

/*
 * Returns true if there is nothing to encode and no buffer or fence to check. It takes no
 * lock, so that the SoC's vblank interrupt can call it.
 */
bool kyo_picture_rests(const struct kyo_picture *picture)
{
	unsigned int i;

	for (i = 0; i < KYO_LAYERS; i++)
		if (READ_ONCE(picture->scanout[i].fence) ||
		    kyo_frontbuffer_touched(&picture->front, i))
			return false;

	return READ_ONCE(picture->state) == KYO_STEADY;
}
