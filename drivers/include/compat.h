/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The differences between the supported kernels. Stable trees backport interfaces, so each is
 * chosen by feature and not by version: compat.mk searches the kernel's headers and defines
 * the KYO_HAVE_ names.
 */

#ifndef KYOCERA_COMPAT_H
#define KYOCERA_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/iio/consumer.h>
#include <linux/media-bus-format.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_bridge.h>
#include <drm/drm_client.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_panel.h>

#ifdef KYO_HAVE_INT_REMOVE
#define KYO_REMOVE	remove_new
#else
#define KYO_REMOVE	remove
#endif

#ifdef KYO_HAVE_ATOMIC_COMMIT
#define drm_atomic_state	drm_atomic_commit
#define drm_atomic_state_alloc	drm_atomic_commit_alloc
#define drm_atomic_state_clear	drm_atomic_commit_clear
#define drm_atomic_state_get	drm_atomic_commit_get
#define drm_atomic_state_put	drm_atomic_commit_put
#endif

#ifndef KYO_HAVE_PWM_MIGHT_SLEEP
#define pwm_apply_might_sleep	pwm_apply_state
#endif

#ifndef KYO_HAVE_UNPREPARE_PLANES
#define drm_atomic_helper_unprepare_planes	drm_atomic_helper_cleanup_planes
#endif

#ifndef KYO_HAVE_CLIENT_DUMB
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#endif

/* Older kernels print the driver's date without checking it for NULL. */
#ifdef KYO_HAVE_DRIVER_DATE
#define KYO_DRIVER_DATE		.date = "0",
#else
#define KYO_DRIVER_DATE
#endif

#ifdef KYO_HAVE_ATTACH_ENCODER
#define KYO_ATTACH_ENCODER	struct drm_encoder *encoder,
#else
#define KYO_ATTACH_ENCODER
#endif

#ifdef KYO_HAVE_DETECT_CONNECTOR
#define KYO_DETECT_PARAMETERS	struct drm_bridge *bridge, struct drm_connector *connector
#else
#define KYO_DETECT_PARAMETERS	struct drm_bridge *bridge
#endif

#ifndef KYO_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

static inline struct iio_channel *kyo_compat_iio_get(struct device *dev, const char *name)
{
	return IS_REACHABLE(CONFIG_IIO) ? devm_iio_channel_get(dev, name) : ERR_PTR(-EOPNOTSUPP);
}

/* Allocates @size bytes that start with a drm_panel. They last until kyo_compat_panel_free(). */
static inline void *kyo_compat_panel_alloc(struct device *dev, size_t size,
					   const struct drm_panel_funcs *funcs)
{
	struct drm_panel *panel;

#ifdef KYO_HAVE_PANEL_INIT
	panel = kzalloc(size, GFP_KERNEL);
	if (!panel)
		return ERR_PTR(-ENOMEM);
	drm_panel_init(panel, dev, funcs, DRM_MODE_CONNECTOR_DPI);
#else
	panel = __devm_drm_panel_alloc(dev, size, 0, funcs, DRM_MODE_CONNECTOR_DPI);
	if (!IS_ERR(panel))
		drm_panel_get(panel);
#endif

	return panel;
}

static inline void kyo_compat_panel_free(struct drm_panel *panel)
{
#ifdef KYO_HAVE_PANEL_INIT
	kfree(panel);
#else
	drm_panel_put(panel);
#endif
}

/* Older kernels do not count references to a bridge, so one that is attached must be leaked. */
static inline void kyo_compat_bridge_free(void *data)
{
	struct drm_bridge *bridge = data;

	if (!bridge->dev)
		kfree(bridge);
}

/* Allocates @size bytes that start with a drm_bridge. They last at least while it is attached. */
static inline void *kyo_compat_bridge_alloc(struct device *dev, size_t size,
					    const struct drm_bridge_funcs *funcs)
{
#ifdef devm_drm_bridge_alloc
	return __devm_drm_bridge_alloc(dev, size, 0, funcs);
#else
	struct drm_bridge *bridge;
	int ret;

	bridge = kzalloc(size, GFP_KERNEL);
	if (!bridge)
		return ERR_PTR(-ENOMEM);

	ret = devm_add_action_or_reset(dev, kyo_compat_bridge_free, bridge);
	if (ret)
		return ERR_PTR(ret);

	bridge->funcs = funcs;

	return bridge;
#endif
}

#ifdef FOP_UNSIGNED_OFFSET
#define KYO_FOP_FLAGS		.fop_flags = FOP_UNSIGNED_OFFSET,
#else
#define KYO_FOP_FLAGS
#endif

#ifdef KYO_HAVE_FB_CREATE_INFO
#define KYO_FB_INFO_PARAMETER	const struct drm_format_info *info,
#define KYO_FB_INFO		info,
#else
#define KYO_FB_INFO_PARAMETER
#define KYO_FB_INFO
#endif

#ifdef KYO_HAVE_FB_HELPER_INFO
#define kyo_fb_helper_info(helper)	((helper)->info)
#else
#define kyo_fb_helper_info(helper)	((helper)->fbdev)
#endif

/* Only an in-tree driver can select the shmem helper, so a small kernel may lack it. */
#if IS_REACHABLE(CONFIG_DRM_GEM_SHMEM_HELPER)
#include <drm/drm_gem_shmem_helper.h>
#define KYO_GEM_OPS		DRM_GEM_SHMEM_DRIVER_OPS
#ifdef KYO_HAVE_FBDEV_SHMEM
#include <drm/drm_fbdev_shmem.h>
#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#define KYO_FBDEV_PROBE		drm_fbdev_shmem_driver_fbdev_probe
#endif
#define kyo_fbdev_setup		drm_fbdev_shmem_setup
#endif
#else
#include <drm/drm_gem_dma_helper.h>
#define KYO_GEM_DMA
#define KYO_GEM_OPS		DRM_GEM_DMA_DRIVER_OPS_VMAP
#ifdef KYO_HAVE_FBDEV_SHMEM
#include <drm/drm_fbdev_dma.h>
#ifdef DRM_FBDEV_DMA_DRIVER_OPS
#define KYO_FBDEV_PROBE		drm_fbdev_dma_driver_fbdev_probe
#endif
#define kyo_fbdev_setup		drm_fbdev_dma_setup
#endif
#endif

#ifdef KYO_FBDEV_PROBE
#ifdef KYO_HAVE_CLIENTS_FOLDER
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#undef kyo_fbdev_setup
#define kyo_fbdev_setup		drm_client_setup_with_color_mode
#endif

#ifndef kyo_fbdev_setup
#ifdef KYO_HAVE_FBDEV_GENERIC
#include <drm/drm_fbdev_generic.h>
#endif
#define kyo_fbdev_setup		drm_fbdev_generic_setup
#endif

typedef int (*kyo_fbdev_probe_fn)(struct drm_fb_helper *helper,
				  struct drm_fb_helper_surface_size *sizes);

struct kyo_compat_fbdev {
	kyo_fbdev_probe_fn probe;		/* the emulation's own, for the wrapper to call */
	struct drm_fb_helper_funcs funcs;	/* used only by older kernels */
};

/*
 * Starts the fbdev emulation with @wrapper in place of its probe. Newer kernels take the probe from
 * struct drm_driver, where KYO_FBDEV_OPS names the wrapper. Older ones keep it in a table of the
 * helper's, which is replaced by a copy; so no connector may be connected yet.
 */
static inline void kyo_compat_fbdev_setup(struct drm_device *drm, struct kyo_compat_fbdev *fbdev,
					  kyo_fbdev_probe_fn wrapper)
{
#if defined(CONFIG_DRM_FBDEV_EMULATION) && defined(KYO_FBDEV_PROBE)
	fbdev->probe = KYO_FBDEV_PROBE;
	kyo_fbdev_setup(drm, 32);
#elif defined(CONFIG_DRM_FBDEV_EMULATION)
	kyo_fbdev_setup(drm, 32);
	if (!drm->fb_helper)
		return;

	fbdev->funcs = *drm->fb_helper->funcs;
	fbdev->probe = fbdev->funcs.fb_probe;
	fbdev->funcs.fb_probe = wrapper;
	drm->fb_helper->funcs = &fbdev->funcs;
#endif
}

#if defined(CONFIG_DRM_FBDEV_EMULATION) && defined(KYO_FBDEV_PROBE)
#define KYO_FBDEV_OPS	.fbdev_probe = kyo_fbdev_probe,
#else
#define KYO_FBDEV_OPS
#endif

#ifdef CONFIG_KERNEL_MODE_NEON
#include <asm/neon.h>
#include <asm/simd.h>
#ifndef scoped_ksimd
#define scoped_ksimd() \
	for (bool _once = (kernel_neon_begin(), true); _once; kernel_neon_end(), _once = false)
#endif
#endif

#endif
