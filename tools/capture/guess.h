/* SPDX-License-Identifier: GPL-2.0-only */
/* The STN panel that a capture is most likely for. */

#ifndef GUESS_H
#define GUESS_H

#include "coherence.h"
#include "core/describe.h"
#include "options.h"
#include "roles.h"

struct guess {
	struct roles roles;
	const struct kyo_named_bus *bus;
	/* Only their bus, size and frame rate are set. */
	struct kyo_desc desc;
	struct kyo_stn stn;
	struct raster raster;	/* with its lines in no order */
	bool sure;		/* of the data's order */
	u32 lines;		/* those that move; the bus may have more */
};

/* Fills in @probes, and leaves it pointing to @guess->desc. The caller frees the raster. */
void guess_panel(struct guess *guess, struct capture *capture, struct probes *probes);
/* The size that this capture would have on @bus; false if it cannot be that one. */
bool guess_size(const struct guess *g, const struct kyo_named_bus *bus, u32 *width, u32 *height);

#endif
