/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Goes through a capture, records its power steps, and passes the changes on the bus to a
 * listener for as long as the panel is on.
 */

#ifndef WATCH_H
#define WATCH_H

#include "power.h"

struct listener {
	/* Called before the first change and after each gap. The listener forgets past edges. */
	void (*restart)(struct listener *listener, u32 levels, s64 ps);
	/* Receives the next changes. Returns false if it needs no more. */
	bool (*hear)(struct listener *listener, const struct change *changes, size_t count);
	/* The listener's results, or NULL. watch() rolls them back to discard a moment. */
	void *measures;
	size_t size;
	/* If not NULL, watch() lists the glitches here, or hides those that are listed. */
	struct glitches *glitches;
	bool heard_the_end;	/* set by watch(): the panel was still on when the capture ended */
};

/* Returns the record of the power steps, for the caller to free. */
struct power *watch(struct capture *capture, const struct probes *probes,
		    struct listener *listener);

#endif
