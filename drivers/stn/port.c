// SPDX-License-Identifier: GPL-2.0-only
/*
 * Our client on the SoC's DRM device. The port comes and goes with the SoC's
 * driver; applications see that as a hot plug.
 */

#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "include/mode.h"
#include "port.h"

#define KYO_OPEN_POLL_MS	20
/* Lets a compositor finish starting before we take the output back. */
#define KYO_RETRY_MS		250
#define KYO_MAX_LATE_FRAMES	100

/* The panel first, then the carrier. */
static void kyo_port_halt(struct kyo_port *port)
{
	int ret;

	lockdep_assert_held(&port->lock);

	if (!kyo_scanout_crtc(&port->scanout))
		return;

	kyo_light_set(&port->light, false);
	ret = kyo_scanout_stop(&port->scanout);
	if (ret)
		dev_err(port->config->dev, "cannot stop the carrier: %pe\n", ERR_PTR(ret));
}

/* The frames that the port has sent since the last call; one, if in doubt. */
static unsigned int kyo_port_count_frames(struct kyo_port *port)
{
	u64 now = drm_crtc_vblank_count(kyo_scanout_crtc(&port->scanout));
	u64 sent = now - port->soc_frame;

	port->soc_frame = now;

	return sent && sent <= KYO_MAX_LATE_FRAMES ? sent : 1;
}

static unsigned int kyo_port_send(struct kyo_port *port)
{
	unsigned int phase = (port->phase + 1) % kyo_frames_phases(&port->frames);
	struct drm_framebuffer *fb = kyo_frames_fb(&port->frames, phase);
	bool running = kyo_scanout_crtc(&port->scanout);
	int ret;

	if (!running && port->retry_at && time_before(jiffies, port->retry_at))
		return 0;

	port->rows_encoded += kyo_picture_encode(port->picture, &port->frames, phase);
	ret = running ? kyo_scanout_flip(&port->scanout, fb) :
			kyo_scanout_start(&port->scanout, &port->plan.mode, fb);
	if (ret == -EBUSY && running)
		return kyo_port_count_frames(port);
	if (ret) {
		if (!port->retry_at)
			dev_warn(port->config->dev, "the port is not sending our frames: %pe; trying again\n",
				 ERR_PTR(ret));
		kyo_port_halt(port);
		port->retry_at = (jiffies + msecs_to_jiffies(KYO_RETRY_MS)) ?: 1;
		return 0;
	}

	port->retry_at = 0;
	port->phase = phase;
	port->frames_sent++;
	kyo_light_set(&port->light, true);

	return kyo_port_count_frames(port);
}

/* Sends the next frame, or stops. Returns the frames that have passed on the port. */
unsigned int kyo_port_serve(struct kyo_port *port, bool send)
{
	unsigned int frames = 0;

	mutex_lock(&port->lock);
	if (send && port->open) {
		frames = kyo_port_send(port);
	} else {
		kyo_port_halt(port);
		port->retry_at = 0;
	}
	mutex_unlock(&port->lock);

	return frames;
}

void kyo_port_show(struct kyo_port *port, struct seq_file *s)
{
	const struct drm_display_mode *mode = &port->plan.mode;

	mutex_lock(&port->lock);
	seq_printf(s, "port: %s\n",
		   kyo_scanout_crtc(&port->scanout) ? "sending" : port->open ? "idle" : "absent");
	if (port->open) {
		seq_printf(s, "carrier: %s in %ux%u at %d kHz\n", mode->name, mode->htotal,
			   mode->vtotal, mode->clock);
		seq_printf(s, "pixels per CP: %u\n", 2 * port->plan.carrier.stretch);
		seq_printf(s, "phases: %u\n", kyo_frames_phases(&port->frames));
		seq_printf(s, "buffer bytes: %zu\n", kyo_frames_bytes(&port->frames));
	}
	seq_printf(s, "frames sent: %llu\n", port->frames_sent);
	seq_printf(s, "rows encoded: %llu\n", port->rows_encoded);
	mutex_unlock(&port->lock);
}

/* Returns the number of modes added, as .get_modes does. */
int kyo_port_describe(struct kyo_port *port, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;

	/* With fewer bits, a controller might dither. */
	info->bpc = 8;
	info->bus_flags = DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE;
	if (drm_display_info_set_bus_formats(info, &port->config->bus->code, 1))
		return 0;

	return kyo_add_mode(connector, &port->plan.mode);
}

static int kyo_port_plan(struct kyo_port *port)
{
	struct drm_mode_config *config = &port->output.soc->mode_config;
	struct drm_connector *connector = port->output.connector;
	struct kyo_port_limits limits = port->config->limits;
	int ret;

	limits.accepts = kyo_output_accepts;
	limits.context = &port->output;

	mutex_lock(&config->mutex);
	ret = kyo_stn_plan(port->config, &limits, &port->plan);
	/* The SoC's driver reads the bus format from a connector that was probed. */
	if (!ret)
		connector->funcs->fill_modes(connector, config->max_width, config->max_height);
	mutex_unlock(&config->mutex);

	return ret;
}

static int kyo_port_fill(struct kyo_port *port)
{
	int format = kyo_output_pick_format(&port->output, port->config);

	if (format < 0)
		return format;

	kyo_picture_invalidate(port->picture);

	return kyo_frames_alloc(&port->frames, &port->client, port->config, &port->plan.carrier,
				format);
}

static void kyo_port_close(struct kyo_port *port)
{
	mutex_lock(&port->lock);
	WRITE_ONCE(port->open, false);
	kyo_port_halt(port);
	kyo_frames_free(&port->frames);
	mutex_unlock(&port->lock);

	drm_client_release(&port->client);
}

/* The SoC's driver is going, and has taken us off its list. */
static void kyo_port_unregister(struct drm_client_dev *client)
{
	struct kyo_port *port = container_of(client, struct kyo_port, client);

	port->listed = false;
	kyo_port_close(port);
	schedule_work(&port->hotplug_work);
}

static const struct drm_client_funcs kyo_client_funcs = {
	.unregister = kyo_port_unregister,
};

/* DRM has no call with which a client leaves a device that stays. */
static void kyo_port_unlist(struct kyo_port *port, struct drm_device *soc)
{
	mutex_lock(&soc->clientlist_mutex);
	if (port->listed) {
		list_del(&port->client.list);
		kyo_port_unregister(&port->client);
	}
	mutex_unlock(&soc->clientlist_mutex);
}

static int kyo_port_open(struct kyo_port *port)
{
	int ret;

	memset(&port->client, 0, sizeof(port->client));
	ret = kyo_output_find_connector(&port->output) ?: kyo_port_plan(port) ?:
	      kyo_guard_install(&port->guard, &port->output, &port->frames) ?:
	      drm_client_init(port->output.soc, &port->client, "kyocera-stn", &kyo_client_funcs);
	if (ret)
		return ret;

	ret = kyo_port_fill(port);
	if (ret) {
		kyo_port_close(port);
		return ret;
	}

	dev_info(port->config->dev, "%s on %s: carrier %s at %d kHz, %u phases\n",
		 port->config->panel->desc->part, dev_name(port->output.soc->dev),
		 port->plan.mode.name, port->plan.mode.clock, kyo_frames_phases(&port->frames));

	/* Open before it is listed, for from then on it may be closed. */
	mutex_lock(&port->lock);
	WRITE_ONCE(port->open, true);
	mutex_unlock(&port->lock);
	port->listed = true;
	drm_client_register(&port->client);
	if (!READ_ONCE(port->output.soc->registered))
		kyo_port_unlist(port, port->output.soc);

	schedule_work(&port->hotplug_work);

	return 0;
}

/* A bridge is attached early in the SoC's probe, and not told when that ends. */
static void kyo_port_open_work(struct work_struct *work)
{
	struct kyo_port *port = container_of(work, struct kyo_port, open_work.work);
	struct drm_device *soc = port->output.soc;
	int ret;

	if (!READ_ONCE(soc->registered) || !kref_get_unless_zero(&soc->ref)) {
		schedule_delayed_work(&port->open_work, msecs_to_jiffies(KYO_OPEN_POLL_MS));
		return;
	}

	ret = kyo_port_open(port);
	if (ret)
		dev_err(port->config->dev, "cannot use the port of %s: %pe; the panel stays dark\n",
			dev_name(soc->dev), ERR_PTR(ret));
	drm_dev_put(soc);
}

/* Not from the pump: the console answers with a commit, which waits for it. */
static void kyo_port_hotplug_work(struct work_struct *work)
{
	struct kyo_port *port = container_of(work, struct kyo_port, hotplug_work);

	if (port->own->registered)
		drm_kms_helper_hotplug_event(port->own);
}

/* Fails if the device tree's limits alone leave no carrier. */
int kyo_port_init(struct kyo_port *port, const struct kyo_stn_config *config,
		  struct kyo_picture *picture, struct drm_device *own)
{
	port->config = config;
	port->picture = picture;
	port->own = own;
	mutex_init(&port->lock);
	INIT_DELAYED_WORK(&port->open_work, kyo_port_open_work);
	INIT_WORK(&port->hotplug_work, kyo_port_hotplug_work);
	kyo_light_init(&port->light, config->panel);
	kyo_scanout_init(&port->scanout, &port->output, &port->guard);

	return kyo_stn_plan(config, &config->limits, &port->plan);
}

/* Until the detach, the SoC's device holds on to our state. */
void kyo_port_attach(struct kyo_port *port, struct drm_encoder *encoder)
{
	drm_dev_get(port->own);
	port->output = (struct kyo_output) { encoder->dev, encoder };
	schedule_delayed_work(&port->open_work, 0);
}

/* The SoC's device is being destroyed, so our client has long left it. */
void kyo_port_detach(struct kyo_port *port)
{
	/* The work itself may have dropped the last reference. */
	if (current_work() != &port->open_work.work)
		cancel_delayed_work_sync(&port->open_work);
	kyo_guard_remove(&port->guard);
	drm_dev_put(port->own);
}

/* Our own device is going, perhaps before the SoC's. */
void kyo_port_leave(struct kyo_port *port)
{
	struct drm_device *soc = NULL;

	cancel_delayed_work_sync(&port->open_work);

	mutex_lock(&port->lock);
	if (port->open) {
		soc = port->output.soc;
		drm_dev_get(soc);
	}
	mutex_unlock(&port->lock);

	if (soc)
		kyo_port_unlist(port, soc);
	drm_dev_put(soc);
	cancel_work_sync(&port->hotplug_work);
}
