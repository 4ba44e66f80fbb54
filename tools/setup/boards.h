/* SPDX-License-Identifier: GPL-2.0-only */
/* The boards that have overlays, and the pins of their headers. */

#ifndef BOARDS_H
#define BOARDS_H

#include "tree.h"

#define NO_PIN		(-1)
#define MOST_PINS	64
#define TFT_SYNCS	4
#define MOST_BANKS	4

/* The path of a labelled node in the mainline tree, which Debian builds without symbols. */
struct label {
	const char *name, *path;
};

/* Where the signal of @parameter goes if a TFT's bus format takes its usual pin. */
struct spare {
	const char *parameter, *pin;
};

/*
 * A board's expansion header. A pin is a number below MOST_PINS, and a set of pins is a bit
 * mask. The functions return NO_PIN for what is not on the header.
 */
struct header {
	const char *(*name)(int pin);
	/* The labels of the GPIO controllers, and of the pin controller. */
	const char *banks[MOST_BANKS], *mux;
	int (*gpio)(int bank, u32 line);
	/* Returns the pins that a pinctrl group muxes. */
	u64 (*group)(const struct node *group);
	/* Returns the pin that carries bit @lane of 0xRRGGBB, with this kyo,bus-format. */
	int (*lane)(u32 lane, const char *format);
	/* The pins of CK, ENAB, Vsync and Hsync, and of the PWM's even and odd channels. */
	int syncs[TFT_SYNCS], pwms[2];
	/* The pins that are high after reset, and those that the firmware uses for the console. */
	u64 high, console;
	u32 lines;	/* the first bank's line count, if parameters can choose GPIOs */

	/* The rest serves to move signals. @other_pwms are like @pwms, on their second pins. */
	int other_pwms[2];
	/* Every pin, and those that stay low from reset and so may switch the panel. */
	u64 all, low;
	/* The pins that select the boot order, and those among them that the board pulls up. */
	u64 straps, straps_high;
	/* Returns the offset of the pin's pad, on a SoC that muxes pins by their pads. */
	u32 (*pad)(int pin);
	const struct spare *spares;

	/* For the wiring sheet. @numbers has each pin's number, unless its name tells that. */
	const u8 *numbers;
	const char *grounds, *supply_3v3, *supply_5v, *pin_one;
	unsigned int supply_ma;
};

struct board {
	const char *compatible;
	const char *overlays;	/* kyocera-<this>-<panel>.dtbo */
	const char *trees;	/* the prefix of its device trees' file names */
	const struct header *header;
	const struct label *labels;
	/* For a Pi: its filter in config.txt, and its platform in overlay_map.dtb. */
	const char *filter, *platform;
};

/* What the overlays for one kind of board refer to, and what their SoC can do. */
struct family {
	const char *compatible;		/* of the overlays' root node */
	const struct header *header;
	/* The labels of the PWM and the console's UART, and of a GPIO chip not in @header. */
	const char *pwm, *uart, *gpio;
	/* For a Pi: the functions of @pwms and @other_pwms, and the first channel of @pwms. */
	const char *pwm_functions[2];
	u32 pwm_channel;
	const char *formats;		/* a TFT's bus formats, separated by ", " */
};

/* Both return NULL for a board that has no overlays here. */
const struct board *board_of(const void *fdt);
const struct board *board_by_compatible(const char *list, int length);
/* Returns NULL for an overlay that is neither for a Pi nor for a BeagleBone. */
const struct family *family_of(const void *overlay);

char *pin_names(const struct header *header, u64 pins);
/* A parameter gives a pin as 24 on a Pi, and as P8.14 on a BeagleBone. */
const char *pin_value(const struct header *header, int pin);
int pin_parse(const struct header *header, const char *value);
/* Returns the GPIO bank of @pin, and sets *@line to its line there. */
int pin_line(const struct header *header, int pin, u32 *line);
/* Returns how many bits of each colour are wired to a TFT. */
int tft_bits(const char *compatible, const char *format);

static inline u64 pin_bit(int pin)
{
	return pin == NO_PIN ? 0 : 1ULL << pin;
}

/* Returns the lowest of @pins that is above @pin, or NO_PIN. */
static inline int pin_after(u64 pins, int pin)
{
	while (++pin < MOST_PINS)
		if (pins & pin_bit(pin))
			return pin;

	return NO_PIN;
}

#define for_each_pin(pin, pins) \
	for (pin = pin_after(pins, NO_PIN); pin != NO_PIN; pin = pin_after(pins, pin))

#endif
