// SPDX-License-Identifier: GPL-2.0-only
/* Asks the SoC's driver what its output can send, and changes nothing. */

#include <drm/drm_fourcc.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "include/mode.h"
#include "output.h"

static const u32 kyo_fourccs[] = {
	[KYO_XRGB8888] = DRM_FORMAT_XRGB8888,
	[KYO_XBGR8888] = DRM_FORMAT_XBGR8888,
	[KYO_RGB565] = DRM_FORMAT_RGB565,
};

bool kyo_output_accepts(const struct kyo_timing *timing, void *context)
{
	struct kyo_output *output = context;
	const struct drm_encoder_helper_funcs *helpers = output->encoder->helper_private;
	struct drm_display_mode mode;
	struct drm_crtc *crtc;

	kyo_timing_to_mode(timing, 0, &mode);
	if (mode.hdisplay > output->soc->mode_config.max_width ||
	    mode.vdisplay > output->soc->mode_config.max_height)
		return false;
	if (helpers && helpers->mode_valid &&
	    helpers->mode_valid(output->encoder, &mode) != MODE_OK)
		return false;

	drm_for_each_crtc(crtc, output->soc)
		if (drm_encoder_crtc_ok(output->encoder, crtc) &&
		    (!crtc->helper_private->mode_valid ||
		     crtc->helper_private->mode_valid(crtc, &mode) == MODE_OK))
			return true;

	return false;
}

/* The connector may be the SoC driver's own, and lives as long as its device. */
int kyo_output_find_connector(struct kyo_output *output)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;

	drm_connector_list_iter_begin(output->soc, &iter);
	drm_for_each_connector_iter(connector, &iter)
		if (drm_connector_has_possible_encoder(connector, output->encoder))
			break;
	drm_connector_list_iter_end(&iter);

	output->connector = connector;

	return connector ? 0 : -ENODEV;
}

static bool kyo_output_can_use(const struct kyo_output *output, unsigned long lanes,
			       enum kyo_pixel_format format)
{
	struct drm_crtc *crtc;
	unsigned int i;

	for_each_set_bit(i, &lanes, KYO_LANES)
		if (!kyo_lane_mask(format, i))
			return false;

	drm_for_each_crtc(crtc, output->soc) {
		if (!drm_encoder_crtc_ok(output->encoder, crtc))
			continue;
		for (i = 0; i < crtc->primary->format_count; i++)
			if (crtc->primary->format_types[i] == kyo_fourccs[format])
				return true;
	}

	return false;
}

/* The format that is nearest to the bus, so that the SoC converts the least. */
int kyo_output_pick_format(const struct kyo_output *output, const struct kyo_stn_config *config)
{
	int format;

	if (hweight32(config->bus->lanes) == 16 &&
	    kyo_output_can_use(output, config->lanes, KYO_RGB565))
		return KYO_RGB565;

	for (format = 0; format < ARRAY_SIZE(kyo_fourccs); format++)
		if (kyo_output_can_use(output, config->lanes, format))
			return format;

	dev_err(config->dev, "%s has no pixel format that reaches lanes %#08x\n",
		dev_name(output->soc->dev), config->lanes);

	return -EINVAL;
}

u32 kyo_output_fourcc(enum kyo_pixel_format format)
{
	return kyo_fourccs[format];
}
