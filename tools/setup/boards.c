// SPDX-License-Identifier: GPL-2.0-only
/* The header pins of each board, taken from its schematics. */

#include <stdlib.h>

#include "boards.h"

#define PI_PINS		28
#define PI_FIRST_DATA	4

static const char *pi_name(int pin)
{
	return text("GPIO %d", pin);
}

static int pi_gpio(int bank, u32 line)
{
	return line < PI_PINS ? (int)line : NO_PIN;
}

/* A group lists its pins in the older brcm,pins property, or in the generic pins property. */
static u64 pi_group(const struct node *group)
{
	const char *name;
	u64 pins = 0;
	int i;

	for (i = 0; i < node_count(group, "brcm,pins"); i++)
		pins |= pin_bit(pi_gpio(0, node_cell(group, "brcm,pins", i, 0)));
	for (i = 0; (name = fdt_stringlist_get(group->tree->fdt, group->offset, "pins", i, NULL));
	     i++)
		if (begins(name, "gpio"))
			pins |= pin_bit(pi_gpio(0, atoi(name + strlen("gpio"))));

	return pins;
}

static int pi_lane(u32 lane, const char *format)
{
	bool narrow = !ends(format, "888");

	if (narrow && (!strstr(format, "666") || lane % 8 < 2))
		return NO_PIN;

	return pi_gpio(0, PI_FIRST_DATA + lane / 8 * (ends(format, "666") ? 6 : 8) + lane % 8 -
			  2 * narrow);
}

static const struct header pi_header = {
	pi_name, { "gpio" }, "gpio", pi_gpio, pi_group, pi_lane,
	.syncs = { 0, 1, 2, 3 }, .pwms = { 18, 19 },
	.high = 0x41ff, .console = 0xc000, .lines = PI_PINS,
};

/* The pins that an overlay may use: LCD_DATA0 to 18, the syncs, the PWMs, and the switches. */
static const struct {
	const char *name;
	u16 pad;
	u8 bank, line;
} bone_pins[] = {
	{ "P8.45", 0xa0, 2, 6 }, { "P8.46", 0xa4, 2, 7 }, { "P8.43", 0xa8, 2, 8 },
	{ "P8.44", 0xac, 2, 9 }, { "P8.41", 0xb0, 2, 10 }, { "P8.42", 0xb4, 2, 11 },
	{ "P8.39", 0xb8, 2, 12 }, { "P8.40", 0xbc, 2, 13 }, { "P8.37", 0xc0, 2, 14 },
	{ "P8.38", 0xc4, 2, 15 }, { "P8.36", 0xc8, 2, 16 }, { "P8.34", 0xcc, 2, 17 },
	{ "P8.35", 0xd0, 0, 8 }, { "P8.33", 0xd4, 0, 9 }, { "P8.31", 0xd8, 0, 10 },
	{ "P8.32", 0xdc, 0, 11 }, { "P8.15", 0x3c, 1, 15 }, { "P8.16", 0x38, 1, 14 },
	{ "P8.11", 0x34, 1, 13 },
	{ "P8.28", 0xe8, 2, 24 }, { "P8.30", 0xec, 2, 25 }, { "P8.27", 0xe0, 2, 22 },
	{ "P8.29", 0xe4, 2, 23 },
	{ "P9.14", 0x48, 1, 18 }, { "P9.16", 0x4c, 1, 19 },
	{ "P8.12", 0x30, 1, 12 }, { "P8.14", 0x28, 0, 26 }, { "P9.15", 0x40, 1, 16 },
	{ "P9.23", 0x44, 1, 17 }, { "P8.17", 0x2c, 0, 27 }, { "P9.12", 0x78, 1, 28 },
};

static const char *bone_name(int pin)
{
	return bone_pins[pin].name;
}

static int bone_gpio(int bank, u32 line)
{
	unsigned int pin;

	for (pin = 0; pin < ARRAY_SIZE(bone_pins); pin++)
		if (bone_pins[pin].bank == bank && bone_pins[pin].line == line)
			return pin;

	return NO_PIN;
}

/* Like the kernel, this takes #pinctrl-cells from the group's parent or grandparent. */
static u64 bone_group(const struct node *group)
{
	const char *cells = "#pinctrl-cells", *list = "pinctrl-single,pins";
	u32 usual = node_cell(group->parent->parent, cells, 0, 1);
	u32 size = node_cell(group->parent, cells, 0, usual);
	unsigned int pin;
	u64 pins = 0;
	int i;

	for (i = 0; i < node_count(group, list); i += 1 + min_t(u32, size, 2))
		for (pin = 0; pin < ARRAY_SIZE(bone_pins); pin++)
			if (bone_pins[pin].pad == node_cell(group, list, i, 0))
				pins |= pin_bit(pin);

	return pins;
}

static int bone_lane(u32 lane, const char *format)
{
	static const u8 lanes[] = {
		3, 4, 5, 6, 7, 10, 11, 12, 13, 14, 15, 19, 20, 21, 22, 23, 2, 18, 1
	};
	const u8 *found;

	/*
	 * RGB565 has five bits of red and blue, so the panel's lowest bit shares the highest's
	 * pin.
	 */
	if (strstr(format, "565") && lane % 16 == 2)
		lane += 5;
	found = memchr(lanes, lane, sizeof(lanes));

	return found ? found - lanes : NO_PIN;
}

static const struct header bone_header = {
	bone_name, { "gpio0", "gpio1", "gpio2" }, "am33xx_pinmux", bone_gpio, bone_group, bone_lane,
	.syncs = { 19, 20, 21, 22 }, .pwms = { 23, 24 },
};

static const char *vexpress_name(int pin)
{
	return text("LED %d", pin);
}

static int vexpress_gpio(int bank, u32 line)
{
	return line < 8 ? (int)line : NO_PIN;
}

static int vexpress_lane(u32 lane, const char *format)
{
	return NO_PIN;
}

static const struct header vexpress_header = {
	vexpress_name, { "v2m_led_gpios" }, .gpio = vexpress_gpio, .lane = vexpress_lane,
	.syncs = { NO_PIN, NO_PIN, NO_PIN, NO_PIN }, .pwms = { NO_PIN, NO_PIN },
};

static const struct label pi_labels[] = {
	{ "dpi", "/soc/dpi@7e208000" },
	{ "gpio", "/soc/gpio@7e200000" },
	{ "i2c0", "/soc/i2c@7e205000" },
	{ "i2c1", "/soc/i2c@7e804000" },
	{ "pwm", "/soc/pwm@7e20c000" },
	{ "uart1", "/soc/serial@7e215040" },
	{ }
};

#define WAKEUP	"/ocp/interconnect@44c00000/segment@200000/target-module@"
#define PER	"/ocp/interconnect@48000000/segment@"

static const struct label bone_labels[] = {
	{ "am33xx_pinmux", WAKEUP "10000/scm@0/pinmux@800" },
	{ "gpio0", WAKEUP "7000/gpio@0" },
	{ "gpio1", PER "0/target-module@4c000/gpio@0" },
	{ "gpio2", PER "100000/target-module@ac000/gpio@0" },
	{ "i2c0", WAKEUP "b000/i2c@0" },
	{ "tda19988", WAKEUP "b000/i2c@0/tda19988@70" },
	{ "lcdc", PER "300000/target-module@e000/lcdc@0" },
	{ "lcdc_0", PER "300000/target-module@e000/lcdc@0/port/endpoint@0" },
	{ "epwmss1", PER "300000/target-module@2000/epwmss@0" },
	{ "ehrpwm1", PER "300000/target-module@2000/epwmss@0/pwm@200" },
	{ }
};

static const struct label vexpress_labels[] = {
	{ "clcd_pads_ct", "/clcd@10020000/port/endpoint" },
	{ "v2m_led_gpios",
	  "/bus@40000000/motherboard-bus@40000000/iofpga@7,00000000/sysreg@0/gpio@8" },
	{ }
};

static const struct board boards[] = {
	{ "brcm,bcm2837", "rpi", "bcm2", &pi_header, pi_labels, "pi3", "bcm2835" },
	{ "brcm,bcm2711", "rpi", "bcm2", &pi_header, pi_labels, "pi4", "bcm2711" },
	{ "brcm,bcm2712", "rpi5", "bcm2", &pi_header, NULL, "pi5", "bcm2712" },
	{ "ti,am335x-bone-black", "beaglebone", "am335x-bone", &bone_header, bone_labels },
	{ "arm,vexpress,v2p-ca9", "vexpress", "vexpress", &vexpress_header, vexpress_labels },
};

const struct board *board_by_compatible(const char *list, int length)
{
	unsigned int i;

	for (i = 0; list && i < ARRAY_SIZE(boards); i++)
		if (fdt_stringlist_contains(list, length, boards[i].compatible))
			return &boards[i];

	return NULL;
}

const struct board *board_of(const void *fdt)
{
	int length;
	const char *list = fdt_getprop(fdt, 0, "compatible", &length);

	return board_by_compatible(list, length);
}

char *pin_names(const struct header *header, u64 pins)
{
	struct words names = { };
	int pin;

	for (pin = 0; pin < MOST_PINS; pin++)
		if (pins & pin_bit(pin))
			words_add(&names, header->name(pin));

	return words_join(&names, ", ");
}
