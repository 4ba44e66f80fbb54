/* SPDX-License-Identifier: GPL-2.0-only */
/* What kyocera-stn-dpi does to the state of other drivers, outside DRM's interfaces. */

#ifndef KYO_STN_FOREIGN_H
#define KYO_STN_FOREIGN_H

#include <drm/drm_gem.h>

#include "include/commit.h"

/* Hooks that run before those of the SoC's driver, for every commit on its device. */
struct kyo_guard_ops {
	/* Runs before atomic_check. It may change @state, or refuse it with an error. */
	int (*check)(struct drm_atomic_state *state, void *context);
	/* Runs before atomic_commit, and so not for a test-only commit. It may sleep. */
	void (*before_commit)(struct drm_atomic_state *state, void *context);
};

int kyo_foreign_add_guard(struct drm_device *soc, const struct kyo_guard_ops *ops, void *context);
bool kyo_foreign_accepts(struct drm_encoder *encoder, const struct drm_display_mode *mode);
bool kyo_foreign_needs_cursor_flips(struct drm_plane *plane);
bool kyo_foreign_shares_channels(struct drm_device *soc);
int kyo_foreign_evict(struct drm_atomic_state *state, typeof(kyo_build_fn) *build, void *context);
int kyo_foreign_set_bus_format(struct drm_connector *connector, u32 format);
void kyo_foreign_set_bus_flags(struct drm_connector *connector);
int kyo_foreign_hide(struct drm_connector *connector);
void kyo_foreign_unhide(struct drm_connector *connector, int type);
void kyo_foreign_remove_client(struct drm_device *soc, struct drm_client_dev *client);
struct drm_framebuffer *kyo_foreign_private_fb(struct drm_client_dev *client, u32 width,
					       u32 height, u32 fourcc);
void *kyo_foreign_map_pages(struct drm_gem_object *gem);
void kyo_foreign_begin_read(struct drm_gem_object *gem);
void kyo_foreign_end_read(struct drm_gem_object *gem);

#endif
