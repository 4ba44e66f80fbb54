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
	} properties[MOST_PROPERTIES];
	int count;
	bool pauses;	/* between frames, though the capture's LOAD does not */
};

/* NULL, or why the driver could not make such signals. */
const char *node_make(struct node *node, const struct guess *guess, const struct probes *probes,
		      const struct stn_measures *m, s64 tick);
void node_print(const struct node *node, FILE *file);
/* As the generic overlay's parameters, each after a blank. */
void node_print_parameters(const struct node *node, FILE *file);

#endif
