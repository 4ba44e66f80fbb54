/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a text file line by line, in UTF-8 or UTF-16, whether lines end in LF, CR or CR LF. */

#ifndef TEXT_H
#define TEXT_H

#include <iconv.h>

#include "capture.h"

#define MOST_LINE	65536

struct text {
	const struct capture *capture;
	FILE *file;
	bool utf16, ended;
	iconv_t decoder;
	u64 number;
	char *at, *end;
	char buffer[2 * MOST_LINE + 1];
};

struct text *text_open(const struct capture *capture);
/* Returns the next line, which is valid until the next call, or NULL at the end of the file. */
char *text_line(struct text *text);
void text_close(struct text *text);

#endif
