// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the SoC's driver sees: an output with nothing plugged in, so that no
 * console and no program picks it. Our own commits use it all the same.
 */

#include <linux/module.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "bridge.h"
#include "limits.h"

struct kyo_bridge {
	struct drm_bridge base;
	struct kyo_client *client;
	struct kyo_light *light;
};

static struct kyo_bridge *to_kyo(struct drm_bridge *bridge)
{
	return container_of(bridge, struct kyo_bridge, base);
}

static enum drm_connector_status kyo_bridge_detect(KYO_DETECT_PARAMETERS)
{
	return connector_status_disconnected;
}

static enum drm_connector_status kyo_carrier_detect(struct drm_connector *connector, bool force)
{
	return connector_status_disconnected;
}

static int kyo_carrier_get_modes(struct drm_connector *connector)
{
	return 0;
}

/* It belongs to the SoC's device, which destroys it after the bridge's detach. */
static void kyo_carrier_destroy(struct drm_connector *connector)
{
	drm_connector_cleanup(connector);
	kfree(connector);
	module_put(THIS_MODULE);
}

static const struct drm_connector_helper_funcs kyo_carrier_helpers = {
	.get_modes = kyo_carrier_get_modes,
};

static const struct drm_connector_funcs kyo_carrier_funcs = {
	.detect = kyo_carrier_detect,
	.destroy = kyo_carrier_destroy,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static int kyo_bridge_add_connector(struct drm_bridge *bridge)
{
	struct drm_connector *own = kzalloc(sizeof(*own), GFP_KERNEL);
	int ret;

	if (!own)
		return -ENOMEM;

	ret = drm_connector_init(bridge->dev, own, &kyo_carrier_funcs, DRM_MODE_CONNECTOR_DPI);
	if (ret) {
		kfree(own);
		return ret;
	}
	__module_get(THIS_MODULE);
	drm_connector_helper_add(own, &kyo_carrier_helpers);

	return drm_connector_attach_encoder(own, bridge->encoder);
}

/* Until the detach, the SoC's device holds on to this module. */
static int kyo_bridge_attach(struct drm_bridge *bridge, KYO_ATTACH_ENCODER
			     enum drm_bridge_attach_flags flags)
{
	int ret = 0;

	if (!try_module_get(THIS_MODULE))
		return -EPROBE_DEFER;

	if (!(flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR))
		ret = kyo_bridge_add_connector(bridge);
	if (ret) {
		module_put(THIS_MODULE);
		return ret;
	}

	kyo_client_attach(to_kyo(bridge)->client, bridge->encoder);

	return 0;
}

static void kyo_bridge_detach(struct drm_bridge *bridge)
{
	kyo_client_detach(to_kyo(bridge)->client);
	module_put(THIS_MODULE);
}

/* Nobody else may set a mode here, nor even test one: that alone changes ltdc's clock. */
static enum drm_mode_status kyo_bridge_mode_valid(struct drm_bridge *bridge,
						  const struct drm_display_info *info,
						  const struct drm_display_mode *mode)
{
	return kyo_port_commit_is_ours(&to_kyo(bridge)->client->port) ? MODE_OK : MODE_BAD;
}

static void kyo_bridge_enable(struct drm_bridge *bridge)
{
	kyo_light_darken(to_kyo(bridge)->light, KYO_DARK_SILENT, false);
}

/* The CRTC still runs, whoever asked for it to stop. */
static void kyo_bridge_disable(struct drm_bridge *bridge)
{
	kyo_light_darken(to_kyo(bridge)->light, KYO_DARK_SILENT, true);
}

/* mxsfb, imx-drm and tidss take the format from here, and else assume RGB888. */
static u32 *kyo_bridge_input_formats(struct drm_bridge *bridge, struct drm_bridge_state *state,
				     struct drm_crtc_state *crtc, struct drm_connector_state *conn,
				     u32 output_format, unsigned int *count)
{
	u32 format = kyo_port_bus_format(&to_kyo(bridge)->client->port);

	*count = 1;

	return kmemdup(&format, sizeof(format), GFP_KERNEL);
}

static const struct drm_bridge_funcs kyo_bridge_funcs = {
	.attach = kyo_bridge_attach,
	.detach = kyo_bridge_detach,
	.mode_valid = kyo_bridge_mode_valid,
	.enable = kyo_bridge_enable,
	.disable = kyo_bridge_disable,
	.detect = kyo_bridge_detect,
	.atomic_get_input_bus_fmts = kyo_bridge_input_formats,
	.atomic_reset = drm_atomic_helper_bridge_reset,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
};

struct drm_bridge *kyo_bridge_create(struct device *dev, struct kyo_client *client,
				     struct kyo_light *light)
{
	struct kyo_bridge *bridge;

	bridge = kyo_compat_bridge_alloc(dev, sizeof(*bridge), &kyo_bridge_funcs);
	if (IS_ERR(bridge))
		return ERR_CAST(bridge);

	bridge->client = client;
	bridge->light = light;
	bridge->base.ops = DRM_BRIDGE_OP_DETECT;
	bridge->base.type = DRM_MODE_CONNECTOR_DPI;
#ifdef CONFIG_OF
	bridge->base.of_node = dev->of_node;
#endif

	return &bridge->base;
}
