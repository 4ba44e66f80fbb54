// SPDX-License-Identifier: GPL-2.0-only
/*
 * Anyone may make framebuffers, and a 32-bit kernel has little room to map them. So
 * only a commit maps one. The last few stay mapped, which spares each flip the
 * page tables.
 */

#include <linux/iosys-map.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>
#include <drm/drm_vma_manager.h>

#include "buffer.h"
#include "include/compat.h"
#include "stn/fourcc.h"

/*
 * Our own buffers are cached, which programs and the encoder both need. But Mesa
 * has a GPU render into them, behind the caches, and nobody else maintains those.
 *
 * Handing memory to a device that is not coherent, and taking it back, writes the
 * CPU's lines out and then drops them. Ours serves for that: it is as coherent as
 * the device tree says that the board is.
 */

#ifndef KYO_GEM_DMA
struct kyo_object {
	struct drm_gem_shmem_object base;
	bool shared;	/* a device has mapped it */
};

static struct kyo_object *to_object(struct drm_gem_object *gem)
{
	return container_of(gem, struct kyo_object, base.base);
}

/* An importer maps without a sync, and a dirty line could later land on its drawing. */
static struct sg_table *kyo_memory_share(struct drm_gem_object *gem)
{
	struct sg_table *table = drm_gem_shmem_object_get_sg_table(gem);

	if (IS_ERR(table))
		return table;

	WRITE_ONCE(to_object(gem)->shared, true);
	if (!dma_map_sgtable(gem->dev->dev, table, DMA_BIDIRECTIONAL, 0))
		dma_unmap_sgtable(gem->dev->dev, table, DMA_BIDIRECTIONAL, 0);

	return table;
}

static const struct drm_gem_object_funcs kyo_object_funcs = {
	.get_sg_table = kyo_memory_share,
	.vm_ops = &drm_gem_shmem_vm_ops,
	.mmap = drm_gem_shmem_object_mmap,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = drm_gem_shmem_object_vunmap,
	.pin = drm_gem_shmem_object_pin,
	.unpin = drm_gem_shmem_object_unpin,
	.free = drm_gem_shmem_object_free,
};

struct drm_gem_object *kyo_memory_create(struct drm_device *drm, size_t size)
{
	struct kyo_object *object = kzalloc(sizeof(*object), GFP_KERNEL);

	if (!object)
		return ERR_PTR(-ENOMEM);
	object->base.base.funcs = &kyo_object_funcs;

	return &object->base.base;
}

/* Cached, and written only by the CPU. Of an import neither is known. */
bool kyo_memory_is_plain(struct drm_gem_object *gem)
{
	return !gem->import_attach && !READ_ONCE(to_object(gem)->shared);
}

/* Before these bytes of @gem's mapping are read. An import is its exporter's to sync. */
void kyo_memory_refresh(struct drm_gem_object *gem, const void *start, size_t bytes)
{
	struct device *dev = gem->dev->dev;
	const void *at;

	if (!READ_ONCE(to_object(gem)->shared))
		return;

	for (at = start - offset_in_page(start); at < start + bytes; at += PAGE_SIZE) {
		dma_addr_t address = dma_map_page(dev, vmalloc_to_page(at), 0, PAGE_SIZE,
						  DMA_BIDIRECTIONAL);

		if (!dma_mapping_error(dev, address))
			dma_unmap_page(dev, address, PAGE_SIZE, DMA_BIDIRECTIONAL);
	}
}
#endif

#define KYO_KEPT_BYTES		SZ_32M
/* Enough to flip between two of the largest, under a cursor. */
#define KYO_MAPPED_BYTES	(IS_ENABLED(CONFIG_64BIT) ? SZ_1G : SZ_128M + SZ_4M)

struct kyo_buffer {
	struct drm_framebuffer base;
	const u8 *elsewhere;

	/* Under kyo_maps_lock. */
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
	unsigned int pins;
	struct list_head idle;
};

/* For all devices, which share the vmalloc area. */
static DEFINE_MUTEX(kyo_maps_lock);
static LIST_HEAD(kyo_idle_maps);
static size_t kyo_mapped_bytes;

#define to_buffer(fb)	container_of(fb, struct kyo_buffer, base)

/* With its guard page. */
static size_t kyo_buffer_span(const struct kyo_buffer *buffer)
{
	return buffer->base.obj[0]->size + PAGE_SIZE;
}

static void kyo_buffer_unmap(struct kyo_buffer *buffer)
{
	drm_gem_fb_vunmap(&buffer->base, buffer->map);
	iosys_map_clear(&buffer->map[0]);
	list_del_init(&buffer->idle);
	kyo_mapped_bytes -= kyo_buffer_span(buffer);
}

static void kyo_buffers_make_room(size_t bytes)
{
	while (kyo_mapped_bytes + bytes > KYO_KEPT_BYTES && !list_empty(&kyo_idle_maps))
		kyo_buffer_unmap(list_first_entry(&kyo_idle_maps, struct kyo_buffer, idle));
}

static int kyo_buffer_map(struct kyo_buffer *buffer)
{
	size_t bytes = kyo_buffer_span(buffer);
	int ret;

	kyo_buffers_make_room(bytes);
	if (bytes > KYO_MAPPED_BYTES - kyo_mapped_bytes) {
		dev_err_ratelimited(buffer->base.dev->dev, "a buffer of %zu bytes cannot be shown beside %zu, allowed: %u in all\n",
				    bytes, kyo_mapped_bytes, KYO_MAPPED_BYTES);
		return -ENOMEM;
	}

	ret = drm_gem_fb_vmap(&buffer->base, buffer->map, NULL);
	if (ret) {
		iosys_map_clear(&buffer->map[0]);
		return ret;
	}

	kyo_mapped_bytes += bytes;
	if (!buffer->map[0].is_iomem)
		return 0;

	kyo_buffer_unmap(buffer);

	return -EOPNOTSUPP;
}

int kyo_buffer_pin(struct drm_framebuffer *fb)
{
	struct kyo_buffer *buffer = to_buffer(fb);
	int ret = 0;

	mutex_lock(&kyo_maps_lock);
	if (iosys_map_is_null(&buffer->map[0]))
		ret = kyo_buffer_map(buffer);
	if (!ret && !buffer->pins++)
		list_del_init(&buffer->idle);
	mutex_unlock(&kyo_maps_lock);

	return ret;
}

void kyo_buffer_unpin(struct drm_framebuffer *fb)
{
	struct kyo_buffer *buffer = to_buffer(fb);

	mutex_lock(&kyo_maps_lock);
	if (!--buffer->pins)
		list_add_tail(&buffer->idle, &kyo_idle_maps);
	kyo_buffers_make_room(0);
	mutex_unlock(&kyo_maps_lock);
}

/* Only while it is pinned. */
const u8 *kyo_buffer_pixels(const struct drm_framebuffer *fb)
{
	const struct kyo_buffer *buffer = to_buffer(fb);

	return buffer->elsewhere ?: buffer->map[0].vaddr + fb->offsets[0];
}

/* For a client in the kernel that draws somewhere else. */
void kyo_buffer_read_from(struct drm_framebuffer *fb, const void *pixels)
{
	to_buffer(fb)->elsewhere = pixels;
}

static void kyo_buffer_destroy(struct drm_framebuffer *fb)
{
	struct kyo_buffer *buffer = to_buffer(fb);

	mutex_lock(&kyo_maps_lock);
	if (!iosys_map_is_null(&buffer->map[0]))
		kyo_buffer_unmap(buffer);
	mutex_unlock(&kyo_maps_lock);
	drm_gem_fb_destroy(fb);
}

static const struct drm_framebuffer_funcs kyo_buffer_funcs = {
	.destroy = kyo_buffer_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = drm_atomic_helper_dirtyfb,
};

struct drm_framebuffer *kyo_buffer_create(struct drm_device *drm, struct drm_file *file,
					  KYO_FB_INFO_PARAMETER
					  const struct drm_mode_fb_cmd2 *request)
{
	struct kyo_buffer *buffer;
	u32 cpp;
	int ret;

	if (kyo_format_of(request->pixel_format) == KYO_NUM_FORMATS ||
	    request->modifier[0] != DRM_FORMAT_MOD_LINEAR)
		return ERR_PTR(-EINVAL);

	cpp = drm_format_info(request->pixel_format)->cpp[0];
	if (is_power_of_2(cpp) && (request->pitches[0] | request->offsets[0]) % cpp) {
		drm_dbg_kms(drm, "pitch %u and offset %u must be multiples of %u\n",
			    request->pitches[0], request->offsets[0], cpp);
		return ERR_PTR(-EINVAL);
	}

	buffer = kzalloc(sizeof(*buffer), GFP_KERNEL);
	if (!buffer)
		return ERR_PTR(-ENOMEM);

	INIT_LIST_HEAD(&buffer->idle);
	ret = drm_gem_fb_init_with_funcs(drm, &buffer->base, file, KYO_FB_INFO request,
					 &kyo_buffer_funcs);
	if (ret) {
		kfree(buffer);
		return ERR_PTR(ret);
	}

	return &buffer->base;
}

/*
 * Such a program tells nobody. So once a buffer has been shown for a while, its
 * pages are taken out of the programs' page tables, and the faults that bring
 * them back say where to look. A still picture costs nothing, and a program
 * that flips never faults.
 */

/* With a frame to encode and one to send, under 100 ms. */
#define KYO_WATCH_MS	40

#ifdef KYO_GEM_DMA
/* That helper maps a buffer whole, and so has no fault handler. */
static vm_fault_t kyo_insert_page(struct drm_gem_object *gem, struct vm_fault *vmf, pgoff_t page)
{
	void *at = to_drm_gem_dma_obj(gem)->vaddr + (page << PAGE_SHIFT);

	if (page >= gem->size >> PAGE_SHIFT)
		return VM_FAULT_SIGBUS;

	return vmf_insert_pfn(vmf->vma, vmf->address, is_vmalloc_addr(at) ?
			      vmalloc_to_pfn(at) : PHYS_PFN(virt_to_phys(at)));
}
#else
static vm_fault_t kyo_insert_page(struct drm_gem_object *gem, struct vm_fault *vmf, pgoff_t page)
{
	return gem->funcs->vm_ops->fault(vmf);
}
#endif

static vm_fault_t kyo_frontbuffer_fault(struct vm_fault *vmf)
{
	struct kyo_frontbuffer *front = container_of(vmf->vma->vm_ops, typeof(*front), vm_ops);
	struct drm_gem_object *gem = vmf->vma->vm_private_data;
	pgoff_t page = vmf->pgoff - drm_vma_node_start(&gem->vma_node);
	vm_fault_t ret = kyo_insert_page(gem, vmf, page);
	struct kyo_watched *w;

	/* Afterwards: a page must not be in the tables and yet be forgotten. */
	spin_lock(&front->lock);
	for (w = front->layer; w < front->layer + KYO_LAYERS; w++) {
		if (w->gem != gem)
			continue;
		w->first = w->end ? min(w->first, page) : page;
		w->end = max(w->end, page + 1);
	}
	spin_unlock(&front->lock);

	return ret;
}

void kyo_frontbuffer_init(struct kyo_frontbuffer *front)
{
	spin_lock_init(&front->lock);
}

int kyo_frontbuffer_mmap(struct kyo_frontbuffer *front, struct file *file,
			 struct vm_area_struct *vma)
{
	pgoff_t offset = vma->vm_pgoff;
	int ret = drm_gem_mmap(file, vma);
	struct drm_gem_object *gem = vma->vm_private_data;

	/* An imported buffer's mapping is its exporter's. */
	if (ret || !(vma->vm_flags & VM_SHARED) || vma->vm_file != file ||
	    !(vma->vm_flags & VM_PFNMAP) || gem->import_attach)
		return ret;

	spin_lock(&front->lock);
	if (!front->vm_ops.fault) {
		front->vm_ops = *vma->vm_ops;
		front->vm_ops.huge_fault = NULL;
		front->vm_ops.fault = kyo_frontbuffer_fault;
	}
	spin_unlock(&front->lock);

	vma->vm_ops = &front->vm_ops;
	/* The DMA helper clears it, and it is how the pages are found again. */
	vma->vm_pgoff = offset;

	return 0;
}

/* At each commit of a plane. @gem must last until the next call; NULL ends the watch. */
void kyo_frontbuffer_set(struct kyo_frontbuffer *front, unsigned int layer,
			 struct drm_gem_object *gem)
{
	struct kyo_watched *w = &front->layer[layer];

	if (gem && (gem->import_attach || !drm_vma_node_size(&gem->vma_node)))
		gem = NULL;

	spin_lock(&front->lock);
	if (w->gem != gem)
		*w = (struct kyo_watched) { .gem = gem, .end = gem ? gem->size >> PAGE_SHIFT : 0 };
	w->due = jiffies + msecs_to_jiffies(KYO_WATCH_MS);
	spin_unlock(&front->lock);
}

/* True if bytes *@start to *@end may have changed. Not during kyo_frontbuffer_set(). */
bool kyo_frontbuffer_collect(struct kyo_frontbuffer *front, unsigned int layer, size_t *start,
			     size_t *end)
{
	struct kyo_watched *w = &front->layer[layer];

	if (!READ_ONCE(w->end) || time_before(jiffies, w->due))
		return false;

	spin_lock(&front->lock);
	*start = w->first << PAGE_SHIFT;
	*end = w->end << PAGE_SHIFT;
	w->end = 0;
	w->due = jiffies + msecs_to_jiffies(KYO_WATCH_MS);
	spin_unlock(&front->lock);

	unmap_mapping_range(w->gem->dev->anon_inode->i_mapping,
			    drm_vma_node_offset_addr(&w->gem->vma_node) + *start, *end - *start, 1);

	return true;
}
