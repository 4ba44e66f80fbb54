// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM and dma-buf have no interface for some of the things that an in-kernel client needs in
 * order to own one output of another driver's device. This file holds the code that reaches
 * into the other driver's state instead, each function with its reason. It is the first place
 * to check when a new kernel breaks the module.
 */

#include <linux/dma-buf.h>
#include <linux/vmalloc.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "foreign.h"

/*
 * A copy of the SoC driver's mode_config.funcs, with two hooks replaced. It is constant once it
 * is installed, and lasts as long as the SoC's device, as our bridge does.
 */
struct kyo_guarded_funcs {
	struct drm_mode_config_funcs funcs;
	const struct drm_mode_config_funcs *next;	/* the table that this one has replaced */
	const struct kyo_guard_ops *ops;
	void *context;
};

#define to_guarded(table)	container_of(table, struct kyo_guarded_funcs, funcs)

static int kyo_foreign_atomic_check(struct drm_device *soc, struct drm_atomic_state *state)
{
	const struct drm_mode_config_funcs *funcs = READ_ONCE(soc->mode_config.funcs);
	int ret;

	while (funcs->atomic_check == kyo_foreign_atomic_check) {
		const struct kyo_guarded_funcs *ours = to_guarded(funcs);

		ret = ours->ops->check(state, ours->context);
		if (ret)
			return ret;

		funcs = ours->next;
	}

	return funcs->atomic_check(soc, state);
}

static int kyo_foreign_atomic_commit(struct drm_device *soc, struct drm_atomic_state *state,
				     bool nonblock)
{
	const struct drm_mode_config_funcs *funcs = READ_ONCE(soc->mode_config.funcs);

	while (funcs->atomic_commit == kyo_foreign_atomic_commit) {
		const struct kyo_guarded_funcs *ours = to_guarded(funcs);

		ours->ops->before_commit(state, ours->context);
		funcs = ours->next;
	}

	return funcs->atomic_commit(soc, state, nonblock);
}

/*
 * Makes @ops run for every commit on @soc, for the rest of that device's life. A bridge's own
 * hooks are not enough: they see mode sets, but no page flip, cursor or gamma table. Nor can DRM
 * lease an output to a client in the kernel.
 */
int kyo_foreign_add_guard(struct drm_device *soc, const struct kyo_guard_ops *ops, void *context)
{
	struct drm_mode_config *config = &soc->mode_config;
	struct kyo_guarded_funcs *ours;

	if (!drm_drv_uses_atomic_modeset(soc) || !config->funcs->atomic_check)
		return -EOPNOTSUPP;

	ours = drmm_kmalloc(soc, sizeof(*ours), GFP_KERNEL);
	if (!ours)
		return -ENOMEM;

	mutex_lock(&config->mutex);
	*ours = (struct kyo_guarded_funcs) { *config->funcs, config->funcs, ops, context };
	ours->funcs.atomic_check = kyo_foreign_atomic_check;
	ours->funcs.atomic_commit = kyo_foreign_atomic_commit;
	/* A commit that finds the new table must find it filled in. */
	smp_store_release(&config->funcs, &ours->funcs);
	/* vc4 makes an asynchronous page flip without a commit, which would bypass the guard. */
	config->async_page_flip = false;
	mutex_unlock(&config->mutex);

	return 0;
}

/*
 * imx-drm refuses a mode in mode_fixup. It may also move a porch there, which is harmless as
 * long as the totals stay, because the port's syncs are not wired to the panel.
 */
static bool kyo_crtc_accepts(struct drm_crtc *crtc, const struct drm_display_mode *mode)
{
	const struct drm_crtc_helper_funcs *helpers = crtc->helper_private;
	struct drm_display_mode adjusted;

	if (helpers->mode_valid && helpers->mode_valid(crtc, mode) != MODE_OK)
		return false;

	drm_mode_init(&adjusted, mode);
	if (helpers->mode_fixup && !helpers->mode_fixup(crtc, mode, &adjusted))
		return false;

	return adjusted.htotal == mode->htotal && adjusted.vtotal == mode->vtotal;
}

/*
 * Returns true if the SoC can send @mode through @encoder. This calls the driver's hooks
 * directly, because a test-only commit needs a buffer of the mode's size, and a search tries
 * thousands of modes. Call it only while the panel is off: ltdc sets its pixel clock in
 * mode_valid.
 */
bool kyo_foreign_accepts(struct drm_encoder *encoder, const struct drm_display_mode *mode)
{
	const struct drm_encoder_helper_funcs *helpers = encoder->helper_private;
	struct drm_crtc *crtc;

	if (helpers && helpers->mode_valid && helpers->mode_valid(encoder, mode) != MODE_OK)
		return false;

	drm_for_each_crtc(crtc, encoder->dev)
		if (drm_encoder_crtc_ok(encoder, crtc) && kyo_crtc_accepts(crtc, mode))
			return true;

	return false;
}

/*
 * Returns true if flips on @plane must be committed as legacy cursor updates. vc4 makes its
 * other outputs wait for an ordinary flip, but not for a cursor update. tilcdc resets its CRTC
 * after it has lost sync, and then frees the event of a non-blocking flip twice.
 */
bool kyo_foreign_needs_cursor_flips(struct drm_plane *plane)
{
	return plane->helper_private->atomic_async_update ||
	       !strcmp(plane->dev->driver->name, "tilcdc");
}

/*
 * Returns true if another output can take a resource that our CRTC needs. vc4's CRTCs share
 * the channels of a scaler, and each holds one while it is enabled. A Pi 4's DPI can use only
 * the first channel, which an HDMI output also takes if it is free.
 */
bool kyo_foreign_shares_channels(struct drm_device *soc)
{
	return !strcmp(soc->driver->name, "vc4");
}

/*
 * Older drivers read the bus format from the connector and not from the bridge, and the
 * connector may be one that they have created.
 */
int kyo_foreign_set_bus_format(struct drm_connector *connector, u32 format)
{
	int ret;

	mutex_lock(&connector->dev->mode_config.mutex);
	ret = drm_display_info_set_bus_formats(&connector->display_info, &format, 1);
	mutex_unlock(&connector->dev->mode_config.mutex);

	return ret;
}

/*
 * Older drivers also read these from the connector. Each probe of the connector resets them,
 * so call this before each mode set. The port's clock is not wired to the panel, so either
 * edge will do.
 */
void kyo_foreign_set_bus_flags(struct drm_connector *connector)
{
	connector->display_info.bpc = 8;
	connector->display_info.bus_flags = DRM_BUS_FLAG_DE_HIGH |
					    DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE;
}

/*
 * Hides @connector from programs if it is the SoC's only one, and returns the type to pass to
 * kyo_foreign_unhide().
 *
 * Many programs use the first DRM device that has a connector, whether or not it is connected,
 * and would pick the SoC's device instead of ours. DRM lists writeback connectors only for
 * clients that ask for them, so the connector is given that type. If the SoC has other
 * connectors, ours stays visible, because a compositor must see it in order to free its CRTC.
 */
int kyo_foreign_hide(struct drm_connector *connector)
{
	int type = connector->connector_type;

	if (connector->dev->mode_config.num_connector == 1)
		connector->connector_type = DRM_MODE_CONNECTOR_WRITEBACK;

	return type;
}

void kyo_foreign_unhide(struct drm_connector *connector, int type)
{
	connector->connector_type = type;
}

/*
 * Unregisters @client if it is still registered. DRM itself does that only when the whole
 * device is unregistered, and has no call for a single client.
 */
void kyo_foreign_remove_client(struct drm_device *soc, struct drm_client_dev *client)
{
	struct drm_client_dev *listed;

	mutex_lock(&soc->clientlist_mutex);
	list_for_each_entry(listed, &soc->clientlist, list) {
		if (listed == client) {
			list_del(&client->list);
			client->funcs->unregister(client);
			break;
		}
	}
	mutex_unlock(&soc->clientlist_mutex);
}

/*
 * Returns true if no program holds @fb, a handle to its object, or a mapping of that. The
 * checks are in the order in which a program acquires these. On newer kernels the framebuffer
 * itself holds a handle count on the object.
 */
static bool kyo_fb_is_only_ours(struct drm_framebuffer *fb)
{
	struct drm_gem_object *gem = fb->obj[0];
	bool alone = drm_framebuffer_read_refcount(fb) == 1;

	read_lock(&gem->vma_node.vm_lock);
	alone &= RB_EMPTY_ROOT(&gem->vma_node.vm_files);
	read_unlock(&gem->vma_node.vm_lock);

	return alone && kref_read(&gem->refcount) == 1 + !!READ_ONCE(gem->handle_count);
}

/*
 * Creates a framebuffer that has no id, because any DRM master can get a handle to a
 * framebuffer from its id and write to it. DRM gives every new framebuffer an id, which is
 * removed here. Returns -EBUSY if a program has used the id in the meantime.
 */
struct drm_framebuffer *kyo_foreign_private_fb(struct drm_client_dev *client, u32 width,
					       u32 height, u32 fourcc)
{
	struct drm_client_buffer *buffer;
	struct drm_framebuffer *fb;

	buffer = drm_client_buffer_create_dumb(client, width, height, fourcc);
	if (IS_ERR(buffer))
		return ERR_CAST(buffer);

	fb = buffer->fb;
	/* Linux 6.1 picks the format by depth, which turns XBGR8888 into XRGB8888. */
	fb->format = drm_format_info(fourcc);
	drm_framebuffer_get(fb);
	drm_client_buffer_delete(buffer);
	drm_framebuffer_unregister_private(fb);
	if (fb->obj[0] && kyo_fb_is_only_ours(fb))
		return fb;

	drm_framebuffer_put(fb);

	return ERR_PTR(-EBUSY);
}

/*
 * Maps the pages of @gem for the kernel, or returns NULL. Without an IOMMU, rockchip cannot
 * vmap its buffers, but it does export their pages. Undo this with vunmap().
 */
void *kyo_foreign_map_pages(struct drm_gem_object *gem)
{
	unsigned int count = gem->size >> PAGE_SHIFT, i = 0;
	struct sg_page_iter iter;
	struct sg_table *table;
	struct page **pages;
	void *pixels = NULL;

	if (!gem->funcs->get_sg_table)
		return NULL;

	table = gem->funcs->get_sg_table(gem);
	if (IS_ERR_OR_NULL(table))
		return NULL;

	pages = kvmalloc_array(count, sizeof(*pages), GFP_KERNEL);
	for_each_sgtable_page(table, &iter, 0)
		if (pages && i < count)
			pages[i++] = sg_page_iter_page(&iter);
	if (i == count)
		pixels = vmap(pages, count, VM_MAP, pgprot_writecombine(PAGE_KERNEL));
	kvfree(pages);
	sg_free_table(table);
	kfree(table);

	return pixels;
}

/*
 * Starts CPU access if @gem is imported. This calls the exporter directly, because
 * dma_buf_begin_cpu_access() also waits for the buffer's fences without a time limit, and any
 * program can add a fence. An error is ignored: the pixels that are read are then merely
 * stale.
 */
void kyo_foreign_begin_read(struct drm_gem_object *gem)
{
	struct dma_buf *dmabuf = gem->import_attach ? gem->import_attach->dmabuf : NULL;

	if (dmabuf && dmabuf->ops->begin_cpu_access)
		dmabuf->ops->begin_cpu_access(dmabuf, DMA_FROM_DEVICE);
}

void kyo_foreign_end_read(struct drm_gem_object *gem)
{
	struct dma_buf *dmabuf = gem->import_attach ? gem->import_attach->dmabuf : NULL;

	if (dmabuf && dmabuf->ops->end_cpu_access)
		dmabuf->ops->end_cpu_access(dmabuf, DMA_FROM_DEVICE);
}

/*
 * Moving another output off the scaler channel that ours needs. vc4 assigns a channel when a
 * CRTC is enabled and never moves it, and one commit cannot both free a channel and reassign
 * it. So it takes three commits: the other CRTC is disabled, ours takes the channel, and the
 * other is enabled again on the next free channel.
 *
 * This structure is used under all of the SoC's modeset locks.
 */
struct kyo_eviction {
	struct drm_atomic_state *saved;	/* the state of the whole device before the eviction */
	struct drm_crtc *crtc;		/* the other output's CRTC */
	bool restore;			/* the next commit restores @crtc; if false, disables it */
};

static int kyo_evict_planes(struct drm_atomic_state *state, const struct kyo_eviction *e)
{
	struct drm_plane_state *saved, *new;
	struct drm_plane *plane;
	int i, ret;

	for_each_new_plane_in_state(e->saved, plane, saved, i) {
		if (saved->crtc != e->crtc)
			continue;

		new = drm_atomic_get_plane_state(state, plane);
		if (IS_ERR(new))
			return PTR_ERR(new);

		drm_atomic_set_fb_for_plane(new, e->restore ? saved->fb : NULL);
		ret = drm_atomic_set_crtc_for_plane(new, e->restore ? e->crtc : NULL);
		if (ret)
			return ret;
	}

	return 0;
}

static int kyo_evict_connectors(struct drm_atomic_state *state, const struct kyo_eviction *e)
{
	struct drm_connector_state *saved, *new;
	struct drm_connector *connector;
	int i, ret;

	for_each_new_connector_in_state(e->saved, connector, saved, i) {
		if (saved->crtc != e->crtc)
			continue;

		new = drm_atomic_get_connector_state(state, connector);
		if (IS_ERR(new))
			return PTR_ERR(new);

		ret = drm_atomic_set_crtc_for_connector(new, e->restore ? e->crtc : NULL);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Disables or restores the other CRTC. Properties that this does not touch, such as a plane's
 * position, stay in the object states and need no restoring.
 */
static int kyo_evict_commit(struct drm_atomic_state *state, void *context)
{
	const struct kyo_eviction *e = context;
	struct drm_crtc_state *saved = drm_atomic_get_new_crtc_state(e->saved, e->crtc);
	struct drm_crtc_state *new = drm_atomic_get_crtc_state(state, e->crtc);
	int ret;

	if (IS_ERR(new))
		return PTR_ERR(new);

	new->active = e->restore && saved->active;
	ret = drm_atomic_set_mode_prop_for_crtc(new, e->restore ? saved->mode_blob : NULL);
	if (ret)
		return ret;

	ret = kyo_evict_planes(state, e);
	if (ret)
		return ret;

	ret = kyo_evict_connectors(state, e);
	if (ret)
		return ret;

	return drm_atomic_commit(state);
}

static int kyo_evict_one(struct drm_atomic_state *state, struct kyo_eviction *e,
			 kyo_build_fn *build, void *context)
{
	int ret, restore_ret;

	drm_modeset_lock_assert_held(&e->crtc->mutex);

	e->restore = false;
	ret = kyo_commit_next(state, kyo_evict_commit, e);
	if (ret)
		return ret;

	ret = kyo_commit_next(state, build, context);

	e->restore = true;
	restore_ret = kyo_commit_next(state, kyo_evict_commit, e);
	if (restore_ret)
		dev_err(state->dev->dev, "cannot restore %s after switching it off to free a channel for the STN panel: %pe\n",
			e->crtc->name, ERR_PTR(restore_ret));

	return ret;
}

/*
 * Tries the commit that @build makes with each enabled CRTC switched off in turn, until it no
 * longer fails with -EINVAL. Call this from a kyo_build_fn. It holds all of the device's
 * modeset locks throughout, so that no client sees its CRTC off.
 */
int kyo_foreign_evict(struct drm_atomic_state *state, kyo_build_fn *build, void *context)
{
	struct kyo_eviction eviction;
	struct drm_crtc *crtc;
	int ret;

	ret = drm_modeset_lock_all_ctx(state->dev, state->acquire_ctx);
	if (ret)
		return ret;

	eviction.saved = drm_atomic_helper_duplicate_state(state->dev, state->acquire_ctx);
	if (IS_ERR(eviction.saved))
		return PTR_ERR(eviction.saved);

	ret = -EINVAL;
	drm_for_each_crtc(crtc, state->dev) {
		if (!crtc->state->enable)
			continue;

		eviction.crtc = crtc;
		ret = kyo_evict_one(state, &eviction, build, context);
		if (ret != -EINVAL)
			break;
	}
	drm_atomic_state_put(eviction.saved);

	return ret;
}
