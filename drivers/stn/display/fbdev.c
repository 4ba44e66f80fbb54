// SPDX-License-Identifier: GPL-2.0-only
/*
 * Programs for small displays expect to pan between two pages of /dev/fb0, and to ask for 16
 * bits per pixel. DRM's fbdev emulation has one page and one depth, unless the kernel's
 * command line says otherwise. This file wraps the emulation: it allocates two pages at 32
 * bits, and changes the format of that framebuffer when a program asks for another depth.
 */

#include <drm/drm_fourcc.h>

#include "buffer.h"
#include "fbdev.h"

#define KYO_FBDEV_PAGES	2

static void kyo_fbdev_fill_var(struct fb_var_screeninfo *var, u32 bits)
{
	bool rgb565 = bits == 16;

	var->bits_per_pixel = bits;
	var->red = (struct fb_bitfield) { rgb565 ? 11 : 16, rgb565 ? 5 : 8 };
	var->green = (struct fb_bitfield) { rgb565 ? 5 : 8, rgb565 ? 6 : 8 };
	var->blue = (struct fb_bitfield) { 0, rgb565 ? 5 : 8 };
	var->transp = (struct fb_bitfield) { };
}

static int kyo_fbdev_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	u32 bits = var->bits_per_pixel;
	int ret;

	if (bits != 16 && bits != 32)
		bits = info->var.bits_per_pixel;

	/* The helper refuses a change of depth, so let it check the rest at the current one. */
	kyo_fbdev_fill_var(var, info->var.bits_per_pixel);
	ret = drm_fb_helper_check_var(var, info);
	kyo_fbdev_fill_var(var, bits);

	return ret;
}

/*
 * Changes the format of the emulation's framebuffer, which may be on the screen. DRM takes a
 * format to be constant, and the emulation cannot replace its framebuffer. The change is safe
 * here because only a commit reads the format, and the picture keeps its own copy until the
 * next one. The caller holds all modeset locks, unless the framebuffer has not been shown yet.
 */
static void kyo_fbdev_set_depth(struct drm_framebuffer *fb, struct fb_info *info)
{
	fb->format = drm_format_info(info->var.bits_per_pixel == 16 ? DRM_FORMAT_RGB565 :
								      DRM_FORMAT_XRGB8888);
	fb->pitches[0] = fb->width * fb->format->cpp[0];
	info->fix.line_length = fb->pitches[0];
}

static int kyo_fbdev_set_par(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	if (!oops_in_progress && info->var.bits_per_pixel != 8 * helper->fb->format->cpp[0]) {
		drm_modeset_lock_all(helper->dev);
		kyo_fbdev_set_depth(helper->fb, info);
		drm_modeset_unlock_all(helper->dev);
	}

	return drm_fb_helper_set_par(info);
}

/* Wraps the emulation's probe, which allocates the framebuffer. */
int kyo_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	struct kyo_fbdev *fbdev = helper->dev->dev_private;
	u32 bits = sizes->surface_bpp;
	struct fb_info *info;
	int ret;

	sizes->surface_bpp = 32;
	sizes->surface_depth = 24;
	sizes->surface_height = max(sizes->surface_height, KYO_FBDEV_PAGES * sizes->fb_height);
	ret = fbdev->compat.probe(helper, sizes);
	if (ret)
		return ret;

	info = kyo_fb_helper_info(helper);
	fbdev->ops = *info->fbops;
	fbdev->ops.fb_check_var = kyo_fbdev_check_var;
	fbdev->ops.fb_set_par = kyo_fbdev_set_par;
	info->fbops = &fbdev->ops;

	kyo_fbdev_fill_var(&info->var, bits == 16 ? 16 : 32);
	kyo_fbdev_set_depth(helper->fb, info);
	/*
	 * Read the memory that programs draw into. Where that is a shadow buffer, the emulation
	 * copies only its first page to the framebuffer.
	 */
	kyo_buffer_read_from(helper->fb, info->screen_buffer);

	return 0;
}

/*
 * Call this before the bridge is added. With nothing connected, the emulation defers its probe,
 * which leaves time to wrap that on older kernels.
 */
void kyo_fbdev_start(struct drm_device *drm, struct kyo_fbdev *fbdev)
{
	drm->dev_private = fbdev;
	kyo_compat_fbdev_setup(drm, &fbdev->compat, kyo_fbdev_probe);
}
