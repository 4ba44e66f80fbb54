// SPDX-License-Identifier: GPL-2.0-only
/*
 * Our client on the SoC's DRM device, and its carrier buffers. The port comes
 * and goes with the SoC's driver; applications see that as a hot plug.
 */

#include <linux/sizes.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "kyocera-bus.h"
#include "kyocera-compat.h"
#include "kyocera-mode.h"
#include "kyocera-stn.h"

#define KYO_MAX_CARRIER_BYTES	SZ_16M
#define KYO_OPEN_POLL_MS	20

static const u32 kyo_fourccs[] = {
	[KYO_XRGB8888] = DRM_FORMAT_XRGB8888,
	[KYO_XBGR8888] = DRM_FORMAT_XBGR8888,
	[KYO_RGB565] = DRM_FORMAT_RGB565,
};

static bool kyo_port_accepts(const struct kyo_timing *timing, void *context)
{
	struct kyo_port *port = context;
	const struct drm_encoder_helper_funcs *helpers = port->encoder->helper_private;
	struct drm_display_mode mode;
	struct drm_crtc *crtc;

	kyo_timing_to_mode(timing, 0, &mode);
	if (mode.hdisplay > port->soc->mode_config.max_width ||
	    mode.vdisplay > port->soc->mode_config.max_height)
		return false;
	if (helpers && helpers->mode_valid && helpers->mode_valid(port->encoder, &mode) != MODE_OK)
		return false;

	drm_for_each_crtc(crtc, port->soc)
		if (drm_encoder_crtc_ok(port->encoder, crtc) &&
		    (!crtc->helper_private->mode_valid ||
		     crtc->helper_private->mode_valid(crtc, &mode) == MODE_OK))
			return true;

	return false;
}

/* The connector may be the SoC driver's own, and lives as long as its device. */
static struct drm_connector *kyo_port_find_connector(struct kyo_port *port)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;

	drm_connector_list_iter_begin(port->soc, &iter);
	drm_for_each_connector_iter(connector, &iter)
		if (drm_connector_has_possible_encoder(connector, port->encoder))
			break;
	drm_connector_list_iter_end(&iter);

	return connector;
}

static int kyo_port_plan(struct kyo_stn_device *stn)
{
	struct kyo_port *port = &stn->port;
	struct drm_mode_config *config = &port->soc->mode_config;
	int ret;

	stn->limits.accepts = kyo_port_accepts;
	stn->limits.context = port;

	mutex_lock(&config->mutex);
	ret = kyo_stn_plan(stn);
	/* The SoC's driver reads the bus format from a connector that was probed. */
	if (!ret)
		port->connector->funcs->fill_modes(port->connector, config->max_width,
						   config->max_height);
	mutex_unlock(&config->mutex);

	return ret;
}

static bool kyo_port_can_use(struct kyo_stn_device *stn, enum kyo_pixel_format format)
{
	unsigned long lanes = stn->lanes;
	struct drm_crtc *crtc;
	unsigned int i;

	for_each_set_bit(i, &lanes, KYO_LANES)
		if (!kyo_lane_mask(format, i))
			return false;

	drm_for_each_crtc(crtc, stn->port.soc) {
		if (!drm_encoder_crtc_ok(stn->port.encoder, crtc))
			continue;
		for (i = 0; i < crtc->primary->format_count; i++)
			if (crtc->primary->format_types[i] == kyo_fourccs[format])
				return true;
	}

	return false;
}

/* The format that is nearest to the bus, so that the SoC converts the least. */
static int kyo_port_pick_format(struct kyo_stn_device *stn)
{
	int format;

	if (hweight32(stn->bus->lanes) == 16 && kyo_port_can_use(stn, KYO_RGB565))
		return KYO_RGB565;

	for (format = 0; format < ARRAY_SIZE(kyo_fourccs); format++)
		if (kyo_port_can_use(stn, format))
			return format;

	dev_err(stn->drm.dev, "%s has no pixel format that reaches lanes %#08x\n",
		dev_name(stn->port.soc->dev), stn->lanes);

	return -EINVAL;
}

static void kyo_port_trim(struct kyo_port *port, unsigned int phases)
{
	while (port->phases > phases) {
		struct drm_client_buffer *buffer = port->buffers[--port->phases];

		drm_client_buffer_delete(buffer);
	}
}

static int kyo_port_add_buffer(struct kyo_stn_device *stn, u32 fourcc)
{
	struct kyo_port *port = &stn->port;
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	int ret;

	buffer = drm_client_buffer_create_dumb(&port->client, stn->carrier_mode.hdisplay,
					       stn->carrier_mode.vdisplay, fourcc);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);

	ret = drm_client_buffer_vmap(buffer, &map);
	if (!ret && map.is_iomem)
		ret = -EOPNOTSUPP;
	if (!ret && (port->phases + 1) * buffer->gem->size > KYO_MAX_CARRIER_BYTES)
		ret = -EFBIG;
	if (ret) {
		drm_client_buffer_delete(buffer);
		return ret;
	}
	port->buffers[port->phases++] = buffer;

	return 0;
}

static int kyo_port_fill(struct kyo_stn_device *stn)
{
	int format = kyo_port_pick_format(stn);
	struct kyo_port *port = &stn->port;
	unsigned int i;
	int ret = 0;

	if (format < 0)
		return format;

	port->coder = kvzalloc(kyo_encoder_size(stn->mode.hdisplay), GFP_KERNEL);
	if (!port->coder)
		return -ENOMEM;

	while (!ret && port->phases < stn->wanted_phases)
		ret = kyo_port_add_buffer(stn, kyo_fourccs[format]);
	if (!port->phases)
		return ret;
	if (ret) {
		kyo_port_trim(port, (port->phases - 1) | 1);
		dev_warn(stn->drm.dev, "memory for only %u of %u dither phases (%s): greys are coarser\n",
			 port->phases, stn->wanted_phases,
			 ret == -EFBIG ? "16 MiB at most" : "is the CMA pool too small?");
	}

	kyo_encoder_init(port->coder, &stn->carrier, &stn->wiring, format, stn->mode.hdisplay,
			 port->phases);
	for (i = 0; i < port->phases; i++)
		kyo_encode_black(port->coder, port->buffers[i]->map.vaddr,
				 port->buffers[i]->fb->pitches[0]);
	kyo_picture_invalidate(stn);

	return 0;
}

static void kyo_port_close(struct kyo_stn_device *stn)
{
	struct kyo_port *port = &stn->port;

	mutex_lock(&port->lock);
	WRITE_ONCE(port->open, false);
	kyo_pump_halt(stn);
	kyo_port_trim(port, 0);
	kvfree(port->coder);
	port->coder = NULL;
	mutex_unlock(&port->lock);

	drm_client_release(&port->client);
}

/* The SoC's driver is going, and has taken us off its list. */
static void kyo_port_unregister(struct drm_client_dev *client)
{
	struct kyo_stn_device *stn = container_of(client, struct kyo_stn_device, port.client);

	stn->port.listed = false;
	kyo_port_close(stn);
	schedule_work(&stn->port.hotplug_work);
}

static const struct drm_client_funcs kyo_client_funcs = {
	.unregister = kyo_port_unregister,
};

/* DRM has no call with which a client leaves a device that stays. */
static void kyo_port_unlist(struct kyo_stn_device *stn, struct drm_device *soc)
{
	mutex_lock(&soc->clientlist_mutex);
	if (stn->port.listed) {
		list_del(&stn->port.client.list);
		kyo_port_unregister(&stn->port.client);
	}
	mutex_unlock(&soc->clientlist_mutex);
}

static int kyo_port_open(struct kyo_stn_device *stn)
{
	struct kyo_port *port = &stn->port;
	int ret;

	port->connector = kyo_port_find_connector(port);
	if (!port->connector)
		return -ENODEV;

	memset(&port->client, 0, sizeof(port->client));
	ret = kyo_port_plan(stn) ?: kyo_guard_install(port) ?:
	      drm_client_init(port->soc, &port->client, "kyocera-stn", &kyo_client_funcs);
	if (ret)
		return ret;

	ret = kyo_port_fill(stn);
	if (ret) {
		kyo_port_close(stn);
		return ret;
	}

	dev_info(stn->drm.dev, "%s on %s: carrier %s at %d kHz, %u phases\n",
		 stn->panel->desc->part, dev_name(port->soc->dev), stn->carrier_mode.name,
		 stn->carrier_mode.clock, port->phases);

	/* Open before it is listed, for from then on it may be closed. */
	mutex_lock(&port->lock);
	WRITE_ONCE(port->open, true);
	mutex_unlock(&port->lock);
	port->listed = true;
	drm_client_register(&port->client);
	if (!READ_ONCE(port->soc->registered))
		kyo_port_unlist(stn, port->soc);

	schedule_work(&port->hotplug_work);

	return 0;
}

/* A bridge is attached early in the SoC's probe, and not told when that ends. */
static void kyo_port_open_work(struct work_struct *work)
{
	struct kyo_stn_device *stn = container_of(work, typeof(*stn), port.open_work.work);
	struct drm_device *soc = stn->port.soc;
	int ret;

	if (!READ_ONCE(soc->registered) || !kref_get_unless_zero(&soc->ref)) {
		schedule_delayed_work(&stn->port.open_work, msecs_to_jiffies(KYO_OPEN_POLL_MS));
		return;
	}

	ret = kyo_port_open(stn);
	if (ret)
		dev_err(stn->drm.dev, "cannot use the port of %s: %pe; the panel stays dark\n",
			dev_name(soc->dev), ERR_PTR(ret));
	drm_dev_put(soc);
}

/* Not from the pump: the console answers with a commit, which waits for it. */
static void kyo_port_hotplug_work(struct work_struct *work)
{
	struct kyo_stn_device *stn = container_of(work, typeof(*stn), port.hotplug_work);

	if (stn->drm.registered)
		drm_kms_helper_hotplug_event(&stn->drm);
}

void kyo_port_init(struct kyo_stn_device *stn)
{
	mutex_init(&stn->port.lock);
	INIT_DELAYED_WORK(&stn->port.open_work, kyo_port_open_work);
	INIT_WORK(&stn->port.hotplug_work, kyo_port_hotplug_work);
}

void kyo_port_attach(struct kyo_stn_device *stn, struct drm_encoder *encoder)
{
	stn->port.soc = encoder->dev;
	stn->port.encoder = encoder;
	schedule_delayed_work(&stn->port.open_work, 0);
}

/* The SoC's device is being destroyed, so our client has long left it. */
void kyo_port_detach(struct kyo_stn_device *stn)
{
	struct kyo_port *port = &stn->port;

	/* The work itself may have dropped the last reference. */
	if (current_work() != &port->open_work.work)
		cancel_delayed_work_sync(&port->open_work);
	kyo_guard_remove(port);
}

/* Our own device is going, perhaps before the SoC's. */
void kyo_port_leave(struct kyo_stn_device *stn)
{
	struct kyo_port *port = &stn->port;
	struct drm_device *soc = NULL;

	cancel_delayed_work_sync(&port->open_work);

	mutex_lock(&port->lock);
	if (port->open) {
		soc = port->soc;
		drm_dev_get(soc);
	}
	mutex_unlock(&port->lock);

	if (soc)
		kyo_port_unlist(stn, soc);
	drm_dev_put(soc);
	cancel_work_sync(&port->hotplug_work);
}
