// SPDX-License-Identifier: GPL-2.0-only
/* Writes for any set of pins what rpi.dtsi and beaglebone.dtsi state for the default wiring. */

#include "edit.h"
#include "states.h"

#define PARKED		"kyocera-parked-pins"
#define ACTIVE		"kyocera-active-pins"
#define CONTROLS	"kyocera-control-pins"
#define PWMS		"kyocera-pwm-pins"
#define HOG		"kyocera-parked-hog"

/* An AM335x pad's entry consists of its offset, its configuration and its mux mode. */
#define PADS		"pinctrl-single,pins"
#define PAD_CELLS	3
#define PULL_DOWN	0x00
#define NO_PULL		0x08
#define PWM_MODE	6
#define GPIO_MODE	7
/* The LCD controller's own pads begin here. It borrows the others from the GPMC, in mode 1. */
#define FIRST_LCD_PAD	0xa0

static const char *group_path(const struct places *p, const char *name)
{
	return edit_find(p->tree, name, NULL)->path;
}

bool states_exist(const struct places *p)
{
	const struct node *active = edit_find(p->tree, ACTIVE, NULL);

	if (!active || !edit_find(p->tree, PARKED, NULL))
		return false;
	if (!p->family->header->pad)
		return node_get(active, "pins", NULL);

	return edit_find(p->tree, CONTROLS, PADS) && edit_find(p->tree, PWMS, PADS) &&
	       edit_find(p->tree, "ocp", NULL) &&
	       node_cell(active->parent, "#pinctrl-cells", 0, 0) == PAD_CELLS - 1;
}

bool states_cover_bus(const struct places *p)
{
	return !(places_pins(p, PLACE_LANE) & ~p->header->group(edit_find(p->tree, ACTIVE, NULL)));
}

static void pi_write_pins(void *overlay, const char *path, u64 pins)
{
	int node = edit_node(overlay, path), pin;

	fdt_delprop(overlay, node, "pins");
	for_each_pin(pin, pins)
		fdt_must(fdt_appendprop_string(overlay, node, "pins", text("gpio%d", pin)));
}

/* The PWM's pins may need different functions, so each gets a subnode of the group. */
static void pi_write_pwms(const struct places *p, void *overlay, u64 pins)
{
	const char *group = group_path(p, PWMS);
	int pin;

	edit_delete(overlay, group, "pins");
	edit_delete(overlay, group, "function");
	for_each_pin(pin, pins) {
		const char *path = text("%s/gpio%d", group, pin);
		bool usual = pin == p->header->pwms[0] || pin == p->header->pwms[1];

		pi_write_pins(overlay, path, pin_bit(pin));
		edit_set_text(overlay, path, "function", p->family->pwm_functions[!usual]);
	}
}

static void pi_write(const struct places *p, void *overlay, u64 all)
{
	u64 pwms = places_pins(p, PLACE_PWM);

	pi_write_pins(overlay, group_path(p, PARKED), places_pins(p, PLACE_LANE));
	pi_write_pins(overlay, group_path(p, ACTIVE), places_pins(p, PLACE_LANE));
	if (pwms)
		pi_write_pwms(p, overlay, pwms);
	if (!(all & p->header->console))
		edit_drop_fragments(overlay, p->family->uart);
}

static bool bone_knows_pad(const struct header *header, u32 pad)
{
	int pin;

	for_each_pin(pin, header->all)
		if (header->pad(pin) == pad)
			return true;

	return false;
}

/* Empties a group, except for pads that a user has added and that the programs do not know. */
static void bone_clear(const struct places *p, void *overlay, const char *name)
{
	const struct node *group = edit_find(p->tree, name, NULL);
	int node = edit_node(overlay, group->path), i;

	fdt_must(fdt_setprop_empty(overlay, node, PADS));
	for (i = 0; i < node_count(group, PADS); i++)
		if (!bone_knows_pad(p->header, node_cell(group, PADS, i - i % PAD_CELLS, 0)))
			fdt_must(fdt_appendprop_u32(overlay, node, PADS,
						    node_cell(group, PADS, i, 0)));
}

static void bone_add(const struct places *p, void *overlay, const char *name, u64 pins,
		     u32 configuration, u32 mode)
{
	int node = edit_node(overlay, group_path(p, name)), pin;

	for_each_pin(pin, pins) {
		fdt_must(fdt_appendprop_u32(overlay, node, PADS, p->header->pad(pin)));
		fdt_must(fdt_appendprop_u32(overlay, node, PADS, configuration));
		fdt_must(fdt_appendprop_u32(overlay, node, PADS, mode));
	}
}

/* Hogs drive the boot straps that the board pulls up low, while those are muxed as GPIOs. */
static void bone_write_hogs(const struct places *p, void *overlay, u64 pins)
{
	u32 cells[2] = { };
	int pin;

	edit_delete_nodes(overlay, HOG);
	for_each_pin(pin, pins & p->header->straps_high) {
		int bank = pin_line(p->header, pin, &cells[0]);
		const char *path = text("%s/kyocera-parked-%u-hog",
					edit_fragment(overlay, p->header->banks[bank]), cells[0]);

		edit_set_cells(overlay, path, "gpio-hog", NULL, 0);
		edit_set_cells(overlay, path, "output-low", NULL, 0);
		edit_set_cells(overlay, path, "gpios", cells, ARRAY_SIZE(cells));
	}
}

/*
 * cape-universal has a helper for each pin, named like P8_45_pinmux. Those of @pins are disabled,
 * and those of the pins that the panel has left are no longer.
 */
static void bone_write_helpers(const struct places *p, void *overlay, u64 pins)
{
	static const char * const groups[] = { ACTIVE, CONTROLS, PWMS };
	u64 before = 0;
	unsigned int i;
	int pin;

	for (i = 0; i < ARRAY_SIZE(groups); i++)
		before |= p->header->group(edit_find(p->tree, groups[i], NULL));

	for_each_pin(pin, before | pins) {
		char *name = text("%s_pinmux", p->header->name(pin));

		*strchr(name, '.') = '_';
		edit_delete_nodes(overlay, name);
		if (pins & pin_bit(pin))
			edit_set_text(overlay, text("%s/%s", group_path(p, "ocp"), name), "status",
				      "disabled");
	}
}

static void bone_write(const struct places *p, void *overlay, u64 all)
{
	u64 bus = places_pins(p, PLACE_LANE), pwms = places_pins(p, PLACE_PWM);
	int pin;

	bone_clear(p, overlay, PARKED);
	bone_add(p, overlay, PARKED, bus, PULL_DOWN, GPIO_MODE);
	bone_clear(p, overlay, ACTIVE);
	for_each_pin(pin, bus)
		bone_add(p, overlay, ACTIVE, pin_bit(pin), NO_PULL,
			 p->header->pad(pin) < FIRST_LCD_PAD);

	bone_clear(p, overlay, CONTROLS);
	bone_add(p, overlay, CONTROLS, places_pins(p, PLACE_SWITCH), PULL_DOWN, GPIO_MODE);
	bone_add(p, overlay, CONTROLS, places_pins(p, PLACE_BUFFER), NO_PULL, GPIO_MODE);
	if (pwms) {
		bone_clear(p, overlay, PWMS);
		bone_add(p, overlay, PWMS, pwms, PULL_DOWN, PWM_MODE);
	}

	bone_write_hogs(p, overlay, bus);
	bone_write_helpers(p, overlay, all);
}

void states_write(const struct places *p, void *overlay)
{
	u64 all = p->tft_bus, pwms = places_pins(p, PLACE_PWM);
	const struct place *place;

	for_each_place(place, p)
		all |= pin_bit(place->pin);

	if (pwms && !edit_find(p->tree, PWMS, NULL))
		die(STATUS_USAGE, "the overlay uses a PWM but lacks the pin group " PWMS ", so its pins cannot be moved");
	if (!pwms)
		edit_drop_fragments(overlay, p->family->pwm);

	if (p->header->pad)
		bone_write(p, overlay, all);
	else
		pi_write(p, overlay, all);
}
