/* SPDX-License-Identifier: GPL-2.0-only */
/* A text file, a line at a time, whichever way its lines end. */

#ifndef TEXT_H
#define TEXT_H

#include "capture.h"

#define MOST_LINE	65536

struct text {
	const struct capture *capture;
	FILE *file;
	u64 number;
	char *at, *end;
	char buffer[2 * MOST_LINE + 1];
};

struct text *text_open(const struct capture *capture);
/* NULL after the last. It lasts until the next call. */
char *text_line(struct text *text);
void text_close(struct text *text);

#endif
