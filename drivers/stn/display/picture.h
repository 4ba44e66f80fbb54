/* SPDX-License-Identifier: GPL-2.0-only */
/* The picture: what applications show, and which parts of it each phase has yet to encode. */

#ifndef KYO_STN_PICTURE_H
#define KYO_STN_PICTURE_H

#include <drm/drm_plane.h>
#include <drm/drm_rect.h>

#include "buffer.h"
#include "core/scene.h"
#include "stn/config.h"

#define KYO_GAMMA_SIZE	256
#define KYO_MAX_BANDS	(KYO_MAX_SIDE / KYO_BAND)

/*
 * What one plane shows, and what has changed in it. The plane's state keeps @fb alive and mapped.
 * The picture's lock protects all fields but @shadow.
 */
struct kyo_scanout {
	struct drm_framebuffer *fb;	/* NULL if the plane is not visible */
	struct drm_rect src, dst;	/* in whole pixels; empty if the plane is not visible */
	unsigned int rotation;
	const u8 *pixels;		/* the top left pixel of @src */
	u32 pitch, cpp;
	bool reports_damage;		/* the client has sent damage clips for @fb */
	struct dma_fence *fence;	/* a fence that the commit gave up waiting for, or NULL */
	struct kyo_damage changed;	/* relative to the top left of @src */
	bool shadowed;			/* the encoder reads @shadow and not @pixels */

	/* Room for a copy of a whole screen. It is allocated once, under the plane's lock. */
	u8 *shadow;
};

enum kyo_picture_state {
	KYO_CHANGED,	/* the picture has changed since a frame was last encoded */
	KYO_SENT,	/* the last frame holds the picture, which may or may not have greys */
	KYO_DITHERED,	/* the picture is unchanged and has greys, so the phases differ */
	KYO_STEADY,	/* the picture is unchanged, and all phases would be the same */
};

struct kyo_picture {
	/* These are constant after kyo_picture_init(). */
	u32 width, height;
	u32 rows;			/* in one scan: half of @height on a dual-scan panel */
	unsigned int phases;

	struct kyo_frontbuffer front;	/* has its own lock */

	/*
	 * Protects the rest. The pump holds it while it encodes a frame. kyo_picture_rests() and
	 * the sysfs files read single words without it.
	 */
	struct mutex lock;
	struct kyo_scanout scanout[KYO_LAYERS];
	struct kyo_scene scene;		/* the planes, as the encoder takes them */
	struct kyo_gamma gamma;
	bool has_gamma;			/* @gamma is not the identity */
	struct kyo_look look;
	bool look_is_new;		/* the encoder has yet to be given @look and @gamma */
	struct kyo_damage stale[KYO_MAX_PHASES];	/* what each phase has yet to encode */
	enum kyo_picture_state state;
	DECLARE_BITMAP(maybe_grey, KYO_MAX_BANDS);	/* the bands that may contain greys */
};

int kyo_picture_init(struct kyo_picture *picture, struct drm_device *drm,
		     const struct kyo_stn_config *config);
int kyo_picture_reserve(struct kyo_picture *picture, const struct drm_plane_state *new);

/* A commit holds the picture's lock across all of its calls to these two. */
void kyo_picture_set_plane(struct kyo_picture *picture, const struct drm_plane_state *old,
			   const struct drm_plane_state *new);
void kyo_picture_set_gamma(struct kyo_picture *picture, const struct drm_property_blob *blob);

void kyo_picture_set_look(struct kyo_picture *picture, enum kyo_look_item item, u32 value);

/* The pump calls these. */
void kyo_picture_invalidate(struct kyo_picture *picture);
int kyo_picture_encode(struct kyo_picture *picture, struct kyo_encoder *coder,
		       const struct kyo_target *target, bool may_rest);
bool kyo_picture_rests(const struct kyo_picture *picture);

#endif
