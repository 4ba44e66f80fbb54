/* SPDX-License-Identifier: GPL-2.0-only */
/* Which channel has which of the panel's lines. */

#ifndef PROBES_H
#define PROBES_H

#include "core/order.h"
#include "capture.h"

#define MOST_DATA	18

/* A TFT's CK, Hsync and Vsync stand in the first three. Its data are R0 to R5, G and B. */
enum line {
	CP, LOAD, FRM, M, ENAB,
	STEPS,				/* and on, by enum kyo_step */
	DATA = STEPS + KYO_NUM_STEPS,	/* and on, as in kyo,data-lanes */
	NUM_LINES = DATA + MOST_DATA
};

struct probes {
	const struct kyo_desc *desc;	/* NULL while the panel is unknown */
	u32 bit[NUM_LINES];		/* of its channel; 0 if it was not probed */
};

/* NULL if the panel has no such line. */
const char *line_name(const struct kyo_desc *desc, enum line line);
const char *channel_name(const struct capture *capture, u32 bit);
/* From a flag's LINE=CHANNEL. */
void probes_assign(struct probes *probes, const struct capture *capture, const char *pair);
/* For the lines and the channels that are left. */
void probes_match_names(struct probes *probes, const struct capture *capture);
u32 probes_mask(const struct probes *probes, enum line first, enum line end);

#endif
