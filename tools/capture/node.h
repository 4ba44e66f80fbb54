/* SPDX-License-Identifier: GPL-2.0-only */
/* A description of the guessed panel, with the times that its machine keeps as limits. */

#ifndef NODE_H
#define NODE_H

#include "guess.h"
#include "stn.h"

#define MOST_PROPERTIES	20

struct node {
	const char *bus;
	bool has_m;
	struct property {
		const char *name;
		u32 cells[3];
		int count;
		u32 loosest;	/* how far @cells[0] may give way to the sampling's error; or 0 */
	} properties[MOST_PROPERTIES];
	int count;
	bool pauses;	/* between frames, though the capture's LOAD does not */
	bool unproved;	/* check does not pass the capture against this description */
};

/* Returns NULL, or why the driver could not make such signals. */
const char *node_make(struct node *node, const struct guess *guess, struct capture *capture,
		      const struct probes *probes);
void node_print(const struct node *node, FILE *file);
/* As the generic overlay's parameters, each after a blank. */
void node_print_parameters(const struct node *node, FILE *file);

#endif
