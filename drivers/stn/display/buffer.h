/* SPDX-License-Identifier: GPL-2.0-only */
/* A framebuffer of an application's, which the kernel maps while it is shown. */

#ifndef KYO_STN_BUFFER_H
#define KYO_STN_BUFFER_H

#include <linux/dma-mapping.h>
#include <linux/mm.h>

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>

#include "core/scene.h"
#include "include/compat.h"

/* The memory behind applications' buffers, and the CPU's caches. */

/* An import is mapped for our device, which does no DMA: no address is too high for it. */
static inline int kyo_memory_init(struct device *dev)
{
	dma_set_max_seg_size(dev, UINT_MAX);

	return dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
}

#ifdef KYO_GEM_DMA
#define KYO_CREATE_OBJECT	NULL

/* That helper's buffers are write-combined. */
static inline bool kyo_memory_is_plain(struct drm_gem_object *gem)
{
	return false;
}

static inline void kyo_memory_refresh(struct drm_gem_object *gem, const void *start, size_t bytes)
{
}
#else
#define KYO_CREATE_OBJECT	kyo_memory_create

struct drm_gem_object *kyo_memory_create(struct drm_device *drm, size_t size);
bool kyo_memory_is_plain(struct drm_gem_object *gem);
void kyo_memory_refresh(struct drm_gem_object *gem, const void *start, size_t bytes);
#endif

struct drm_framebuffer *kyo_buffer_create(struct drm_device *drm, struct drm_file *file,
					  KYO_FB_INFO_PARAMETER
					  const struct drm_mode_fb_cmd2 *request);
int kyo_buffer_pin(struct drm_framebuffer *fb);
void kyo_buffer_unpin(struct drm_framebuffer *fb);
const u8 *kyo_buffer_pixels(const struct drm_framebuffer *fb);
void kyo_buffer_read_from(struct drm_framebuffer *fb, const void *pixels);

/* Notices a program that draws on a buffer while it is shown. */

struct kyo_watched {
	struct drm_gem_object *gem;	/* NULL if this layer is not watched */
	unsigned long due;		/* in jiffies */
	/* The pages that a program may reach without a fault. */
	pgoff_t first, end;
};

struct kyo_frontbuffer {
	/* The GEM helper's own, but for the fault. */
	struct vm_operations_struct vm_ops;
	/* Guards all of this. */
	spinlock_t lock;
	struct kyo_watched layer[KYO_LAYERS];
};

void kyo_frontbuffer_init(struct kyo_frontbuffer *front);
int kyo_frontbuffer_mmap(struct kyo_frontbuffer *front, struct file *file,
			 struct vm_area_struct *vma);
void kyo_frontbuffer_set(struct kyo_frontbuffer *front, unsigned int layer,
			 struct drm_gem_object *gem);
bool kyo_frontbuffer_collect(struct kyo_frontbuffer *front, unsigned int layer, size_t *start,
			     size_t *end);

/* Whether there will be something to collect. */
static inline bool kyo_frontbuffer_touched(const struct kyo_frontbuffer *front, unsigned int layer)
{
	return READ_ONCE(front->layer[layer].end);
}

#endif
