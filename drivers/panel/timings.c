// SPDX-License-Identifier: GPL-2.0-only
/* Reads panel-timing or display-timings, and holds it to the datasheet. */

#include <linux/of.h>

#include <drm/drm_connector.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>

#include "core/timing.h"
#include "timings.h"

static bool kyo_timings_legal(struct device *dev, const char *node, const struct kyo_panel *panel,
			      const struct kyo_timing *t)
{
	char text[KYO_RULE_LEN];
	struct kyo_rules rules;
	unsigned int i;

	if (kyo_timing_check(panel->desc, panel->supply, t, &rules))
		return true;

	for (i = 0; i < rules.count; i++)
		if (!kyo_rule_met(&rules.rule[i]))
			dev_err(dev, "%s: %s\n", node, kyo_rule_text(&rules.rule[i], text));

	return false;
}

static const char *kyo_timings_bad_flag(const struct kyo_desc *desc, enum display_flags flags)
{
	bool hsync_high = kyo_hsync_high(desc), vsync_high = kyo_vsync_high(desc);
	bool de_low = desc->tft && desc->tft->de_low;
	const struct {
		enum display_flags flag;
		bool applies;
		const char *text;
	} illegal[] = {
		{ DISPLAY_FLAGS_INTERLACED, true, "interlaced is not allowed" },
		{ DISPLAY_FLAGS_DOUBLESCAN, true, "doublescan is not allowed" },
		{ DISPLAY_FLAGS_DOUBLECLK, true, "doubleclk is not allowed" },
		{ DISPLAY_FLAGS_DE_LOW, !de_low, "de-active is 0, allowed: 1" },
		{ DISPLAY_FLAGS_HSYNC_HIGH, !hsync_high, "hsync-active is 1, allowed: 0" },
		{ DISPLAY_FLAGS_VSYNC_HIGH, !vsync_high, "vsync-active is 1, allowed: 0" },
		{ DISPLAY_FLAGS_HSYNC_LOW, hsync_high, "hsync-active is 0, allowed: 1" },
		{ DISPLAY_FLAGS_VSYNC_LOW, vsync_high, "vsync-active is 0, allowed: 1" },
		/* An STN takes its data as CP falls (section 8). */
		{ DISPLAY_FLAGS_PIXDATA_NEGEDGE, desc->stn, "pixelclk-active is 0, allowed: 1" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(illegal); i++)
		if (flags & illegal[i].flag && illegal[i].applies)
			return illegal[i].text;

	return NULL;
}

/* Changes nothing if @dt is not legal. */
static int kyo_timings_use(struct device *dev, const char *node, const struct display_timing *dt,
			   struct kyo_panel *panel, u32 *bus_flags)
{
	const char *bad_flag = kyo_timings_bad_flag(panel->desc, dt->flags);
	struct kyo_timing t = {
		dt->pixelclock.typ,
		dt->hactive.typ, dt->hfront_porch.typ, dt->hsync_len.typ, dt->hback_porch.typ,
		dt->vactive.typ, dt->vfront_porch.typ, dt->vsync_len.typ, dt->vback_porch.typ,
	};

	if (bad_flag) {
		dev_err(dev, "%s: %s\n", node, bad_flag);
		return -EINVAL;
	}
	if (!kyo_timings_legal(dev, node, panel, &t))
		return -EINVAL;

	/* The mode holds whole kHz, and must be legal too. */
	t.clock_hz = rounddown(t.clock_hz, 1000);
	if (!kyo_timings_legal(dev, node, panel, &t))
		return -EINVAL;

	panel->timing = t;
	panel->timing_named = true;
	if (dt->flags & DISPLAY_FLAGS_PIXDATA_NEGEDGE)
		*bus_flags ^= DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE |
			      DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE;
	if (dt->flags & DISPLAY_FLAGS_SYNC_NEGEDGE)
		*bus_flags ^= DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE | DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE;

	return 0;
}

static bool kyo_timings_present(struct device *dev, const char *name)
{
	struct device_node *node = of_get_child_by_name(dev->of_node, name);

	of_node_put(node);

	return node;
}

/* Such a node was often written for another driver or panel: a bad one is no reason to fail. */
static void kyo_timings_read_list(struct device *dev, struct kyo_panel *panel, u32 *bus_flags)
{
	struct display_timings *list = of_get_display_timings(dev->of_node);

	if (!list || kyo_timings_use(dev, "display-timings", list->timings[list->native_mode],
				     panel, bus_flags))
		dev_warn(dev, "display-timings is not usable: keeping the panel's own timing\n");
	if (list)
		display_timings_release(list);
}

int kyo_timings_read(struct device *dev, struct kyo_panel *panel, u32 *bus_flags)
{
	const struct kyo_tft *tft = panel->desc->tft;
	bool list = kyo_timings_present(dev, "display-timings");
	struct display_timing dt;
	int ret;

	/* On the TFTs the falling edge is an assumption, which pixelclk-active changes. */
	*bus_flags = DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE | DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE |
		     (tft && tft->de_low ? DRM_BUS_FLAG_DE_LOW : DRM_BUS_FLAG_DE_HIGH);

	if (!kyo_timings_present(dev, "panel-timing")) {
		if (list)
			kyo_timings_read_list(dev, panel, bus_flags);
		return 0;
	}
	if (list)
		dev_warn(dev, "display-timings is ignored, since there is a panel-timing\n");

	ret = of_get_display_timing(dev->of_node, "panel-timing", &dt);
	if (ret)
		return dev_err_probe(dev, ret,
				     "panel-timing lacks a property, or has a malformed one\n");

	return kyo_timings_use(dev, "panel-timing", &dt, panel, bus_flags);
}
