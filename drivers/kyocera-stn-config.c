// SPDX-License-Identifier: GPL-2.0-only
/* Reads and checks the kyo,stn-dpi node. */

#include "kyocera-bus.h"
#include "kyocera-mode.h"
#include "kyocera-property.h"
#include "kyocera-stn.h"

/* What a PL111 needs; other ports say so in the device tree. */
#define KYO_DEFAULT_HBLANK	6
#define KYO_DEFAULT_VBLANK	1
/* More phases blink more slowly, which shows, and cost memory. */
#define KYO_DEFAULT_PHASES	7
#define KYO_MIN_CLOCK_HZ	1000000
#define KYO_MAX_CLOCK_HZ	200000000

static int kyo_read_lanes(struct kyo_stn_device *stn, const char *name, u32 *lanes, int count)
{
	struct device *dev = stn->drm.dev;
	int found = max(device_property_count_u32(dev, name), 0);
	int i;

	if (found != count || device_property_read_u32_array(dev, name, lanes, count))
		return dev_err_probe(dev, -EINVAL, "%s has %d lanes, and %s needs %d\n",
				     name, found, stn->panel->desc->part, count);

	for (i = 0; i < count; i++) {
		if (lanes[i] >= KYO_LANES)
			return dev_err_probe(dev, -EINVAL, "%s: lane is %u, allowed: 0 to %d\n",
					     name, lanes[i], KYO_LANES - 1);
		if (!(stn->bus->lanes & BIT(lanes[i])))
			return dev_err_probe(dev, -EINVAL,
					     "%s: lane %u has no pin on an %s port, whose lanes are %#08x\n",
					     name, lanes[i], stn->bus->name, stn->bus->lanes);
		if (stn->lanes & BIT(lanes[i]))
			return dev_err_probe(dev, -EINVAL, "%s: lane %u is used twice\n",
					     name, lanes[i]);
		stn->lanes |= BIT(lanes[i]);
	}

	return 0;
}

static int kyo_read_wiring(struct kyo_stn_device *stn)
{
	const struct kyo_stn *glass = stn->panel->desc->stn;
	struct kyo_wiring *w = &stn->wiring;

	stn->bus = kyo_bus_format_get(stn->drm.dev, "rgb888");
	if (!stn->bus)
		return -EINVAL;

	w->bus = glass->bus;
	w->alternate_bytes = stn->panel->alternate_bytes;

	return kyo_read_lanes(stn, "kyo,cp-lane", &w->cp, 1) ?:
	       kyo_read_lanes(stn, "kyo,load-lane", &w->load, 1) ?:
	       kyo_read_lanes(stn, "kyo,frm-lane", &w->frm, 1) ?:
	       kyo_read_lanes(stn, "kyo,data-lanes", w->data, kyo_stn_data_lines(glass));
}

static int kyo_read_port(struct kyo_stn_device *stn)
{
	struct kyo_port_limits *limits = &stn->limits;
	struct device *dev = stn->drm.dev;
	int ret;

	limits->min_hblank = KYO_DEFAULT_HBLANK;
	limits->min_vblank = KYO_DEFAULT_VBLANK;
	stn->wanted_phases = KYO_DEFAULT_PHASES;

	ret = kyo_read_u32(dev, "kyo,pixel-clock-hz", KYO_MIN_CLOCK_HZ, KYO_MAX_CLOCK_HZ,
			   &limits->clock_hz) ?:
	      kyo_read_u32(dev, "kyo,min-hblank", KYO_MIN_HBLANK, KYO_MAX_HBLANK,
			   &limits->min_hblank) ?:
	      kyo_read_u32(dev, "kyo,min-vblank", 1, KYO_MAX_VBLANK, &limits->min_vblank) ?:
	      kyo_read_u32(dev, "kyo,dither-phases", 1, KYO_MAX_PHASES, &stn->wanted_phases);
	if (ret)
		return ret;

	/* The panel reverses polarity by itself; an even cycle could leave DC on a dot. */
	if (stn->wanted_phases % 2 == 0)
		return dev_err_probe(dev, -EINVAL,
				     "kyo,dither-phases is %u, allowed: odd numbers to %d\n",
				     stn->wanted_phases, KYO_MAX_PHASES);

	return 0;
}

/* Runs at probe, and again once the port's own limits are known. */
int kyo_stn_plan(struct kyo_stn_device *stn)
{
	const struct kyo_port_limits *limits = &stn->limits;
	const struct kyo_panel *panel = stn->panel;
	const struct kyo_range *frame_hz = &panel->desc->stn->frame_hz;
	const char *why;

	why = kyo_carrier_plan(panel->desc, panel->supply, &panel->timing, limits, &stn->carrier);
	if (why) {
		dev_err(stn->drm.dev, "no carrier for %s: %s (kyo,pixel-clock-hz %u, kyo,min-hblank %u, kyo,min-vblank %u; allowed: %u to %u frames/s, CP to %u Hz)\n",
			panel->desc->part, why, limits->clock_hz, limits->min_hblank,
			limits->min_vblank, frame_hz->min, frame_hz->max,
			kyo_cp_max_hz(&panel->supply->switching));
		return -EINVAL;
	}

	kyo_timing_to_mode(&stn->carrier.timing, DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC,
			   &stn->carrier_mode);
	/* Only modes from user space get these filled in for them. */
	drm_mode_set_crtcinfo(&stn->carrier_mode, 0);

	return 0;
}

int kyo_stn_configure(struct kyo_stn_device *stn)
{
	return kyo_read_wiring(stn) ?: kyo_read_port(stn) ?: kyo_stn_plan(stn);
}
