// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display controller with what the PL111 lacks: a second output, a
 * connector of its own on the bridge, and suspend and shutdown hooks. With
 * test,no-kernel-mapping it is like rockchip without an IOMMU.
 * It sends no pixels. For Linux 6.12.
 */

#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/of.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_fbdev_dma.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_dma_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_of.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_simple_kms_helper.h>
#include <drm/drm_vblank.h>

#include "parts.h"

struct output {
	struct drm_simple_display_pipe pipe;
	struct hrtimer timer;
	ktime_t frame;
	enum wire wire;
};

struct soc {
	struct drm_device drm;
	struct output rgb, hdmi;
	struct drm_connector connector;
};

static struct output *to_output(struct drm_simple_display_pipe *pipe)
{
	return container_of(pipe, struct output, pipe);
}

static enum hrtimer_restart output_frame(struct hrtimer *timer)
{
	struct output *output = container_of(timer, struct output, timer);

	drm_crtc_handle_vblank(&output->pipe.crtc);
	hrtimer_forward_now(timer, output->frame);

	return HRTIMER_RESTART;
}

static void output_enable(struct drm_simple_display_pipe *pipe, struct drm_crtc_state *crtc,
			  struct drm_plane_state *plane)
{
	const struct drm_display_mode *mode = &crtc->mode;
	struct output *output = to_output(pipe);

	output->frame = div_u64((u64)mode->htotal * mode->vtotal * USEC_PER_SEC, mode->clock);
	parts_report(output->wire, 1);
	hrtimer_start(&output->timer, output->frame, HRTIMER_MODE_REL);
	drm_crtc_vblank_on(&pipe->crtc);
}

static void output_disable(struct drm_simple_display_pipe *pipe)
{
	drm_crtc_vblank_off(&pipe->crtc);
	hrtimer_cancel(&to_output(pipe)->timer);
	parts_report(to_output(pipe)->wire, 0);
}

static void output_update(struct drm_simple_display_pipe *pipe, struct drm_plane_state *old)
{
	struct drm_crtc *crtc = &pipe->crtc;

	if (!crtc->state->event)
		return;

	spin_lock_irq(&crtc->dev->event_lock);
	if (crtc->state->active && !drm_crtc_vblank_get(crtc))
		drm_crtc_arm_vblank_event(crtc, crtc->state->event);
	else
		drm_crtc_send_vblank_event(crtc, crtc->state->event);
	crtc->state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

static int output_init(struct soc *soc, struct output *output, enum wire wire,
		       struct drm_connector *connector)
{
	static const struct drm_simple_display_pipe_funcs funcs = {
		.enable = output_enable, .disable = output_disable, .update = output_update,
	};
	static const u32 format = DRM_FORMAT_XRGB8888;

	output->wire = wire;
	hrtimer_init(&output->timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	output->timer.function = output_frame;

	return drm_simple_display_pipe_init(&soc->drm, &output->pipe, &funcs, &format, 1, NULL,
					    connector);
}

static int hdmi_get_modes(struct drm_connector *connector)
{
	return drm_add_modes_noedid(connector, 640, 480);
}

static int add_hdmi(struct soc *soc)
{
	static const struct drm_connector_helper_funcs helpers = { .get_modes = hdmi_get_modes };
	static const struct drm_connector_funcs funcs = {
		.fill_modes = drm_helper_probe_single_connector_modes,
		.destroy = drm_connector_cleanup,
		.reset = drm_atomic_helper_connector_reset,
		.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
		.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
	};

	drm_connector_helper_add(&soc->connector, &helpers);

	return drm_connector_init(&soc->drm, &soc->connector, &funcs, DRM_MODE_CONNECTOR_HDMIA) ?:
	       output_init(soc, &soc->hdmi, HDMI, &soc->connector);
}

static int add_rgb(struct soc *soc, struct drm_bridge *bridge)
{
	struct drm_encoder *encoder = &soc->rgb.pipe.encoder;
	struct drm_connector *connector;
	int ret;

	ret = output_init(soc, &soc->rgb, CRTC, NULL) ?:
	      drm_bridge_attach(encoder, bridge, NULL, DRM_BRIDGE_ATTACH_NO_CONNECTOR);
	if (ret)
		return ret;

	connector = drm_bridge_connector_init(&soc->drm, encoder);

	return PTR_ERR_OR_ZERO(connector) ?: drm_connector_attach_encoder(connector, encoder);
}

static struct drm_gem_object *soc_create_object(struct drm_device *drm, size_t size)
{
	static const struct drm_gem_object_funcs unmapped = {
		.free = drm_gem_dma_object_free, .get_sg_table = drm_gem_dma_object_get_sg_table,
		.mmap = drm_gem_dma_object_mmap, .vm_ops = &drm_gem_dma_vm_ops,
	};
	struct drm_gem_dma_object *dma = kzalloc(sizeof(*dma), GFP_KERNEL);

	if (!dma)
		return ERR_PTR(-ENOMEM);
	if (device_property_present(drm->dev, "test,no-kernel-mapping"))
		dma->base.funcs = &unmapped;

	return &dma->base;
}

DEFINE_DRM_GEM_DMA_FOPS(soc_fops);

static const struct drm_driver soc_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	.fops = &soc_fops, .name = "test-soc", .desc = "test", .date = "0",
	.gem_create_object = soc_create_object, DRM_GEM_DMA_DRIVER_OPS,
};

static int soc_probe(struct platform_device *pdev)
{
	static const struct drm_mode_config_funcs funcs = {
		.fb_create = drm_gem_fb_create,
		.atomic_check = drm_atomic_helper_check,
		.atomic_commit = drm_atomic_helper_commit,
	};
	struct drm_bridge *bridge = devm_drm_of_get_bridge(&pdev->dev, pdev->dev.of_node, 0, 0);
	struct soc *soc;
	int ret;

	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	soc = devm_drm_dev_alloc(&pdev->dev, &soc_drm_driver, struct soc, drm);
	ret = PTR_ERR_OR_ZERO(soc) ?: drmm_mode_config_init(&soc->drm);
	if (ret)
		return ret;

	platform_set_drvdata(pdev, &soc->drm);
	soc->drm.mode_config.max_width = 2048;
	soc->drm.mode_config.max_height = 2048;
	soc->drm.mode_config.funcs = &funcs;
	ret = add_hdmi(soc) ?: add_rgb(soc, bridge) ?: drm_vblank_init(&soc->drm, 2);
	if (ret)
		return ret;

	drm_mode_config_reset(&soc->drm);
	ret = drm_dev_register(&soc->drm, 0);
	if (!ret)
		drm_fbdev_dma_setup(&soc->drm, 32);

	return ret;
}

static void soc_shutdown(struct platform_device *pdev)
{
	drm_atomic_helper_shutdown(platform_get_drvdata(pdev));
}

static int soc_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(dev_get_drvdata(dev));
}

static int soc_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(soc_pm_ops, soc_suspend, soc_resume);

static const struct of_device_id soc_match[] = { { .compatible = "test,soc" }, { } };

static struct platform_driver soc_driver = {
	.probe = soc_probe,
	.shutdown = soc_shutdown,
	.driver = {
		.name = "test-soc",
		.of_match_table = soc_match,
		.pm = &soc_pm_ops,
		.suppress_bind_attrs = true,
	},
};
builtin_platform_driver(soc_driver);

MODULE_DESCRIPTION("Test-only display controller with two outputs");
MODULE_LICENSE("GPL");
