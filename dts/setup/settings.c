// SPDX-License-Identifier: GPL-2.0-only
/* A probe that fails takes HDMI with it on a Pi, so what a parameter can set is checked here. */

#include "core/encode.h"
#include "core/order.h"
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
	enum kyo_step step;
	int on;

	if (!desc->supplies[1].uv.max)
		check(node_link(w->panel, "power-supply"), "vdd", "regulator-min-microvolt",
		      vdd->min, vdd->max, 1);
	if (kyo_has_contrast(desc))
		check(w->panel, "vcont", "kyo,vcont-microvolt", desc->stn->contrast_uv.min,
		      desc->stn->contrast_uv.max, 1);
	for (step = KYO_VDD; step < KYO_NUM_STEPS; step++)
		for (on = 0; on < 2; on++)
			if (kyo_step_delay(step, on))
				check(w->panel, "a wait", kyo_step_delay(step, on), 1,
				      KYO_DELAY_MAX_MS, 1);
	check(w->panel, "a wait", "kyo,disp-rest-ms", 0, KYO_REST_MAX_MS, 1);
}

void settings_check(const struct kyo_desc *desc, const struct wiring *w)
{
	const struct node *light = node_link(w->panel, "backlight");
	u32 lanes = node_count(w->stn, "kyo,data-lanes");
	enum kyo_look_item item;

	check_gpio(w, node_link(w->panel, "power-supply"), "vdd-gpio", "gpio");
	check_gpio(w, w->panel, "disp-gpio", "enable-gpios");
	check_gpio(w, light, "backlight-gpio", "enable-gpios");
	check_gpio(w, light, "backlight-gpio", "gpios");
	check(w->panel, "rotate", "rotation", 0, 270, 90);
	check(light, "backlight-def-brightness", "default-brightness-level", 0,
	      max_t(int, node_count(light, "brightness-levels") - 1, 0), 1);
	check(w->stn, "phases", "kyo,dither-phases", 1, KYO_MAX_PHASES, 2);
	for (item = 0; item <= KYO_LOOK_THRESHOLD; item++)
		check(w->stn, "the look", kyo_look_rule(item)->property, kyo_look_rule(item)->least,
		      kyo_look_rule(item)->most, 1);
	check(w->stn, "clock-frequency", "kyo,pixel-clock-hz", KYO_MIN_PORT_HZ, KYO_MAX_PORT_HZ, 1);
	check_supplies(desc, w);
	if (w->stn && desc->stn && lanes != kyo_stn_data_lines(desc->stn))
		die(STATUS_USAGE, "kyo,data-lanes has %u lanes, and this bus takes %u: name one bus",
		    lanes, kyo_stn_data_lines(desc->stn));
}
