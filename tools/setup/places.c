// SPDX-License-Identifier: GPL-2.0-only
/*
 * The overlays' __overrides__ can write a number to a cell, but moving a signal takes more: a
 * lane's pin must also join the pin states, and a BeagleBone's pin may be on another GPIO bank.
 * So the programs read all the pins out of the overlay, change them, and write them back.
 */

#include "core/bus.h"
#include "edit.h"
#include "parameters.h"
#include "places.h"
#include "states.h"

#define MOST_DATA	16
#define LANES		24
#define STN_NODE	"stn-controller"
#define DATA_LANES	"kyo,data-lanes"
#define FORMAT		"kyo,bus-format"

/* Where the overlays keep each signal's pin, apart from the data lines'. */
static const struct signal {
	const char *parameter;
	enum place_kind kind;
	const char *node, *property;	/* without @node, the property may be in any node */
	bool optional;
} signals[] = {
	{ "vcont-gpio", PLACE_PWM, "panel", "pwms" },
	{ "dimmer-gpio", PLACE_PWM, "backlight", "pwms", true },
	{ "vdd-gpio", PLACE_SWITCH, "regulator-panel-vdd", "gpio" },
	{ "vlcd-gpio", PLACE_SWITCH, "regulator-panel-vlcd", "gpio" },
	{ "vcont-gpio", PLACE_SWITCH, "regulator-panel-trimmer", "gpio" },
	{ "disp-gpio", PLACE_SWITCH, "panel", "enable-gpios" },
	{ "reset-gpio", PLACE_SWITCH, "panel", "reset-gpios" },
	{ "backlight-gpio", PLACE_SWITCH, "backlight", "enable-gpios" },
	{ "backlight-gpio", PLACE_SWITCH, "backlight", "gpios" },
	{ "rl-gpio", PLACE_SWITCH, NULL, "kyo,rl-gpios", true },
	{ "ud-gpio", PLACE_SWITCH, NULL, "kyo,ud-gpios", true },
	{ "vq-gpio", PLACE_SWITCH, NULL, "kyo,vq-gpios", true },
	{ "buffer-gpio", PLACE_BUFFER, NULL, "kyo,bus-enable-gpios", true },
	{ "power-fail-gpio", PLACE_INPUT, NULL, "kyo,power-fail-gpios" },
	{ "cp-gpio", PLACE_LANE, STN_NODE, "kyo,cp-lane" },
	{ "load-gpio", PLACE_LANE, STN_NODE, "kyo,load-lane" },
	{ "frm-gpio", PLACE_LANE, STN_NODE, "kyo,frm-lane" },
	{ "m-gpio", PLACE_LANE, STN_NODE, "kyo,m-lane" },
};

static const char *data_parameter(int line)
{
	return text("d%d-gpio", line);
}

bool places_know(const char *setting)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(signals); i++)
		if (setting_is(setting, signals[i].parameter))
			return true;
	for (i = 0; i < MOST_DATA; i++)
		if (setting_is(setting, data_parameter(i)))
			return true;

	return false;
}

static const char *stn_format(const struct places *p)
{
	return node_text(edit_find(p->tree, STN_NODE, FORMAT), FORMAT) ?: "rgb888";
}

/* Returns the lane that @pin carries in @format, or -1. */
static int lane_of(const struct header *header, int pin, const char *format)
{
	const struct kyo_bus_format *bus;
	int i, lane;

	for (i = 0; (bus = kyo_bus_format_at(i)); i++) {
		if (strcmp(bus->name, format))
			continue;
		for (lane = 0; lane < LANES; lane++)
			if (bus->lanes & BIT(lane) && header->lane(lane, format) == pin)
				return lane;
	}

	return -1;
}

static void read_lane(const struct places *p, struct place *place)
{
	u32 lane = node_cell(place->node, place->property, place->cell, U32_MAX);
	int pin = p->header->lane(lane, stn_format(p));

	/* A lane that the bus format lacks is left for the probe's reader to refuse. */
	if (pin != NO_PIN && lane_of(p->header, pin, stn_format(p)) == (int)lane)
		place->pin = pin;
	for (lane = 0; lane < LANES; lane++)
		place->allowed |= pin_bit(p->header->lane(lane, "rgb888"));
}

/* A PWM stays on an even or on an odd channel, so that the two PWMs never share one. */
static void read_pwm(const struct places *p, struct place *place)
{
	int odd = node_cell(place->node, "pwms", 1, 0) % 2;

	if (strcmp(edit_label(place->node, "pwms"), p->family->pwm))
		return;

	place->pin = p->header->pwms[odd];
	place->allowed = pin_bit(place->pin) | pin_bit(p->header->other_pwms[odd]);
}

static const char *bank_label(const struct places *p, int bank)
{
	return p->family->gpio ?: p->header->banks[bank];
}

static void read_gpio(const struct places *p, struct place *place)
{
	const char *label = edit_label(place->node, place->property);
	u32 line = node_cell(place->node, place->property, 1, U32_MAX);
	int bank;

	for (bank = 0; bank < MOST_BANKS && p->header->banks[bank]; bank++)
		if (!strcmp(label, bank_label(p, bank)))
			place->pin = p->header->gpio(bank, line);

	place->allowed = p->header->low;
	if (place->kind == PLACE_BUFFER)
		place->allowed |= p->header->high;
	if (place->kind == PLACE_INPUT)
		place->allowed = pin_bit(place->pin);
}

static bool is_disabled(const struct places *p, const char *name)
{
	return !begins(node_text(edit_find(p->tree, name, "status"), "status") ?: "ok", "ok");
}

/* Leaves out a signal that the overlay lacks, or has on a pin outside the header. */
static void add_place(struct places *p, const struct signal *signal, int cell)
{
	struct place place = {
		signal->parameter, signal->kind, signal->optional,
		edit_find(p->tree, signal->node, signal->property), signal->property, cell, NO_PIN,
	};

	if (!place.node)
		return;
	if (signal->node && is_disabled(p, signal->node))
		return;

	if (place.kind == PLACE_LANE)
		read_lane(p, &place);
	else if (place.kind == PLACE_PWM)
		read_pwm(p, &place);
	else
		read_gpio(p, &place);

	if (place.pin != NO_PIN)
		p->place[p->count++] = place;
}

static u64 read_tft_bus(const struct places *p)
{
	const char *format = node_text(edit_find(p->tree, "panel", FORMAT), FORMAT) ?: "rgb666";
	const char *compatible = node_text(edit_find(p->tree, "panel", "compatible"), "compatible");
	int bits = tft_bits(compatible ?: "", format), i;
	u64 pins = 0;

	for (i = 0; i < TFT_SYNCS; i++)
		pins |= pin_bit(p->header->syncs[i]);
	for (i = 0; i < LANES; i++)
		if (i % 8 >= 8 - bits)
			pins |= pin_bit(p->header->lane(i, format));

	return pins;
}

bool places_read(struct places *p, const void *overlay)
{
	unsigned int i;

	*p = (struct places) { family_of(overlay), .tree = edit_index(overlay) };
	if (!p->family || !states_exist(p))
		return false;

	p->header = p->family->header;
	p->stn = edit_find(p->tree, STN_NODE, NULL);
	if (!p->stn)
		p->tft_bus = read_tft_bus(p);

	for (i = 0; i < ARRAY_SIZE(signals); i++)
		add_place(p, &signals[i], 0);
	for (i = 0; i < MOST_DATA; i++) {
		struct signal line = { data_parameter(i), PLACE_LANE, STN_NODE, DATA_LANES };

		add_place(p, &line, i);
	}

	return true;
}

struct place *places_find(struct places *p, const char *setting)
{
	struct place *place;

	for_each_place(place, p)
		if (setting_is(setting, place->parameter))
			return place;

	return NULL;
}

u64 places_pins(const struct places *p, enum place_kind kind)
{
	u64 pins = kind == PLACE_LANE ? p->tft_bus : 0;
	const struct place *place;

	for_each_place(place, p)
		if (place->kind == kind)
			pins |= pin_bit(place->pin);

	return pins;
}

/* An STN keeps its bus format if that reaches all of its pins, and otherwise gets all 24 lanes. */
static void write_lanes(struct places *p, void *overlay)
{
	const char *format = stn_format(p);
	const struct place *place;

	for_each_place(place, p) {
		if (place->kind != PLACE_LANE || lane_of(p->header, place->pin, format) >= 0)
			continue;
		format = "rgb888";
		edit_set_text(overlay, edit_find(p->tree, STN_NODE, NULL)->path, FORMAT, format);
	}

	for_each_place(place, p) {
		fdt32_t *cells;

		if (place->kind != PLACE_LANE)
			continue;
		cells = fdt_getprop_w(overlay, edit_node(overlay, place->node->path),
				      place->property, NULL);
		cells[place->cell] = cpu_to_fdt32(lane_of(p->header, place->pin, format));
	}
}

void places_link_gpio(const struct places *p, void *overlay, const char *path,
		      const char *property, int pin, u32 flags)
{
	u32 cells[] = { 0, flags };
	int bank = pin_line(p->header, pin, &cells[0]);

	edit_set_link(overlay, path, property, bank_label(p, bank), cells, ARRAY_SIZE(cells));
}

static void write_gpio(const struct places *p, void *overlay, const struct place *place)
{
	places_link_gpio(p, overlay, place->node->path, place->property, place->pin,
			 node_cell(place->node, place->property, 2, 0));
}

static void write_pwm(const struct places *p, void *overlay, const struct place *place)
{
	int odd = node_cell(place->node, "pwms", 1, 0) % 2;
	u32 cells[] = {
		odd + (place->pin == p->header->pwms[odd] ? p->family->pwm_channel : 0),
		node_cell(place->node, "pwms", 2, 0), node_cell(place->node, "pwms", 3, 0),
	};

	edit_set_link(overlay, place->node->path, "pwms", p->family->pwm, cells, ARRAY_SIZE(cells));
}

/* Without its PWM the backlight needs another driver, which has another name for the enable. */
static void drop_dimmer(struct places *p, void *overlay, const struct node *backlight)
{
	struct place *enable = places_find(p, "backlight-gpio");

	if (!enable)
		die(STATUS_USAGE, "the backlight has no enable on the header, so it needs its dimmer");

	edit_set_text(overlay, backlight->path, "compatible", "gpio-backlight");
	edit_delete(overlay, backlight->path, "brightness-levels");
	edit_delete(overlay, backlight->path, "default-brightness-level");
	places_link_gpio(p, overlay, backlight->path, "gpios", enable->pin,
			 node_cell(enable->node, enable->property, 2, 0));
	edit_delete(overlay, backlight->path, enable->property);
	enable->property = "gpios";
	enable->node = edit_find(edit_index(overlay), "backlight", "gpios");
}

void places_write(struct places *p, void *overlay)
{
	const struct place *place = places_find(p, "dimmer-gpio");

	if (place && place->pin == NO_PIN)
		drop_dimmer(p, overlay, place->node);

	write_lanes(p, overlay);
	for_each_place(place, p) {
		if (place->pin == NO_PIN)
			edit_delete(overlay, place->node->path, place->property);
		else if (place->kind == PLACE_PWM)
			write_pwm(p, overlay, place);
		else if (place->kind != PLACE_LANE)
			write_gpio(p, overlay, place);
	}
	states_write(p, overlay);
}
