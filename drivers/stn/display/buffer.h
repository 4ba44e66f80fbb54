/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Applications' buffers: their memory, their kernel mappings, and drawing without damage
 * reports.
 */

#ifndef KYO_STN_BUFFER_H
#define KYO_STN_BUFFER_H

#include <linux/mm.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>

#include "core/scene.h"
#include "include/compat.h"

/* The GEM object that one plane shows, and the pages of it that may have been drawn on. */
struct kyo_watched {
	struct drm_gem_object *gem;	/* NULL if this plane is not watched */
	unsigned long due;		/* the earliest time of the next collection, in jiffies */
	pgoff_t first, end;		/* these pages may be mapped; none is if @end is 0 */
};

struct kyo_frontbuffer {
	/*
	 * Protects the other fields against the fault handler. The gem and due of a @layer are
	 * written under the picture's lock as well, so either lock is enough to read them.
	 */
	spinlock_t lock;
	/* The GEM helper's operations with our fault handler. The first mmap fills them in. */
	struct vm_operations_struct vm_ops;
	struct kyo_watched layer[KYO_LAYERS];
};

#ifdef KYO_GEM_DMA
#define KYO_CREATE_OBJECT	NULL
#else
#define KYO_CREATE_OBJECT	kyo_gem_create_object
struct drm_gem_object *kyo_gem_create_object(struct drm_device *drm, size_t size);
#endif
bool kyo_gem_is_cpu_only(struct drm_gem_object *gem);
void kyo_gem_sync_for_cpu(struct drm_gem_object *gem, const void *start, size_t bytes);

struct drm_framebuffer *kyo_buffer_create(struct drm_device *drm, struct drm_file *file,
					  KYO_FB_INFO_PARAMETER
					  const struct drm_mode_fb_cmd2 *request);
int kyo_buffer_pin(struct drm_framebuffer *fb);
void kyo_buffer_unpin(struct drm_framebuffer *fb);
const u8 *kyo_buffer_pixels(const struct drm_framebuffer *fb);
void kyo_buffer_read_from(struct drm_framebuffer *fb, const void *pixels);

void kyo_frontbuffer_init(struct kyo_frontbuffer *front);
int kyo_frontbuffer_mmap(struct kyo_frontbuffer *front, struct file *file,
			 struct vm_area_struct *vma);
void kyo_frontbuffer_set(struct kyo_frontbuffer *front, unsigned int layer,
			 struct drm_gem_object *gem);
bool kyo_frontbuffer_collect(struct kyo_frontbuffer *front, unsigned int layer, size_t *start,
			     size_t *end);

/* Returns true if there will be something to collect. It takes no lock, and suits any context. */
static inline bool kyo_frontbuffer_touched(const struct kyo_frontbuffer *front, unsigned int layer)
{
	return READ_ONCE(front->layer[layer].end);
}

#endif
