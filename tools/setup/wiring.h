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
	bool control;		/* an output outside the bus, which must be low at reset */
	bool input;		/* an input of the board, outside the bus */
	bool idles_high;	/* a control that is active low, and so may be high at reset */
};

struct wiring {
	const struct header *header;
	const struct node *panel, *stn;
	struct wire wires[MOST_WIRES];
	int count;
	int panel_count;	/* this many of the first wires lead to the panel */
	u64 pins;
	/* The nodes that take those pins for the panel. */
	const struct node *owners[MOST_OWNERS];
	int owner_count;
};

/* Returns the tree's enabled panel node, or NULL if it has none. */
const struct node *panel_find(const struct tree *tree);
/* Likewise, its kyo,stn-dpi node. */
const struct node *stn_controller_find(const struct tree *tree);
/* Reads the wiring from @tree. @desc is used only to name the data lines, and may be NULL. */
void wiring_read(struct wiring *wiring, const struct header *header, const struct tree *tree,
		 const struct kyo_desc *desc);
/* Returns false for the panel's own claims, and for those that its overlay would remove. */
bool wiring_must_avoid(const struct wiring *wiring, const struct claim *claim);
/*
 * Prints a line, with a remedy, for each pin that is claimed twice or is unsuitable. Returns
 * the number of lines.
 */
int wiring_clashes(const struct wiring *wiring, const struct claim *claims);

#endif
