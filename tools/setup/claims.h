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
	bool pull_only;		/* it only sets the pins' pull resistors, which an input may want */
};

/* Lists the claims in @fdt. Those that are not in @before, which may be NULL, get @cause. */
struct claim *claims_read(const struct header *header, const void *fdt, const struct claim *before,
			  const char *cause);
/* Returns the pins that @node's default pinctrl state muxes. */
u64 claims_muxed(const struct header *header, const struct node *node);
/* Returns the pins in @node's GPIO property @name, such as "enable-gpios". */
u64 claims_gpios(const struct header *header, const struct node *node, const char *name);
/* Returns a claim that no node makes, such as the firmware's. @name says whose it is. */
struct claim *claim_outside(const char *name, u64 pins, const char *cause, struct claim *next);
/*
 * Some boards' trees let the pin controller hold a default function on unused pins, and the
 * kernel then gives those to no device. This drops from @fdt each such group that has any of @pins.
 */
void claims_release(const struct header *header, void *fdt, u64 pins);

#endif
