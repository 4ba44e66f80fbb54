/* SPDX-License-Identifier: GPL-2.0-only */
/* The boards that have overlays, and the pins of their headers. */

#ifndef BOARDS_H
#define BOARDS_H

#include "tree.h"

#define NO_PIN		(-1)
#define MOST_PINS	64
#define TFT_SYNCS	4
#define MOST_BANKS	3

/* Where a label's node is in the mainline tree, which Debian builds without symbols. */
struct label {
	const char *name, *path;
};

/* A pin is a number under MOST_PINS; a set of them is a bit for each. */
struct header {
	const char *(*name)(int pin);
	/* The labels of the GPIO controllers, and of the one whose groups select functions. */
	const char *banks[MOST_BANKS], *mux;
	int (*gpio)(int bank, u32 line);
	u64 (*group)(const struct node *group);
	/* A bit of 0xRRGGBB, on a port with this kyo,bus-format. */
	int (*lane)(u32 lane, const char *format);
	/* CK, ENAB, Vsync and Hsync; and the PWM's even and odd channels. */
	int syncs[TFT_SYNCS], pwms[2];
	/* Those that rest high from reset, and those that the firmware gives the console. */
	u64 high, console;
	u32 lines;	/* of the first bank, if parameters can choose among them */
};

struct board {
	const char *compatible;
	const char *overlays;	/* kyocera-<this>-<panel>.dtbo */
	const char *trees;	/* how the names of its trees begin */
	const struct header *header;
	const struct label *labels;
	/* Its keys in a Pi's config.txt and overlay_map.dtb. */
	const char *filter, *platform;
};

/* NULL if it is none of ours. */
const struct board *board_of(const void *fdt);
const struct board *board_by_compatible(const char *list, int length);
char *pin_names(const struct header *header, u64 pins);

static inline u64 pin_bit(int pin)
{
	return pin == NO_PIN ? 0 : 1ULL << pin;
}

#endif
