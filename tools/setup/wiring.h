/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel in a merged tree, and the pin of each of its signals. */

#ifndef WIRING_H
#define WIRING_H

#include "claims.h"
#include "core/panels.h"

#define MOST_WIRES	48
#define MOST_OWNERS	12

struct wire {
	const char *signal;
	int pin;
	const char *through;	/* the circuit in between, or NULL */
	bool control;		/* it is no part of the bus, and must rest low */
	bool input;		/* it is no part of the bus, and the board does not drive it */
};

struct wiring {
	const struct header *header;
	const struct node *panel, *stn;
	struct wire wires[MOST_WIRES];
	int count;
	u64 pins;
	/* The nodes that take those pins for the panel. */
	const struct node *owners[MOST_OWNERS];
	int owner_count;
};

/* NULL if the tree has none. */
const struct node *panel_find(const struct tree *tree);
/* @desc only names the data lines, and may be NULL. */
void wiring_read(struct wiring *wiring, const struct header *header, const struct tree *tree,
		 const struct kyo_desc *desc);
void wiring_print(const struct wiring *wiring);
/* Names each pin that is taken twice or is unfit, and what frees it. Returns how many lines. */
int wiring_clashes(const struct wiring *wiring, const struct claim *claims);

#endif
