/* SPDX-License-Identifier: GPL-2.0-only */
/* Goes through a capture, and shows a listener the bus while the panel is lit. */

#ifndef WATCH_H
#define WATCH_H

#include "power.h"

struct listener {
	/* What follows has nothing to do with what came before. */
	void (*restart)(struct listener *listener, u32 levels, s64 ps);
	/* False once it has heard enough. */
	bool (*hear)(struct listener *listener, const struct change *changes, size_t count);
	/* What it has measured, which is put back to forget the last moments; or NULL. */
	void *measures;
	size_t size;
};

/* Returns the record of the power steps, for the caller to free. */
struct power *watch(struct capture *capture, const struct probes *probes,
		    struct listener *listener);

#endif
