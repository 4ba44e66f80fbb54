/* SPDX-License-Identifier: GPL-2.0-only */
/* Which devices of a tree take which pins of the header. */

#ifndef CLAIMS_H
#define CLAIMS_H

#include "boards.h"

struct claim {
	struct claim *next;
	const struct node *node;
	u64 pins;
	const char *cause;	/* the user's line that brought it; NULL for the board's own */
};

/* What is not among @before, which may be NULL, is put down to @cause. */
struct claim *claims_read(const struct header *header, const void *fdt, const struct claim *before,
			  const char *cause);
/* The pins that its default pin state muxes. */
u64 claims_muxed(const struct header *header, const struct node *node);
/* The pins in a list of GPIOs, such as "enable-gpios". */
u64 claims_gpios(const struct header *header, const struct node *node, const char *name);

#endif
