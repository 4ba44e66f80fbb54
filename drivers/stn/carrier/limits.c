// SPDX-License-Identifier: GPL-2.0-only
/* Asks the SoC's driver which modes and formats its output can send. */

#include "include/mode.h"
#include "limits.h"
#include "stn/foreign.h"
#include "stn/fourcc.h"

void kyo_carrier_mode(const struct kyo_timing *timing, struct drm_display_mode *mode)
{
	kyo_timing_to_mode(timing, DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC, mode);
	/* Only modes from user space get these filled in for them. */
	drm_mode_set_crtcinfo(mode, 0);
}

bool kyo_port_accepts(const struct kyo_timing *timing, void *context)
{
	const struct kyo_port *port = context;
	const struct drm_mode_config *config = &port->soc->mode_config;
	struct drm_display_mode mode;

	/* ltdc takes such a mode, but its frame interrupt falls in the front porch. */
	if (!timing->vfront_porch && !strcmp(port->soc->driver->name, "stm"))
		return false;

	kyo_carrier_mode(timing, &mode);

	return mode.hdisplay >= config->min_width && mode.hdisplay <= config->max_width &&
	       mode.vdisplay <= config->max_height && kyo_foreign_accepts(port->encoder, &mode);
}

/* Adds the port's own limits to those from the device tree. */
void kyo_port_add_limits(struct kyo_port *port, struct kyo_port_limits *limits)
{
	limits->min_width = port->soc->mode_config.min_width;
	limits->max_height = port->soc->mode_config.max_height;
	limits->accepts = kyo_port_accepts;
	limits->context = port;
}

/* sun4i dithers for any narrower bus, and its pins are the same for all. */
u32 kyo_port_bus_format(const struct kyo_port *port)
{
	return strcmp(port->soc->driver->name, "sun4i-drm") ? port->config->bus->code :
							      MEDIA_BUS_FMT_RGB888_1X24;
}

static bool kyo_port_can_use(const struct kyo_port *port, enum kyo_pixel_format format)
{
	unsigned long lanes = port->config->lanes;
	struct drm_crtc *crtc;
	unsigned int i;

	for_each_set_bit(i, &lanes, KYO_LANES)
		if (!kyo_lane_mask(format, i))
			return false;

	drm_for_each_crtc(crtc, port->soc) {
		if (!drm_encoder_crtc_ok(port->encoder, crtc))
			continue;
		for (i = 0; i < crtc->primary->format_count; i++)
			if (crtc->primary->format_types[i] == kyo_fourcc(format))
				return true;
	}

	return false;
}

/* The Pi 5's RP1 loses and repeats bits on these buses, unless it can pass RGB565 through. */
static bool kyo_port_mangles(const struct kyo_port *port, enum kyo_pixel_format format)
{
	u32 bus = port->config->bus->code;

	return !strcmp(port->soc->driver->name, "drm-rp1-dpi") &&
	       (bus == MEDIA_BUS_FMT_RGB666_1X18 || bus == MEDIA_BUS_FMT_BGR666_1X18 ||
		(bus == MEDIA_BUS_FMT_RGB565_1X16 && format != KYO_RGB565));
}

/* The format that is nearest to the bus, so that the SoC converts the least. */
int kyo_port_pixel_format(const struct kyo_port *port)
{
	int format;

	if (kyo_port_mangles(port, KYO_RGB565)) {
		dev_err(port->config->dev, "kyo,bus-format is \"%s\", in which %s loses bits; allowed: any but the packed rgb666 and bgr666\n",
			port->config->bus->name, port->soc->driver->name);
		return -EINVAL;
	}

	if (hweight32(port->config->bus->lanes) == 16 && kyo_port_can_use(port, KYO_RGB565))
		return KYO_RGB565;

	for (format = 0; format < KYO_CARRIER_FORMATS; format++)
		if (kyo_port_can_use(port, format) && !kyo_port_mangles(port, format))
			return format;

	dev_err(port->config->dev, "%s has no pixel format that reaches lanes %#08x\n",
		dev_name(port->soc->dev), port->config->lanes);

	return -EINVAL;
}
