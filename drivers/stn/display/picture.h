/* SPDX-License-Identifier: GPL-2.0-only */
/* What applications show, and which parts each phase has yet to encode. */

#ifndef KYO_STN_PICTURE_H
#define KYO_STN_PICTURE_H

#include <drm/drm_plane.h>
#include <drm/drm_rect.h>

#include "buffer.h"
#include "core/scene.h"
#include "stn/config.h"

/* Where one layer of the picture comes from, and what has changed there. */

/* The plane's state keeps @fb alive and mapped. */
struct kyo_source {
	struct drm_framebuffer *fb;	/* NULL if the plane is not seen */
	struct drm_rect src, dst;	/* then both are empty */
	unsigned int rotation;
	const u8 *pixels;		/* the top left of @src */
	u32 pitch, cpp;
	bool reports;			/* its program has said what it changed */
	struct dma_fence *fence;	/* of a drawing that was not finished in time */
	struct kyo_damage changed;	/* from the top left of @src */

	u8 *shadow;			/* for a screenful, once one is needed */
	bool shadowed;			/* the layer is read from there */
};

int kyo_source_reserve(struct kyo_source *s, const struct drm_framebuffer *fb, u32 screen_pixels);
void kyo_source_free(struct kyo_source *s);
void kyo_source_set(struct kyo_source *s, const struct drm_plane_state *old,
		    const struct drm_plane_state *new, struct kyo_layer *layer);
void kyo_source_add_bytes(struct kyo_source *s, size_t start, size_t end);
unsigned int kyo_source_fetch(struct kyo_source *s, struct drm_rect areas[KYO_DAMAGE_BOXES]);

#define KYO_GAMMA_SIZE	256
#define KYO_MAX_BANDS	(KYO_MAX_SIDE / KYO_BAND)

enum kyo_picture_state {
	KYO_CHANGED,
	KYO_SENT,	/* the last target has it */
	KYO_DITHERED,	/* and has had it for a frame; it has greys */
	KYO_STEADY,	/* likewise, but every phase would be the same */
};

struct kyo_picture {
	u32 width, height;
	u32 rows;			/* of the carrier: half of @height with dual scan */
	struct kyo_frontbuffer front;

	/* Guards the rest. */
	struct mutex lock;
	struct kyo_source source[KYO_LAYERS];
	struct kyo_scene scene;
	struct kyo_gamma gamma;
	bool has_gamma;
	struct kyo_look look;
	bool look_is_new;		/* to the encoder; or the table is */
	struct kyo_damage stale[KYO_MAX_PHASES];
	unsigned int phases;
	enum kyo_picture_state state;
	DECLARE_BITMAP(unsure, KYO_MAX_BANDS);	/* the bands that may have greys */
};

int kyo_picture_init(struct kyo_picture *picture, struct drm_device *drm,
		     const struct kyo_stn_config *config);
int kyo_picture_reserve(struct kyo_picture *picture, const struct drm_plane_state *new);

/* A commit holds @lock around all its calls of these two. */
void kyo_picture_set_plane(struct kyo_picture *picture, const struct drm_plane_state *old,
			   const struct drm_plane_state *new);
void kyo_picture_set_gamma(struct kyo_picture *picture, const struct drm_property_blob *blob);

void kyo_picture_set_look(struct kyo_picture *picture, enum kyo_look_item item, u32 value);

/* For the pump. */
void kyo_picture_invalidate(struct kyo_picture *picture);
int kyo_picture_encode(struct kyo_picture *picture, struct kyo_encoder *coder,
		       const struct kyo_target *target, bool may_rest);
bool kyo_picture_rests(const struct kyo_picture *picture);

#endif
