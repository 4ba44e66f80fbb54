/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The SoC's pads that a tree's pin states mux, on any board. boards.h has the pins of a header,
 * and only for the boards that have overlays.
 */

#ifndef PADS_H
#define PADS_H

#include "links.h"

#define NO_PAD	U32_MAX

enum pad_use {
	PAD_UNKNOWN,	/* this program does not know the SoC's functions */
	PAD_GPIO,	/* no peripheral drives it */
	PAD_PERIPHERAL,
};

/* One pad in the "default" state of a device, or in the "active" state of a panel. */
struct pad {
	struct pad *next;
	const struct node *user, *controller;
	bool active;
	/* The number is that of gpio-ranges. A pad that is known only by its name has NO_PAD. */
	u32 number;
	const char *name;
	const char *function;	/* as the tree gives it: a name, or a number in decimal */
	enum pad_use use;
	bool high;		/* the state pulls or drives it high */
	bool exclusive;		/* the kernel refuses it as a GPIO while a state has it */
};

#define for_each_pad(pad, pads)	for (pad = (pads); pad; pad = pad->next)

const struct pad *pads_read(const struct link *links);
bool pad_same(const struct pad *a, const struct pad *b);
/* Returns true if @link is a GPIO whose line is on @pad. */
bool pad_has_gpio(const struct pad *pad, const struct link *link);

#endif
