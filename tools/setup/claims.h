/* SPDX-License-Identifier: GPL-2.0-only */
/* Which devices of a tree take which pins of the header. */

#ifndef CLAIMS_H
#define CLAIMS_H

#include "boards.h"

struct claim {
	struct claim *next;
	const struct node *node;
	u64 pins;
	const char *cause;	/* the user's line that caused it; NULL if the board's tree did */
};

/* Lists the claims in @fdt. Those that are not in @before, which may be NULL, get @cause. */
struct claim *claims_read(const struct header *header, const void *fdt, const struct claim *before,
			  const char *cause);
/* Returns the pins that @node's default pinctrl state muxes. */
u64 claims_muxed(const struct header *header, const struct node *node);
/* Returns the pins in @node's GPIO property @name, such as "enable-gpios". */
u64 claims_gpios(const struct header *header, const struct node *node, const char *name);

#endif
