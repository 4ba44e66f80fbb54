/* SPDX-License-Identifier: GPL-2.0-only */
/* The boards that have overlays, and the pins of their headers. */

#ifndef BOARDS_H
#define BOARDS_H

#include "tree.h"

#define NO_PIN		(-1)
#define MOST_PINS	64
#define TFT_SYNCS	4
#define MOST_BANKS	3

/* The path of a labelled node in the mainline tree, which Debian builds without symbols. */
struct label {
	const char *name, *path;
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

/* Both return NULL for a board that has no overlays here. */
const struct board *board_of(const void *fdt);
const struct board *board_by_compatible(const char *list, int length);
char *pin_names(const struct header *header, u64 pins);

static inline u64 pin_bit(int pin)
{
	return pin == NO_PIN ? 0 : 1ULL << pin;
}

#endif
