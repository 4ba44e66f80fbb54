/* SPDX-License-Identifier: GPL-2.0-only */
/* Maps the panel's lines to the channels of the capture that probed them. */

#ifndef PROBES_H
#define PROBES_H

#include "core/order.h"
#include "capture.h"

#define MOST_DATA	18

/*
 * The panel's lines. For a TFT, CP, LOAD and FRM stand for CK, Hsync and Vsync, and the data
 * lines are R0 to R5, then G0 to G5, then B0 to B5.
 */
enum line {
	CP, LOAD, FRM, M, ENAB,
	/* The first of the power steps, in the order of enum kyo_step. */
	STEPS,
	DATA = STEPS + KYO_NUM_STEPS,	/* the first data line, in the order of kyo,data-lanes */
	NUM_LINES = DATA + MOST_DATA
};

struct probes {
	const struct kyo_desc *desc;	/* NULL while the panel is unknown */
	u32 bit[NUM_LINES];		/* each line's channel as a bit; 0 if it was not probed */
};

/* Returns the datasheet's name for @line, or NULL if the panel has no such line. */
const char *line_name(const struct kyo_desc *desc, enum line line);
const char *channel_name(const struct capture *capture, u32 bit);
/* Returns whether a channel's @name is one of those for @line. */
bool probes_name_fits(const struct kyo_desc *desc, enum line line, const char *name);
/* Applies one LINE=CHANNEL pair of --line. */
void probes_assign(struct probes *probes, const struct capture *capture, const char *pair);
/* Assigns the remaining channels to the remaining lines by their names. */
void probes_match_names(struct probes *probes, struct capture *capture);
/* Ends the program, with an example of how --line assigns one of the channels to @line. */
__noreturn void probes_die_unnamed(const struct probes *probes, const struct capture *capture,
				   enum line line, const char *cause);
/* Returns the channels of the lines from @first up to, but not including, @end. */
u32 probes_mask(const struct probes *probes, enum line first, enum line end);

/*
 * A reader that has more signals than channels asks these which to keep. probes_expect() notes a
 * pair of --line before the file is opened, and probes_expects() tells whether one has @name as its
 * channel. probes_knows() tells whether @name is that of a line of any panel.
 */
void probes_expect(const char *pair);
bool probes_expects(const char *name);
bool probes_knows(const char *name);

#endif
