// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads pin groups in the formats of the common pin controllers' bindings. A group in any other
 * format has no pads here, so it causes no finding.
 */

#include <stdlib.h>

#include "pads.h"

#define IMX_CELLS		6
#define IMX6_GPIO_MODE		5
#define IMX6_PULL_ENABLED	0x3000
#define IMX6_PULL_UP		0xc000
#define AM335X_GPIO_MODE	7
#define AM335X_PULL		0x18
#define AM335X_PULL_UP		0x10
#define STM32_GPIO_MODE		0
#define STM32_ANALOG_MODE	0x11
#define BCM_PULL_UP		2
#define BANK_PINS		32

/* The list that is being built, and the members that all pads of the present group share. */
struct reading {
	struct pad **last;
	struct pad common;
	const struct node *group;
};

static struct pad *add_pad(struct reading *r, u32 number, const char *name, const char *function)
{
	struct pad *pad = need(malloc(sizeof(*pad)));

	*pad = r->common;
	pad->number = number;
	pad->name = name;
	pad->function = function;
	*r->last = pad;
	r->last = &pad->next;

	return pad;
}

static bool controller_is(const struct reading *r, const char *prefix)
{
	return begins(node_text(r->common.controller, "compatible") ?: "", prefix);
}

static enum pad_use use_if_gpio(bool gpio)
{
	return gpio ? PAD_GPIO : PAD_PERIPHERAL;
}

/* An i.MX pad has three registers' offsets, its mode, an input's value and its configuration. */
static void read_imx(struct reading *r)
{
	const char *list = "fsl,pins";
	bool imx6 = controller_is(r, "fsl,imx6");
	int i;

	if (!imx6 && !controller_is(r, "fsl,imx5") && !controller_is(r, "fsl,imx7d") &&
	    !controller_is(r, "fsl,imx8m") && !controller_is(r, "fsl,imx93"))
		return;

	for (i = 0; i + IMX_CELLS <= node_count(r->group, list); i += IMX_CELLS) {
		u32 offset = node_cell(r->group, list, i, 0);
		u32 mode = node_cell(r->group, list, i + 3, 0) & 0xf;
		u32 config = node_cell(r->group, list, i + 5, 0);
		struct pad *pad = add_pad(r, offset / 4, text("pad %#x", offset), text("%u", mode));

		if (!imx6)
			continue;
		pad->use = use_if_gpio(mode == IMX6_GPIO_MODE);
		pad->high = (config & IMX6_PULL_ENABLED) == IMX6_PULL_ENABLED &&
			    config & IMX6_PULL_UP;
	}
}

/* Like the kernel, this takes #pinctrl-cells from the group's parent or grandparent. */
static void read_single(struct reading *r)
{
	const char *cells = "#pinctrl-cells", *list = "pinctrl-single,pins";
	const struct node *root = r->group->tree->nodes, *parent = r->group->parent;
	bool am335x = node_is(root, "ti,am33xx") || node_is(root, "ti,am335x-bone");
	u32 bytes = node_cell(r->common.controller, "pinctrl-single,register-width", 0, 32) / 8;
	u32 values = node_cell(parent, cells, 0, node_cell(parent->parent, cells, 0, 1));
	int i;

	for (i = 0; i < node_count(r->group, list); i += 1 + min_t(u32, values, 2)) {
		u32 offset = node_cell(r->group, list, i, 0);
		u32 value = node_cell(r->group, list, i + 1, 0);
		struct pad *pad;

		if (values > 1)
			value |= node_cell(r->group, list, i + 2, 0);
		pad = add_pad(r, offset / (bytes ?: 1), text("pad %#x", offset),
			      text("%u", value & 7));
		if (!am335x)
			continue;
		pad->use = use_if_gpio((value & 7) == AM335X_GPIO_MODE);
		pad->high = (value & AM335X_PULL) == AM335X_PULL_UP;
	}
}

/* An STM32's mode is 1 for its alternate function 0. */
static void read_stm32(struct reading *r)
{
	int i;

	if (!controller_is(r, "st,stm32"))
		return;

	for (i = 0; i < node_count(r->group, "pinmux"); i++) {
		u32 cell = node_cell(r->group, "pinmux", i, 0);
		u32 number = cell >> 8, mode = cell & 0xff;
		struct pad *pad = add_pad(r, number, text("P%c%u", 'A' + number / 16, number % 16),
					  text("%u", mode));

		pad->use = use_if_gpio(mode == STM32_GPIO_MODE || mode == STM32_ANALOG_MODE);
		pad->exclusive = true;
	}
}

/* A Rockchip's or an AT91's pad has a bank, a pin, a function and a configuration. */
static void read_banked(struct reading *r, const char *list)
{
	int i;

	for (i = 0; i + 4 <= node_count(r->group, list); i += 4) {
		u32 bank = node_cell(r->group, list, i, 0);
		u32 pin = node_cell(r->group, list, i + 1, 0);
		u32 mode = node_cell(r->group, list, i + 2, 0);
		struct pad *pad = add_pad(r, bank * BANK_PINS + pin,
					  text("pin %u of bank %u", pin, bank), text("%u", mode));

		pad->use = use_if_gpio(!mode);
	}
}

/* A Pi's older format. One function or pull serves all pins, unless each has its own. */
static void read_bcm(struct reading *r)
{
	static const char * const functions[] = {
		"gpio_in", "gpio_out", "alt5", "alt4", "alt0", "alt1", "alt2", "alt3"
	};
	u32 first_mode = node_cell(r->group, "brcm,function", 0, U32_MAX);
	u32 first_pull = node_cell(r->group, "brcm,pull", 0, 0);
	int i;

	for (i = 0; i < node_count(r->group, "brcm,pins"); i++) {
		u32 number = node_cell(r->group, "brcm,pins", i, 0);
		u32 mode = node_cell(r->group, "brcm,function", i, first_mode);
		struct pad *pad;

		if (mode >= ARRAY_SIZE(functions))
			continue;
		pad = add_pad(r, number, text("GPIO %u", number), functions[mode]);
		pad->use = use_if_gpio(begins(functions[mode], "gpio"));
		pad->high = node_cell(r->group, "brcm,pull", i, first_pull) == BCM_PULL_UP;
	}
}

/* The generic format. A group without a function only configures its pins, and claims none. */
static void read_generic(struct reading *r)
{
	const char *function = node_text(r->group, "function"), *name;
	int i;

	for (i = 0; function && (name = node_text_at(r->group, "pins", i)); i++) {
		u32 number = NO_PAD;
		struct pad *pad;

		if (sscanf(name, "gpio%4u", &number) == 1)
			name = text("GPIO %u", number);
		pad = add_pad(r, number, name, function);
		pad->use = use_if_gpio(begins(function, "gpio"));
	}
}

static void read_group(struct reading *r, const struct node *group)
{
	bool pulled_up = node_get(group, "bias-pull-up", NULL);

	r->group = group;
	r->common.high = node_get(group, "output-high", NULL) ||
			 (pulled_up && !node_get(group, "output-low", NULL));
	read_imx(r);
	read_single(r);
	read_stm32(r);
	read_banked(r, "rockchip,pins");
	read_banked(r, "atmel,pins");
	read_bcm(r);
	read_generic(r);
}

static const struct node *controller_of(const struct node *group)
{
	const struct node *node = group->parent;

	while (node->parent && !node_get(node, "compatible", NULL) &&
	       !node_get(node, "gpio-controller", NULL))
		node = node->parent;

	return node;
}

const struct pad *pads_read(const struct link *links)
{
	struct pad *first = NULL;
	struct reading r = { &first };
	const struct link *link;
	const struct node *part;

	for_each_link(link, links) {
		const char *state;
		bool active;

		if (link->kind != LINK_PIN_GROUP || !link->provider || !link->provider->parent)
			continue;

		state = node_text_at(link->user, "pinctrl-names",
				     atoi(link->property + strlen("pinctrl-"))) ?: "";
		active = !strcmp(state, "active") && node_is_ours(link->user);
		if (!active && strcmp(state, "default"))
			continue;

		r.common = (struct pad) { NULL, link->user, controller_of(link->provider), active };
		for (part = link->provider; node_is_within(part, link->provider); part++)
			read_group(&r, part);
	}

	return first;
}

bool pad_same(const struct pad *a, const struct pad *b)
{
	return a->controller == b->controller && !strcmp(a->name, b->name);
}

bool pad_has_gpio(const struct pad *pad, const struct link *link)
{
	const struct node *chip = link->provider;
	const char *list = "gpio-ranges";
	u32 line = link->cells[0];
	int i;

	if (link->kind != LINK_GPIO || !chip || link->count > 2 || pad->number == NO_PAD)
		return false;
	if (!node_count(chip, list))
		return chip == pad->controller && line == pad->number;

	/* A range has a pin controller, the first line, the first pad and a length. */
	for (i = 0; i + 4 <= node_count(chip, list); i += 4) {
		u32 offset = line - node_cell(chip, list, i + 1, 0);

		if (offset < node_cell(chip, list, i + 3, 0))
			return node_cell(chip, list, i, 0) == pad->controller->phandle &&
			       node_cell(chip, list, i + 2, 0) + offset == pad->number;
	}

	return false;
}
