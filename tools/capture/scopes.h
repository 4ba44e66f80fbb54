/* SPDX-License-Identifier: GPL-2.0-only */
/* Chooses which of a VCD file's variables become channels, and names them. */

#ifndef SCOPES_H
#define SCOPES_H

#include "capture.h"

#define CODE_BYTES	16

struct variable {
	char code[CODE_BYTES];
	char *path;		/* its scopes and its name, joined by dots */
	const char *name;	/* the end of @path */
	unsigned int depth;
	unsigned int width;	/* 0 if it is no logic signal, or too wide to be a panel's bus */
	int low, step;		/* the index of its rightmost bit, and from there leftwards */
	bool indexed;

	/* Set by scopes_choose(). */
	bool chosen;
	unsigned int channel;
};

void scopes_choose(struct capture *capture, struct variable *variables, size_t count);

#endif
