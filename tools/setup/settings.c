// SPDX-License-Identifier: GPL-2.0-only
/* A probe that fails takes HDMI with it on a Pi, so what a parameter can set is checked here. */

#include "core/encode.h"
#include "core/order.h"
#include "core/timing.h"
#include "named.h"
#include "settings.h"

static const void *settings_get(void *context, const char *child, const char *name, int *length)
{
	const struct node *panel = context;
	const void *fdt = panel->tree->fdt;

	return fdt_getprop(fdt, child ? fdt_subnode_offset(fdt, panel->offset, child) :
					panel->offset, name, length);
}

const struct kyo_desc *settings_panel(const struct node *panel)
{
	const struct kyo_desc *desc =
		panel_by_tree(&(struct kyo_tree) { settings_get, (void *)panel }, panel->path);

	if (!desc)
		die(STATUS_USAGE, "the driver knows no panel \"%s\"",
		    printable(node_text(panel, "compatible")));

	return desc;
}

/* Every @step'th value is allowed. */
static void check(const struct node *node, const char *parameter, const char *name, s32 least,
		  s32 most, s32 step)
{
	s32 value = node_cell(node, name, 0, least);

	if (value < least || value > most || (value - least) % step)
		die(STATUS_USAGE, "%s (%s) is %d, allowed: %d to %d%s", parameter, name, value,
		    least, most, step > 1 ? text(", in steps of %d", step) : "");
}

static void check_gpio(const struct wiring *w, const struct node *node, const char *parameter,
		       const char *name)
{
	const struct node *chip = tree_named(w->panel->tree, "/__symbols__", w->header->banks[0]);
	u32 line = node_cell(node, name, 1, 0);

	if (w->header->lines && chip && node_link(node, name) == chip && line >= w->header->lines)
		die(STATUS_USAGE, "%s (%s) is %d, allowed: 0 to %u", parameter, name, line,
		    w->header->lines - 1);
}

static void check_supplies(const struct kyo_desc *desc, const struct wiring *w)
{
	const struct kyo_range *vdd = &desc->supplies[0].uv;

	if (!desc->supplies[1].uv.max)
		check(node_link(w->panel, "power-supply"), "vdd", "regulator-min-microvolt",
		      vdd->min, vdd->max, 1);
	if (kyo_has_contrast(desc))
		check(w->panel, "vcont", "kyo,vcont-microvolt", desc->stn->contrast_uv.min,
		      desc->stn->contrast_uv.max, 1);
}

/* One number, or <least typical most>. */
static u32 timing_field(const struct node *panel, const char *name)
{
	int length;
	const fdt32_t *cells = settings_get((void *)panel, "panel-timing", name, &length);

	if (!cells || (length != sizeof(*cells) && length != 3 * sizeof(*cells)))
		die(STATUS_USAGE, "panel-timing needs %s: one number, or <least typical most>",
		    name);

	return fdt32_ld(cells + (length != sizeof(*cells)));
}

static struct kyo_timing timing_of(const struct kyo_glass *glass, const struct node *panel)
{
	char why[KYO_RULE_LEN];
	struct kyo_rules rules;
	struct kyo_timing t;

	if (fdt_subnode_offset(panel->tree->fdt, panel->offset, "panel-timing") < 0)
		return glass->desc->timing;

	t = (struct kyo_timing) {
		timing_field(panel, "clock-frequency"),
		timing_field(panel, "hactive"), timing_field(panel, "hfront-porch"),
		timing_field(panel, "hsync-len"), timing_field(panel, "hback-porch"),
		timing_field(panel, "vactive"), timing_field(panel, "vfront-porch"),
		timing_field(panel, "vsync-len"), timing_field(panel, "vback-porch"),
	};
	if (!kyo_timing_check(glass->desc, glass->supply, &t, &rules))
		die(STATUS_USAGE, "panel-timing: %s", kyo_rule_text(kyo_rules_worst(&rules), why));

	return t;
}

static void check_waits(const struct kyo_desc *desc, const struct kyo_timing *timing,
			const struct node *panel)
{
	enum kyo_step step;
	int on;

	for (step = KYO_VDD; step < KYO_NUM_STEPS; step++) {
		for (on = 0; on < 2; on++) {
			struct kyo_range ms = kyo_wait_range(desc, timing, step, on);

			if (ms.max)
				check(panel, "a wait", kyo_step_delay(step, on), ms.min, ms.max, 1);
		}
	}
	check(panel, "a wait", "kyo,disp-rest-ms", desc->stn ? desc->stn->rest_ms : 0,
	      KYO_REST_MAX_MS, 1);
}

static void check_bus(const struct kyo_desc *desc, const struct wiring *w)
{
	u32 lanes = node_count(w->stn, "kyo,data-lanes");

	if (lanes != kyo_stn_data_lines(desc->stn))
		die(STATUS_USAGE, "kyo,data-lanes has %u lanes, and this bus takes %u: name one bus",
		    lanes, kyo_stn_data_lines(desc->stn));
	if (node_get(w->panel, "kyo,alternate-bytes", NULL) && !kyo_stn_odd_even(desc->stn))
		die(STATUS_USAGE, "alternate-bytes needs an odd/even bus, which %s lacks",
		    printable(desc->part));
}

/* As the probe plans it, before the port's own limits are known. */
static void check_carrier(const struct kyo_glass *glass, const struct wiring *w)
{
	const struct kyo_desc *desc = glass->desc;
	struct kyo_port_limits port = {
		.clock.hz = node_cell(w->stn, "kyo,pixel-clock-hz", 0, 0) / 1000 * 1000,
		.min_hblank = node_cell(w->stn, "kyo,min-hblank", 0, KYO_DEFAULT_HBLANK),
		.min_vblank = node_cell(w->stn, "kyo,min-vblank", 0, KYO_DEFAULT_VBLANK),
	};
	struct kyo_carrier carrier;
	const char *why;

	check(w->stn, "clock-frequency", "kyo,pixel-clock-hz", KYO_MIN_PORT_HZ, KYO_MAX_PORT_HZ, 1);
	check(w->stn, "the blanking", "kyo,min-hblank", KYO_MIN_HBLANK, KYO_MAX_HBLANK, 1);
	check(w->stn, "the blanking", "kyo,min-vblank", 1, KYO_MAX_VBLANK, 1);

	why = kyo_carrier_plan(glass, &port, &carrier);
	if (why)
		die(STATUS_USAGE, "no carrier for %s: %s (clock-frequency is %s; allowed: %u to %u frames/s, CP to %u Hz)",
		    printable(desc->part), why, port.clock.hz ? text("%u", port.clock.hz) : "free",
		    desc->stn->frame_hz.min, desc->stn->frame_hz.max,
		    kyo_cp_max_hz(&glass->supply->switching));
}

void settings_check(const struct kyo_desc *desc, const struct wiring *w)
{
	const struct node *light = node_link(w->panel, "backlight");
	const struct node *vdd = node_link(w->panel, "power-supply");
	u32 vdd_uv = node_cell(vdd, "regulator-min-microvolt", 0, 0);
	struct kyo_timing timing;
	struct kyo_glass glass = {
		desc, kyo_supply_at(desc, vdd_uv) ?: desc->supplies, &timing,
		node_get(w->stn, "kyo,m-lane", NULL)
	};
	enum kyo_look_item item;

	check_gpio(w, vdd, "vdd-gpio", "gpio");
	check_gpio(w, w->panel, "disp-gpio", "enable-gpios");
	check_gpio(w, w->panel, "power-fail-gpio", "kyo,power-fail-gpios");
	check_gpio(w, light, "backlight-gpio", "enable-gpios");
	check_gpio(w, light, "backlight-gpio", "gpios");
	check(w->panel, "rotate", "rotation", 0, 270, 90);
	check(light, "backlight-def-brightness", "default-brightness-level", 0,
	      max_t(int, node_count(light, "brightness-levels") - 1, 0), 1);
	check(w->stn, "phases", "kyo,dither-phases", 1, KYO_MAX_PHASES, 2);
	for (item = 0; item <= KYO_LOOK_THRESHOLD; item++)
		check(w->stn, "the look", kyo_look_rule(item)->property, kyo_look_rule(item)->least,
		      kyo_look_rule(item)->most, 1);
	check_supplies(desc, w);
	timing = timing_of(&glass, w->panel);
	check_waits(desc, &timing, w->panel);
	if (w->stn && desc->stn) {
		check_bus(desc, w);
		check_carrier(&glass, w);
	}
}
