// SPDX-License-Identifier: GPL-2.0-only
/* Reads a kyo,stn-dpi node, and checks that it leaves a carrier for its panel. */

#include "stn-settings.h"

/* With more phases a dot blinks more slowly, which shows, and the frames take more memory. */
#define KYO_DEFAULT_PHASES	7

const char * const kyo_stn_controller_properties[] = {
	"kyo,bus-format", "kyo,cp-lane", "kyo,load-lane", "kyo,frm-lane", "kyo,data-lanes",
	"kyo,pixel-clock-hz", "kyo,min-hblank", "kyo,min-vblank", "kyo,dither-phases",
	"kyo,m-lane", "kyo,gamma-percent", "kyo,threshold", "kyo,invert", "flip-horizontal",
	"flip-vertical", "pinctrl-", NULL
};

static void kyo_read_lanes(struct kyo_stn_settings *s, const char *name, u32 *lanes, int count,
			   struct kyo_reader *r)
{
	int i;

	if (kyo_count(r, name) != count)
		kyo_read_err(r, "%s has %d lanes, and %s needs %d", name, kyo_count(r, name),
			     s->glass.desc->part, count);
	kyo_numbers(r, name, count, 0, KYO_LANES - 1, lanes);

	for (i = 0; i < count && !kyo_failed(r); i++) {
		if (!(s->bus->lanes & BIT(lanes[i])))
			kyo_read_err(r, "%s: lane %u has no pin on an %s port, whose lanes are %#08x",
				     name, lanes[i], s->bus->name, s->bus->lanes);
		if (s->lanes & BIT(lanes[i]))
			kyo_read_err(r, "%s: lane %u is used twice", name, lanes[i]);
		s->lanes |= BIT(lanes[i]);
	}
}

static void kyo_read_wiring(struct kyo_stn_settings *s, struct kyo_reader *r)
{
	struct kyo_wiring *w = &s->wiring;

	s->bus = kyo_read_bus_format(r, "rgb888");
	kyo_read_lanes(s, "kyo,cp-lane", &w->cp, 1, r);
	kyo_read_lanes(s, "kyo,load-lane", &w->load, 1, r);
	kyo_read_lanes(s, "kyo,frm-lane", &w->frm, 1, r);
	if (s->glass.needs_m)
		kyo_read_lanes(s, "kyo,m-lane", &w->m, 1, r);
	kyo_read_lanes(s, "kyo,data-lanes", w->data, kyo_stn_data_lines(s->glass.desc->stn), r);
}

static void kyo_read_limits(struct kyo_port_limits *limits, struct kyo_reader *r)
{
	/* A DRM mode holds whole kHz. */
	limits->clock.hz = kyo_number(r, "kyo,pixel-clock-hz", KYO_MIN_PORT_HZ, KYO_MAX_PORT_HZ, 0);
	limits->clock.hz -= limits->clock.hz % 1000;
	limits->min_hblank = kyo_number(r, "kyo,min-hblank", KYO_MIN_HBLANK, KYO_MAX_HBLANK,
					KYO_DEFAULT_HBLANK);
	limits->min_vblank = kyo_number(r, "kyo,min-vblank", 1, KYO_MAX_VBLANK, KYO_DEFAULT_VBLANK);
}

static void kyo_read_dither(struct kyo_stn_settings *s, struct kyo_reader *r)
{
	enum kyo_look_item item;

	/* The panel reverses its polarity by itself, so an even cycle could leave DC on a dot. */
	s->phases = kyo_number(r, "kyo,dither-phases", 1, KYO_MAX_PHASES, KYO_DEFAULT_PHASES);
	if (s->phases % 2 == 0)
		kyo_read_err(r, "kyo,dither-phases is %u, allowed: odd numbers from 1 to %d",
			     s->phases, KYO_MAX_PHASES);

	s->look = KYO_PLAIN_LOOK;
	for (item = 0; item < KYO_LOOK_ITEMS; item++) {
		const struct kyo_look_rule *rule = kyo_look_rule(item);
		u32 *value = &s->look.value[item];

		if (rule->most == 1)
			*value = kyo_has(r, rule->property);
		else
			*value = kyo_number(r, rule->property, rule->least, rule->most, *value);
	}
}

/* Adds the values and the limits to @why, which kyo_carrier_plan() has returned. */
const char *kyo_no_carrier_text(const struct kyo_glass *glass, const struct kyo_port_limits *limits,
				const char *why, char text[KYO_ERROR_LEN])
{
	const struct kyo_range *frame_hz = &glass->desc->stn->frame_hz;

	snprintf(text, KYO_ERROR_LEN,
		 "no carrier for %s: %s (kyo,pixel-clock-hz %u, kyo,min-hblank %u, kyo,min-vblank %u; allowed: %u to %u frames/s, CP to %u Hz)",
		 glass->desc->part, why, limits->clock.hz, limits->min_hblank, limits->min_vblank,
		 frame_hz->min, frame_hz->max, kyo_cp_max_hz(&glass->supply->switching));

	return text;
}

/* The port's own limits are not known yet. This fails only if no port could serve the tree. */
static void kyo_plan_carrier(struct kyo_stn_settings *s, struct kyo_reader *r)
{
	char text[KYO_ERROR_LEN];
	const char *why;

	if (kyo_failed(r))
		return;

	why = kyo_carrier_plan(&s->glass, &s->limits, &s->carrier);
	if (why)
		kyo_read_err(r, "%s", kyo_no_carrier_text(&s->glass, &s->limits, why, text));
}

void kyo_stn_settings_read(struct kyo_stn_settings *s, const struct kyo_panel_settings *panel,
			   struct kyo_reader *r)
{
	*s = (struct kyo_stn_settings) {
		.glass = { panel->desc, panel->supply, &panel->timing, kyo_has(r, "kyo,m-lane") },
		.wiring.alternate_bytes = panel->alternate_bytes,
	};

	if (!panel->desc->stn) {
		kyo_read_err(r, "port@1 leads to %s, allowed: an STN panel", panel->desc->part);
		return;
	}

	kyo_read_wiring(s, r);
	kyo_read_limits(&s->limits, r);
	kyo_read_dither(s, r);
	kyo_plan_carrier(s, r);
}

void kyo_stn_settings_show(const struct kyo_stn_settings *s, struct seq_file *file)
{
	const struct kyo_stn *stn = s->glass.desc->stn;
	const struct kyo_wiring *w = &s->wiring;
	char name[KYO_LINE_NAME_LEN];
	enum kyo_look_item item;
	u32 line;

	seq_printf(file, "kyo,bus-format: %s\n", s->bus->name);
	seq_printf(file, "lanes: CP %u, LOAD %u, FRM %u", w->cp, w->load, w->frm);
	if (s->glass.needs_m)
		seq_printf(file, ", M %u", w->m);
	for (line = 0; line < kyo_stn_data_lines(stn); line++) {
		kyo_stn_line_name(stn, line, name);
		seq_printf(file, ", %s %u", name, w->data[line]);
	}
	seq_printf(file, "\nkyo,pixel-clock-hz: %u\n", s->limits.clock.hz);
	seq_printf(file, "kyo,min-hblank: %u\n", s->limits.min_hblank);
	seq_printf(file, "kyo,min-vblank: %u\n", s->limits.min_vblank);
	seq_printf(file, "kyo,dither-phases: %u\n", s->phases);
	for (item = 0; item < KYO_LOOK_ITEMS; item++)
		seq_printf(file, "%s: %u\n", kyo_look_rule(item)->property, s->look.value[item]);
}
