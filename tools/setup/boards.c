// SPDX-License-Identifier: GPL-2.0-only
/* The header pins of each board, taken from its schematics. */

#include <stdlib.h>
#include <strings.h>

#include "boards.h"
#include "core/describe.h"

#define PINS(first, last)	((2ULL << (last)) - (1ULL << (first)))
#define PIN(pin)		(1ULL << (pin))
#define BANK_LINES		32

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

/* RGB565 has five bits of red and blue, so a panel's sixth bit shares the highest bit's pin. */
static u32 tied_lane(u32 lane, const char *format)
{
	return strstr(format, "565") && lane % 16 == 2 ? lane + 5 : lane;
}

/* The colours follow each other from blue upwards. A padded format starts each at a whole byte. */
static int pi_lane(u32 lane, const char *format)
{
	int widths[] = { 8, 8, 8 }, pin = PI_FIRST_DATA, colour, bit;

	if (!ends(format, "888")) {
		widths[1] = 6;
		widths[0] = strstr(format, "565") ? 5 : 6;
		widths[2] = widths[0];
	}

	lane = tied_lane(lane, format);
	if (lane >= 8 * ARRAY_SIZE(widths))
		return NO_PIN;

	for (colour = 0; colour < (int)lane / 8; colour++)
		pin += ends(format, "cpadhi") ? 8 : widths[colour];
	bit = (int)lane % 8 - (8 - widths[colour]);

	return bit < 0 ? NO_PIN : pin + bit;
}

static const u8 pi_numbers[PI_PINS] = {
	27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33,
	8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13,
};

/* These are the pins of the -rgb666 overlays. The packed formats leave no PWM pin. */
static const struct spare pi_spares[] = {
	{ "rl-gpio", "22" }, { "ud-gpio", "23" }, { "vq-gpio", "24" },
	{ "disp-gpio", "22" }, { "reset-gpio", "23" }, { "dimmer-gpio", "none" },
	{ }
};

static const struct header pi_header = {
	pi_name, { "gpio" }, "gpio", pi_gpio, pi_group, pi_lane,
	.syncs = { 0, 1, 2, 3 }, .pwms = { 18, 19 }, .other_pwms = { 12, 13 },
	.high = PINS(0, 8) | PIN(14), .console = PINS(14, 15), .lines = PI_PINS,
	.all = PINS(0, 27), .low = PINS(9, 13) | PINS(16, 27), .spares = pi_spares,
	.numbers = pi_numbers,
	.grounds = "6, 9, 14, 20, 25, 30, 34, 39",
	.supply_3v3 = "3.3 V (pin 1 or 17)", .supply_5v = "5 V (pin 2 or 4)",
	.pin_one = "The header's pin 1 has a square pad, at the end far from the USB sockets. The odd pins are in the inner row.",
	/* Assumption: Raspberry Pi states no limit, and this is the usual advice. */
	.supply_ma = 500,
};

#define NO_LANE	U8_MAX

/*
 * The pins that an overlay may use. The lanes are those with blue-and-red-wiring = "straight".
 * Assumption: LCD_DATA19 to 23 go on as 16 to 18 begin, with G1, R1, B0, G0 and R0.
 */
static const struct {
	const char *name;
	u16 pad;
	u8 bank, line, lane;
} bone_pins[] = {
	/* 0 to 15 are LCD_DATA0 to 15. */
	{ "P8.45", 0xa0, 2, 6, 3 }, { "P8.46", 0xa4, 2, 7, 4 }, { "P8.43", 0xa8, 2, 8, 5 },
	{ "P8.44", 0xac, 2, 9, 6 }, { "P8.41", 0xb0, 2, 10, 7 }, { "P8.42", 0xb4, 2, 11, 10 },
	{ "P8.39", 0xb8, 2, 12, 11 }, { "P8.40", 0xbc, 2, 13, 12 }, { "P8.37", 0xc0, 2, 14, 13 },
	{ "P8.38", 0xc4, 2, 15, 14 }, { "P8.36", 0xc8, 2, 16, 15 }, { "P8.34", 0xcc, 2, 17, 19 },
	{ "P8.35", 0xd0, 0, 8, 20 }, { "P8.33", 0xd4, 0, 9, 21 }, { "P8.31", 0xd8, 0, 10, 22 },
	{ "P8.32", 0xdc, 0, 11, 23 },
	/* 16 to 18 are LCD_DATA16 to 18. */
	{ "P8.15", 0x3c, 1, 15, 2 }, { "P8.16", 0x38, 1, 14, 18 }, { "P8.11", 0x34, 1, 13, 1 },
	/* 19 to 22 are the syncs, and 23 and 24 the PWMs. */
	{ "P8.28", 0xe8, 2, 24, NO_LANE }, { "P8.30", 0xec, 2, 25, NO_LANE },
	{ "P8.27", 0xe0, 2, 22, NO_LANE }, { "P8.29", 0xe4, 2, 23, NO_LANE },
	{ "P9.14", 0x48, 1, 18, NO_LANE }, { "P9.16", 0x4c, 1, 19, NO_LANE },
	/* 25 to 27 are GPIOs with a pull-down. */
	{ "P9.23", 0x44, 1, 17, NO_LANE }, { "P8.18", 0x8c, 2, 1, NO_LANE },
	{ "P9.27", 0x1a4, 3, 19, NO_LANE },
	/* 28 to 32 are LCD_DATA19 to 23. */
	{ "P8.12", 0x30, 1, 12, 9 }, { "P8.17", 0x2c, 0, 27, 17 }, { "P8.14", 0x28, 0, 26, 0 },
	{ "P8.13", 0x24, 0, 23, 8 }, { "P8.19", 0x20, 0, 22, 16 },
	/* 33 and 34 are not low from reset. */
	{ "P9.15", 0x40, 1, 16, NO_LANE }, { "P9.12", 0x78, 1, 28, NO_LANE },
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
	unsigned int pin;

	for (pin = 0; pin < ARRAY_SIZE(bone_pins) && lane != NO_LANE; pin++)
		if (bone_pins[pin].lane == tied_lane(lane, format))
			return pin;

	return NO_PIN;
}

static u32 bone_pad(int pin)
{
	return bone_pins[pin].pad;
}

static const struct spare bone_spares[] = {
	{ "vdd-gpio", "P8.18" }, { "backlight-gpio", "P9.27" },
	{ }
};

static const struct header bone_header = {
	bone_name, { "gpio0", "gpio1", "gpio2", "gpio3" }, "am33xx_pinmux",
	bone_gpio, bone_group, bone_lane,
	.syncs = { 19, 20, 21, 22 }, .pwms = { 23, 24 }, .other_pwms = { NO_PIN, NO_PIN },
	.all = PINS(0, 34), .low = PINS(16, 18) | PINS(23, 32),
	.straps = PINS(0, 15), .straps_high = PINS(2, 5) | PIN(14),
	.pad = bone_pad, .spares = bone_spares,
	.grounds = "P8.1, P8.2, P9.1, P9.2, P9.43 to P9.46",
	.supply_3v3 = "3.3 V (P9.3 and P9.4)", .supply_5v = "5 V (P9.7 and P9.8)",
	.pin_one = "A pin's name gives its header, P8 or P9, and its number there. Both headers start at the end with the Ethernet socket, where the board marks pins 1 and 2. P9 is on the side of the power socket.",
	.supply_ma = 250,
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
	.other_pwms = { NO_PIN, NO_PIN },
};

static const struct label pi_labels[] = {
	{ "dpi", "/soc/dpi@7e208000" },
	{ "gpio", "/soc/gpio@7e200000" },
	{ "i2c0", "/soc/i2c@7e205000" },
	{ "i2c1", "/soc/i2c@7e804000" },
	{ "pwm", "/soc/pwm@7e20c000" },
	{ "spi", "/soc/spi@7e204000" },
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
	{ "gpio3", PER "100000/target-module@ae000/gpio@0" },
	{ "i2c0", WAKEUP "b000/i2c@0" },
	{ "i2c2", PER "100000/target-module@9c000/i2c@0" },
	{ "spi0", PER "0/target-module@30000/spi@0" },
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

/*
 * rgb888 is not among a Pi's formats, because it leaves no pin for VDD's switch. The Pi 5 loses
 * bits in the packed formats.
 */
static const struct family families[] = {
	{ "brcm,bcm2835", &pi_header, "pwm", "uart1", NULL, { "alt5", "alt0" }, 0,
	  "rgb565, rgb565-cpadhi, rgb666, rgb666-cpadhi, bgr666, bgr666-cpadhi" },
	{ "brcm,bcm2712", &pi_header, "rp1_pwm0", "uart0", "rp1_gpio", { "pwm0", "pwm0" }, 2,
	  "rgb565-cpadhi, rgb666-cpadhi, bgr666-cpadhi" },
	{ "ti,am335x-bone", &bone_header, "ehrpwm1", .formats = "rgb565, rgb666, rgb888" },
};

const struct family *family_of(const void *overlay)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(families); i++)
		if (!fdt_node_check_compatible(overlay, 0, families[i].compatible))
			return &families[i];

	return NULL;
}

char *pin_names(const struct header *header, u64 pins)
{
	struct words names = { };
	int pin;

	for_each_pin(pin, pins)
		words_add(&names, header->name(pin));

	return words_join(&names, ", ");
}

const char *pin_value(const struct header *header, int pin)
{
	const char *name = header->name(pin), *blank = strchr(name, ' ');

	return blank ? blank + 1 : name;
}

/* This also takes the spellings GPIO24 and P8_14, which the boards' own manuals use. */
int pin_parse(const struct header *header, const char *value)
{
	char *plain = text("%s", value);
	int pin;

	if (!strncasecmp(plain, "gpio", strlen("gpio")))
		plain += strlen("gpio") + strspn(plain + strlen("gpio"), " ");
	if (strchr(plain, '_'))
		*strchr(plain, '_') = '.';

	for_each_pin(pin, header->all)
		if (!strcasecmp(plain, pin_value(header, pin)))
			return pin;

	return NO_PIN;
}

int pin_line(const struct header *header, int pin, u32 *line)
{
	int bank;

	for (bank = 0; bank < MOST_BANKS; bank++)
		for (*line = 0; *line < BANK_LINES; ++*line)
			if (header->gpio(bank, *line) == pin)
				return bank;

	die(STATUS_FAILED, "%s is not a GPIO", header->name(pin));
}

int tft_bits(const char *compatible, const char *format)
{
	return !strcmp(compatible, KYO_GENERIC_TFT) && ends(format, "888") ? 8 : KYO_TFT_BITS;
}
