/* SPDX-License-Identifier: GPL-2.0-only */
/* The pins on which an overlay places the panel's signals, read from it and written back to it. */

#ifndef PLACES_H
#define PLACES_H

#include "boards.h"

#define MOST_PLACES	40

enum place_kind {
	PLACE_LANE,	/* an STN's signal on the RGB port */
	PLACE_SWITCH,	/* a GPIO output that must be low from reset */
	PLACE_PWM,
	PLACE_BUFFER,	/* a GPIO output that is active low */
	PLACE_INPUT,	/* a GPIO input, which only the overlay's own parameter moves */
};

/* One signal that a parameter can move, and the cell of the overlay that holds its pin. */
struct place {
	const char *parameter;
	enum place_kind kind;
	bool optional;		/* the panel works without it, so @pin may be set to NO_PIN */
	const struct node *node;
	const char *property;
	int cell;		/* for a lane: its index in @property */
	int pin;
	u64 allowed;		/* the pins that can carry it */
};

struct places {
	const struct family *family;
	const struct header *header;
	const struct tree *tree;	/* the overlay as it was read */
	bool stn;
	u64 tft_bus;			/* the pins that a TFT's bus format takes */
	struct place place[MOST_PLACES];
	int count;
};

#define for_each_place(each, all) \
	for (each = (all)->place; each < (all)->place + (all)->count; each++)

/* Returns false for an overlay that does not have the pin states of a Pi or a BeagleBone. */
bool places_read(struct places *places, const void *overlay);
/* Writes each signal's pin to @overlay, and the pin states that go with them. */
void places_write(struct places *places, void *overlay);
/* Sets @property, in the node at @path, to the GPIO on @pin. */
void places_link_gpio(const struct places *places, void *overlay, const char *path,
		      const char *property, int pin, u32 flags);
/* Returns the signal that @setting moves, or NULL. */
struct place *places_find(struct places *places, const char *setting);
/* Returns the pins of one kind of signal. Those of PLACE_LANE include a TFT's bus. */
u64 places_pins(const struct places *places, enum place_kind kind);
/* Returns true if @setting is for a parameter that moves a signal of some panel. */
bool places_know(const char *setting);

#endif
