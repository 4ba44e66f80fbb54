/* SPDX-License-Identifier: GPL-2.0-only */
/* Guesses which STN panel a capture is for. */

#ifndef GUESS_H
#define GUESS_H

#include "coherence.h"
#include "core/describe.h"
#include "options.h"
#include "roles.h"

struct guess {
	struct roles roles;
	const struct kyo_named_bus *bus;
	/* In these two, only the bus, the size and the frame rate are set. */
	struct kyo_desc desc;
	struct kyo_stn stn;
	struct raster raster;	/* its lines are in the order of the channels */
	bool sure;		/* the order of the data lines is certain */
	u32 lines;		/* how many data lines change; the bus may have more */
};

/* Fills in @probes, and leaves it pointing to @guess->desc. The caller frees the raster. */
void guess_panel(struct guess *guess, struct capture *capture, struct probes *probes);
/* Computes the panel's size if the capture is of @bus. Returns false if it cannot be. */
bool guess_size(const struct guess *g, const struct kyo_named_bus *bus, u32 *width, u32 *height);

#endif
