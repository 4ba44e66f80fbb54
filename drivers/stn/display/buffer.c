// SPDX-License-Identifier: GPL-2.0-only
/*
 * The buffers that applications draw into, which the encoder reads with the CPU. This file has
 * three sections.
 *
 * GEM objects. Our own are cached, which both programs and the encoder need for speed. But
 * Mesa has a GPU render into them, bypassing the CPU's caches, and no other driver maintains
 * the caches for that. So we do, once a device has mapped the object.
 *
 * Framebuffers. Any client may create them, and a 32-bit kernel has little vmalloc space, so a
 * framebuffer is mapped into the kernel only by a commit that shows it. The last few stay
 * mapped, so that a flip need not build page tables.
 *
 * Front-buffer tracking. Clients that draw into the scanout buffer without DIRTYFB report no
 * damage. So once a buffer has been shown for a while, its pages are removed from the clients'
 * page tables, and the faults that map them again tell which rows to read. A still picture
 * then costs nothing, and a client that flips never faults.
 */

#include <linux/dma-mapping.h>
#include <linux/iosys-map.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_plane.h>
#include <drm/drm_print.h>
#include <drm/drm_vma_manager.h>

#include "buffer.h"
#include "include/compat.h"

#ifdef KYO_GEM_DMA
/* A kernel without the shmem helper gets the DMA helper's objects, which are write-combined. */
bool kyo_gem_is_cpu_only(struct drm_gem_object *gem)
{
	return false;
}

void kyo_gem_sync_for_cpu(struct drm_gem_object *gem, const void *start, size_t bytes)
{
}

/* The DMA helper maps a whole object at mmap, and so has no fault handler that we could call. */
static vm_fault_t kyo_gem_fault(struct drm_gem_object *gem, struct vm_fault *vmf, pgoff_t page)
{
	void *at = to_drm_gem_dma_obj(gem)->vaddr + (page << PAGE_SHIFT);

	if (page >= gem->size >> PAGE_SHIFT)
		return VM_FAULT_SIGBUS;

	return vmf_insert_pfn(vmf->vma, vmf->address, is_vmalloc_addr(at) ?
			      vmalloc_to_pfn(at) : PHYS_PFN(virt_to_phys(at)));
}
#else
struct kyo_object {
	struct drm_gem_shmem_object base;
	bool shared;	/* a device has mapped the object; set once, without a lock */
};

static struct kyo_object *to_object(struct drm_gem_object *gem)
{
	return container_of(gem, struct kyo_object, base.base);
}

/*
 * A device is about to map the object. Write the CPU's dirty cache lines back now: importers
 * map without a sync, and a line that is evicted later could overwrite what the device has
 * drawn.
 */
static struct sg_table *kyo_gem_get_sg_table(struct drm_gem_object *gem)
{
	struct sg_table *table = drm_gem_shmem_object_get_sg_table(gem);
	int ret;

	if (IS_ERR(table))
		return table;

	WRITE_ONCE(to_object(gem)->shared, true);
	ret = dma_map_sgtable(gem->dev->dev, table, DMA_BIDIRECTIONAL, 0);
	if (!ret)
		dma_unmap_sgtable(gem->dev->dev, table, DMA_BIDIRECTIONAL, 0);

	return table;
}

static const struct drm_gem_object_funcs kyo_object_funcs = {
	.get_sg_table = kyo_gem_get_sg_table,
	.vm_ops = &drm_gem_shmem_vm_ops,
	.mmap = drm_gem_shmem_object_mmap,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = drm_gem_shmem_object_vunmap,
	.pin = drm_gem_shmem_object_pin,
	.unpin = drm_gem_shmem_object_unpin,
	.free = drm_gem_shmem_object_free,
};

struct drm_gem_object *kyo_gem_create_object(struct drm_device *drm, size_t size)
{
	struct kyo_object *object = kzalloc(sizeof(*object), GFP_KERNEL);

	if (!object)
		return ERR_PTR(-ENOMEM);
	object->base.base.funcs = &kyo_object_funcs;

	return &object->base.base;
}

/*
 * Returns true if @gem is cached and only the CPU writes to it, so that it can be read in
 * place. Neither is known of an imported object.
 */
bool kyo_gem_is_cpu_only(struct drm_gem_object *gem)
{
	return !gem->import_attach && !READ_ONCE(to_object(gem)->shared);
}

/*
 * Makes a device's drawing visible to the CPU, in a range of @gem's kernel mapping. An
 * imported object is left to its exporter.
 *
 * Mapping memory for a device that is not coherent, and unmapping it again, writes the CPU's
 * cache lines back and then invalidates them. Our own device serves for that, because it is as
 * coherent as the device tree says the board is.
 */
void kyo_gem_sync_for_cpu(struct drm_gem_object *gem, const void *start, size_t bytes)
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

static vm_fault_t kyo_gem_fault(struct drm_gem_object *gem, struct vm_fault *vmf, pgoff_t page)
{
	return gem->funcs->vm_ops->fault(vmf);
}
#endif

/* Framebuffers that are not shown stay mapped while all mappings take less than this. */
#define KYO_KEPT_BYTES		SZ_32M
/* The limit for all mappings: enough for two of the largest framebuffers and a cursor. */
#define KYO_MAPPED_BYTES	(IS_ENABLED(CONFIG_64BIT) ? SZ_1G : SZ_128M + SZ_4M)

struct kyo_buffer {
	struct drm_framebuffer base;
	const u8 *fbdev_pixels;	/* read instead of @map if set; constant once it is shown */

	/* These are protected by kyo_maps_lock. @map is constant while the buffer is pinned. */
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
	unsigned int pins;	/* how many plane states use the mapping */
	struct list_head idle;	/* in kyo_idle_maps, while it is mapped and not pinned */
};

/* The lock, the idle list and the count are global, because all devices share the vmalloc area. */
static DEFINE_MUTEX(kyo_maps_lock);
static LIST_HEAD(kyo_idle_maps);
static size_t kyo_mapped_bytes;

#define to_buffer(fb)	container_of(fb, struct kyo_buffer, base)

/* Returns the vmalloc space that the buffer's mapping takes, including its guard page. */
static size_t kyo_buffer_vm_size(const struct kyo_buffer *buffer)
{
	return buffer->base.obj[0]->size + PAGE_SIZE;
}

static void kyo_buffer_unmap(struct kyo_buffer *buffer)
{
	lockdep_assert_held(&kyo_maps_lock);

	drm_gem_fb_vunmap(&buffer->base, buffer->map);
	iosys_map_clear(&buffer->map[0]);
	list_del_init(&buffer->idle);
	kyo_mapped_bytes -= kyo_buffer_vm_size(buffer);
}

/* Unmaps idle buffers, oldest first, until @bytes more would fit into KYO_KEPT_BYTES. */
static void kyo_buffers_make_room(size_t bytes)
{
	lockdep_assert_held(&kyo_maps_lock);

	while (kyo_mapped_bytes + bytes > KYO_KEPT_BYTES && !list_empty(&kyo_idle_maps))
		kyo_buffer_unmap(list_first_entry(&kyo_idle_maps, struct kyo_buffer, idle));
}

static int kyo_buffer_map(struct kyo_buffer *buffer)
{
	size_t bytes = kyo_buffer_vm_size(buffer);
	int ret;

	lockdep_assert_held(&kyo_maps_lock);

	kyo_buffers_make_room(bytes);
	if (bytes > KYO_MAPPED_BYTES - kyo_mapped_bytes) {
		dev_err_ratelimited(buffer->base.dev->dev, "cannot map a framebuffer of %zu bytes: %zu bytes are mapped already, allowed: %u in all\n",
				    bytes, kyo_mapped_bytes, KYO_MAPPED_BYTES);
		return -ENOMEM;
	}

	ret = drm_gem_fb_vmap(&buffer->base, buffer->map, NULL);
	if (ret) {
		iosys_map_clear(&buffer->map[0]);
		return ret;
	}

	kyo_mapped_bytes += bytes;
	/* The encoder reads through ordinary pointers. */
	if (buffer->map[0].is_iomem) {
		kyo_buffer_unmap(buffer);
		return -EOPNOTSUPP;
	}

	return 0;
}

/* Maps @fb into the kernel, and keeps it mapped until kyo_buffer_unpin(). */
int kyo_buffer_pin(struct drm_framebuffer *fb)
{
	struct kyo_buffer *buffer = to_buffer(fb);
	int ret = 0;

	mutex_lock(&kyo_maps_lock);
	if (iosys_map_is_null(&buffer->map[0]))
		ret = kyo_buffer_map(buffer);
	if (!ret) {
		buffer->pins++;
		list_del_init(&buffer->idle);
	}
	mutex_unlock(&kyo_maps_lock);

	return ret;
}

void kyo_buffer_unpin(struct drm_framebuffer *fb)
{
	struct kyo_buffer *buffer = to_buffer(fb);

	mutex_lock(&kyo_maps_lock);
	buffer->pins--;
	if (!buffer->pins)
		list_add_tail(&buffer->idle, &kyo_idle_maps);
	kyo_buffers_make_room(0);
	mutex_unlock(&kyo_maps_lock);
}

/* Returns the address of @fb's first pixel. It is valid only while @fb is pinned. */
const u8 *kyo_buffer_pixels(const struct drm_framebuffer *fb)
{
	const struct kyo_buffer *buffer = to_buffer(fb);

	if (buffer->fbdev_pixels)
		return buffer->fbdev_pixels;

	return buffer->map[0].vaddr + fb->offsets[0];
}

/* Makes the encoder read @pixels instead of @fb's object. The fbdev emulation needs this. */
void kyo_buffer_read_from(struct drm_framebuffer *fb, const void *pixels)
{
	to_buffer(fb)->fbdev_pixels = pixels;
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

	if (!drm_any_plane_has_format(drm, request->pixel_format, request->modifier[0]))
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
 * How often drawing is collected. With one frame to encode it and one to send it, the drawing
 * reaches the panel within 100 ms.
 */
#define KYO_WATCH_MS	40

static vm_fault_t kyo_frontbuffer_fault(struct vm_fault *vmf)
{
	struct kyo_frontbuffer *front = container_of(vmf->vma->vm_ops, typeof(*front), vm_ops);
	struct drm_gem_object *gem = vmf->vma->vm_private_data;
	pgoff_t page = vmf->pgoff - drm_vma_node_start(&gem->vma_node);
	struct kyo_watched *w;
	vm_fault_t ret;

	ret = kyo_gem_fault(gem, vmf, page);

	/*
	 * Record the page only after it is mapped. In the other order, a collection in between
	 * would forget a page that then stays mapped.
	 */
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

/* Maps an object as drm_gem_mmap() does, and routes its page faults through our handler. */
int kyo_frontbuffer_mmap(struct kyo_frontbuffer *front, struct file *file,
			 struct vm_area_struct *vma)
{
	pgoff_t offset = vma->vm_pgoff;
	struct drm_gem_object *gem;
	int ret;

	ret = drm_gem_mmap(file, vma);
	if (ret)
		return ret;

	/* Only shared mappings of our own objects are tracked. An import's is its exporter's. */
	if (!(vma->vm_flags & VM_SHARED) || !(vma->vm_flags & VM_PFNMAP) || vma->vm_file != file)
		return 0;

	gem = vma->vm_private_data;
	if (gem->import_attach)
		return 0;

	spin_lock(&front->lock);
	if (!front->vm_ops.fault) {
		front->vm_ops = *vma->vm_ops;
		front->vm_ops.huge_fault = NULL;
		front->vm_ops.fault = kyo_frontbuffer_fault;
	}
	spin_unlock(&front->lock);

	vma->vm_ops = &front->vm_ops;
	/* The DMA helper clears the offset, which unmap_mapping_range() needs to find the pages. */
	vma->vm_pgoff = offset;

	return 0;
}

/*
 * Starts to watch @gem for a plane, or stops watching if @gem is NULL. Call this under the
 * picture's lock at each commit of the plane. @gem must stay alive until the next call.
 */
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

/*
 * Returns true if the bytes from *@start to *@end of the plane's object may have changed, and
 * unmaps them from all clients so that the next access faults. Call this under the picture's
 * lock.
 */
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
