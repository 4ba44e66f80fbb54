// SPDX-License-Identifier: GPL-2.0-only
/*
 * This file follows the SoC's display driver as it comes and goes.
 *
 * That driver finds our drm_bridge through the device tree. To it, the bridge is an output
 * with nothing plugged in, so that no console and no program picks it. Our own commits use the
 * output all the same.
 *
 * Once the SoC's DRM device is registered, we open an in-kernel client on it and start the
 * pump. The client is closed again before the SoC's driver unbinds. Applications see both as a
 * hotplug of the connector on our own device.
 */

#include <linux/module.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "bridge.h"
#include "port.h"
#include "stn/foreign.h"

/* How often to check whether the SoC's driver has registered its device. */
#define KYO_OPEN_POLL_MS	20

/*
 * Returns the bus format to tell the SoC's driver. sun4i dithers for any bus narrower than RGB888,
 * and uses the same pins for all of them.
 */
static u32 kyo_bus_format_of(const struct kyo_port *port)
{
	if (!strcmp(port->soc->driver->name, "sun4i-drm"))
		return MEDIA_BUS_FMT_RGB888_1X24;

	return port->config->settings.bus->code;
}

/*
 * Stops the pump and releases the client. This runs under the SoC's clientlist_mutex, after
 * the client has been taken off that list, or from kyo_client_open() if it never got on the
 * list.
 */
static void kyo_client_close(struct drm_client_dev *client)
{
	struct kyo_client *c = container_of(client, struct kyo_client, port.client);

	kyo_pump_disconnect(c->pump);
	kyo_foreign_unhide(c->port.connector, c->connector_type);
	mutex_lock(&c->lock);
	c->open = false;
	mutex_unlock(&c->lock);
	schedule_work(&c->hotplug_work);
	drm_client_release(client);
}

static const struct drm_client_funcs kyo_client_funcs = {
	.unregister = kyo_client_close,
};

/* Closes the client if it is open. The SoC's driver must still be able to commit. */
static void kyo_client_unregister(struct kyo_client *c)
{
	struct drm_device *soc = NULL;

	cancel_delayed_work_sync(&c->open_work);

	mutex_lock(&c->lock);
	if (c->open) {
		soc = c->port.soc;
		drm_dev_get(soc);
	}
	mutex_unlock(&c->lock);

	if (soc)
		kyo_foreign_remove_client(soc, &c->port.client);
	drm_dev_put(soc);
}

/*
 * Closes the client before the SoC's driver starts to unbind. DRM's own notice comes too late
 * with tilcdc and rp1-dpi, which stop their CRTC before they unregister their device.
 */
static int kyo_client_bus_event(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct kyo_client *c = container_of(nb, struct kyo_client, unbind_nb);

	if (event != BUS_NOTIFY_UNBIND_DRIVER || dev != c->watched)
		return NOTIFY_DONE;

	kyo_client_unregister(c);

	return NOTIFY_OK;
}

/* Starts to watch for the unbinding of @soc, or stops watching if @soc is NULL. */
static void kyo_client_watch(struct kyo_client *c, struct device *soc)
{
	int ret;

	if (c->watched)
		bus_unregister_notifier(c->watched->bus, &c->unbind_nb);
	put_device(c->watched);
	c->watched = NULL;
	if (!soc || !soc->bus)
		return;

	ret = bus_register_notifier(soc->bus, &c->unbind_nb);
	if (!ret)
		c->watched = get_device(soc);
}

/*
 * Returns the connector of @encoder, which the SoC's driver or our bridge has created. It
 * lives as long as the SoC's device, so no reference is kept.
 */
static struct drm_connector *kyo_connector_of(struct drm_encoder *encoder)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;

	drm_connector_list_iter_begin(encoder->dev, &iter);
	drm_for_each_connector_iter(connector, &iter)
		if (drm_connector_has_possible_encoder(connector, encoder))
			break;
	drm_connector_list_iter_end(&iter);

	return connector;
}

static int kyo_client_open(struct kyo_client *c)
{
	struct kyo_port *port = &c->port;
	int ret;

	port->connector = kyo_connector_of(port->encoder);
	if (!port->connector)
		return -ENODEV;

	ret = kyo_foreign_set_bus_format(port->connector, kyo_bus_format_of(port));
	if (ret)
		return ret;

	ret = kyo_port_install_guard(port);
	if (ret)
		return ret;

	ret = drm_client_init(port->soc, &port->client, "kyocera-stn", &kyo_client_funcs);
	if (ret)
		return ret;

	/* Set this before the client is registered, because from then on it may be closed. */
	mutex_lock(&c->lock);
	c->open = true;
	mutex_unlock(&c->lock);

	c->connector_type = kyo_foreign_hide(port->connector);
	ret = kyo_pump_connect(c->pump);
	if (ret) {
		kyo_client_close(&port->client);
		return ret;
	}

	dev_info(port->config->dev, "%s on %s\n", port->config->panel->desc->part,
		 dev_name(port->soc->dev));
	drm_client_register(&port->client);
	/* If the device was unregistered meanwhile, DRM will not close the client for us. */
	if (!READ_ONCE(port->soc->registered))
		kyo_foreign_remove_client(port->soc, &port->client);

	schedule_work(&c->hotplug_work);

	return 0;
}

/*
 * Polls until the SoC's device is registered, and then opens the client. A bridge is attached
 * early in the SoC driver's probe, and is not told when that probe has finished.
 */
static void kyo_client_open_work(struct work_struct *work)
{
	struct kyo_client *c = container_of(work, struct kyo_client, open_work.work);
	struct drm_device *soc = c->port.soc;
	bool held = false;
	int ret;

	if (READ_ONCE(soc->registered))
		held = kref_get_unless_zero(&soc->ref);
	if (!held) {
		schedule_delayed_work(&c->open_work, msecs_to_jiffies(KYO_OPEN_POLL_MS));
		return;
	}

	ret = kyo_client_open(c);
	if (ret)
		dev_err(c->port.config->dev, "cannot use the port of %s: %pe; the panel stays dark\n",
			dev_name(soc->dev), ERR_PTR(ret));
	drm_dev_put(soc);
}

/*
 * The hotplug event must be sent without any of the SoC's locks held, because the console
 * answers it with a commit, which waits for the pump.
 */
static void kyo_client_hotplug_work(struct work_struct *work)
{
	struct kyo_client *c = container_of(work, struct kyo_client, hotplug_work);

	if (c->own->registered)
		drm_kms_helper_hotplug_event(c->own);
}

void kyo_client_init(struct kyo_client *c, const struct kyo_stn_config *config,
		     struct kyo_pump *pump, struct drm_device *own)
{
	c->port.config = config;
	c->pump = pump;
	c->own = own;
	c->unbind_nb.notifier_call = kyo_client_bus_event;
	mutex_init(&c->lock);
	INIT_DELAYED_WORK(&c->open_work, kyo_client_open_work);
	INIT_WORK(&c->hotplug_work, kyo_client_hotplug_work);
}

/* The SoC's device uses our state until the detach, so it gets a reference to our device. */
static void kyo_client_attach(struct kyo_client *c, struct drm_encoder *encoder)
{
	drm_dev_get(c->own);
	c->port = (struct kyo_port) { c->port.config, encoder->dev, encoder };
	kyo_client_watch(c, encoder->dev->dev);
	schedule_delayed_work(&c->open_work, 0);
}

/* This runs while the SoC's device is being destroyed, by when the client has been closed. */
static void kyo_client_detach(struct kyo_client *c)
{
	/* The work item itself gets here if it drops the last reference to the SoC's device. */
	if (current_work() != &c->open_work.work)
		cancel_delayed_work_sync(&c->open_work);
	drm_dev_put(c->own);
}

/* Our own device is being removed, possibly while the SoC's driver is still bound. */
void kyo_client_fini(struct kyo_client *c)
{
	kyo_client_unregister(c);
	kyo_client_watch(c, NULL);
	cancel_work_sync(&c->hotplug_work);
}

/* This can outlive our platform device: see kyo_compat_bridge_alloc(). @client is constant. */
struct kyo_bridge {
	struct drm_bridge base;
	struct kyo_client *client;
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

/* The connector belongs to the SoC's device, which destroys it after it detaches the bridge. */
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

/* The SoC's device holds a reference to this module until the detach. */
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

/*
 * Refuses every mode outside our own commits. Other clients may not even test a mode on this
 * output, because that alone changes ltdc's pixel clock.
 */
static enum drm_mode_status kyo_bridge_mode_valid(struct drm_bridge *bridge,
						  const struct drm_display_info *info,
						  const struct drm_display_mode *mode)
{
	return kyo_port_commit_is_ours(&to_kyo(bridge)->client->port) ? MODE_OK : MODE_BAD;
}

static void kyo_bridge_enable(struct drm_bridge *bridge)
{
	kyo_pump_set_carrier_running(to_kyo(bridge)->client->pump, true);
}

/*
 * Whoever switches the output off, DRM calls this while the CRTC still runs. So the panel is
 * disabled before its signals stop.
 */
static void kyo_bridge_disable(struct drm_bridge *bridge)
{
	kyo_pump_set_carrier_running(to_kyo(bridge)->client->pump, false);
}

/* mxsfb, imx-drm and tidss take the bus format from here, and otherwise assume RGB888. */
static u32 *kyo_bridge_input_formats(struct drm_bridge *bridge, struct drm_bridge_state *state,
				     struct drm_crtc_state *crtc, struct drm_connector_state *conn,
				     u32 output_format, unsigned int *count)
{
	u32 format = kyo_bus_format_of(&to_kyo(bridge)->client->port);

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

struct drm_bridge *kyo_bridge_create(struct device *dev, struct kyo_client *client)
{
	struct kyo_bridge *bridge;

	bridge = kyo_compat_bridge_alloc(dev, sizeof(*bridge), &kyo_bridge_funcs);
	if (IS_ERR(bridge))
		return ERR_CAST(bridge);

	bridge->client = client;
	bridge->base.ops = DRM_BRIDGE_OP_DETECT;
	bridge->base.type = DRM_MODE_CONNECTOR_DPI;
#ifdef CONFIG_OF
	bridge->base.of_node = dev->of_node;
#endif

	return &bridge->base;
}
