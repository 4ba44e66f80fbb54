// SPDX-License-Identifier: GPL-2.0-only
/* Reads and checks the kyo,stn-dpi node. */

#include "config.h"
#include "include/property.h"
#include "include/unread.h"

/* More phases blink more slowly, which shows, and cost memory. */
#define KYO_DEFAULT_PHASES	7

static int kyo_read_lanes(struct kyo_stn_config *config, const char *name, u32 *lanes, int count)
{
	struct device *dev = config->dev;
	int found = max(device_property_count_u32(dev, name), 0);
	int i;

	if (found != count || device_property_read_u32_array(dev, name, lanes, count))
		return dev_err_probe(dev, -EINVAL, "%s has %d lanes, and %s needs %d\n",
				     name, found, config->panel->desc->part, count);

	for (i = 0; i < count; i++) {
		if (lanes[i] >= KYO_LANES)
			return dev_err_probe(dev, -EINVAL, "%s: lane is %u, allowed: 0 to %d\n",
					     name, lanes[i], KYO_LANES - 1);
		if (!(config->bus->lanes & BIT(lanes[i])))
			return dev_err_probe(dev, -EINVAL,
					     "%s: lane %u has no pin on an %s port, whose lanes are %#08x\n",
					     name, lanes[i], config->bus->name, config->bus->lanes);
		if (config->lanes & BIT(lanes[i]))
			return dev_err_probe(dev, -EINVAL, "%s: lane %u is used twice\n",
					     name, lanes[i]);
		config->lanes |= BIT(lanes[i]);
	}

	return 0;
}

static int kyo_read_wiring(struct kyo_stn_config *config)
{
	const struct kyo_stn *glass = config->panel->desc->stn;
	struct kyo_wiring *w = &config->wiring;

	config->bus = kyo_bus_format_get(config->dev, "rgb888");
	if (!config->bus)
		return -EINVAL;

	config->glass.needs_m = device_property_present(config->dev, "kyo,m-lane");
	w->alternate_bytes = config->panel->alternate_bytes;

	return kyo_read_lanes(config, "kyo,cp-lane", &w->cp, 1) ?:
	       kyo_read_lanes(config, "kyo,load-lane", &w->load, 1) ?:
	       kyo_read_lanes(config, "kyo,frm-lane", &w->frm, 1) ?:
	       (config->glass.needs_m ? kyo_read_lanes(config, "kyo,m-lane", &w->m, 1) : 0) ?:
	       kyo_read_lanes(config, "kyo,data-lanes", w->data, kyo_stn_data_lines(glass));
}

static int kyo_read_port(struct kyo_stn_config *config)
{
	struct kyo_port_limits *limits = &config->limits;
	struct device *dev = config->dev;
	int ret;

	limits->min_hblank = KYO_DEFAULT_HBLANK;
	limits->min_vblank = KYO_DEFAULT_VBLANK;
	config->phases = KYO_DEFAULT_PHASES;

	ret = kyo_read_u32(dev, "kyo,pixel-clock-hz", KYO_MIN_PORT_HZ, KYO_MAX_PORT_HZ,
			   &limits->clock.hz) ?:
	      kyo_read_u32(dev, "kyo,min-hblank", KYO_MIN_HBLANK, KYO_MAX_HBLANK,
			   &limits->min_hblank) ?:
	      kyo_read_u32(dev, "kyo,min-vblank", 1, KYO_MAX_VBLANK, &limits->min_vblank) ?:
	      kyo_read_u32(dev, "kyo,dither-phases", 1, KYO_MAX_PHASES, &config->phases);
	if (ret)
		return ret;
	limits->clock.hz = rounddown(limits->clock.hz, 1000);

	/* The panel reverses polarity by itself; an even cycle could leave DC on a dot. */
	if (config->phases % 2 == 0)
		return dev_err_probe(dev, -EINVAL,
				     "kyo,dither-phases is %u, allowed: odd numbers to %d\n",
				     config->phases, KYO_MAX_PHASES);

	return 0;
}

static int kyo_read_look(struct kyo_stn_config *config)
{
	enum kyo_look_item item;
	int ret = 0;

	config->look = KYO_PLAIN_LOOK;
	for (item = 0; !ret && item < KYO_LOOK_ITEMS; item++) {
		const struct kyo_look_rule *rule = kyo_look_rule(item);

		if (rule->most == 1)
			config->look.value[item] = device_property_present(config->dev,
									   rule->property);
		else
			ret = kyo_read_u32(config->dev, rule->property, rule->least, rule->most,
					   &config->look.value[item]);
	}

	return ret;
}

int kyo_stn_configure(struct kyo_stn_config *config, struct device *dev, struct kyo_panel *panel)
{
	static const char * const known[] = {
		"kyo,bus-format", "kyo,cp-lane", "kyo,load-lane", "kyo,frm-lane", "kyo,data-lanes",
		"kyo,pixel-clock-hz", "kyo,min-hblank", "kyo,min-vblank", "kyo,dither-phases",
		"kyo,m-lane", "kyo,gamma-percent", "kyo,threshold", "kyo,invert", "flip-horizontal",
		"flip-vertical", "pinctrl-", NULL
	};

	config->dev = dev;
	config->panel = panel;
	config->glass = (struct kyo_glass) { panel->desc, panel->supply, &panel->timing };
	kyo_warn_unread(dev, (const char * const * []) { known, NULL });

	return kyo_read_wiring(config) ?: kyo_read_port(config) ?: kyo_read_look(config);
}
