/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reads and edits a boot loader's text file. Our lines form one block between two marker
 * lines. All other lines are the user's, and so is any line that the user adds to the block.
 */

#ifndef BLOCK_H
#define BLOCK_H

#include "files.h"

/* The payload is the file that we give to the boot loader: an overlay, or a merged tree. */
#define PAYLOAD		"kyocera-panel"

#define BLOCK_BEGIN	"# BEGIN kyocera-setup"
#define BLOCK_END	"# END kyocera-setup"

/* An iterator over the lines of such a file. */
struct lines {
	const char *path;
	struct blob file;
	size_t at, next;	/* where this line and the next one begin */
	unsigned int number;
	char *line;		/* without the blanks around it */
	bool in_block;		/* the line is one of our markers, or lies between them */
	bool ours;		/* it is in the block, and is one that this program writes */
};

void lines_open(struct lines *lines, const char *path);
bool lines_next(struct lines *lines);
/* Describes the current line for a message: its number, its file and its text. */
char *lines_where(const struct lines *lines);

/* Whether the file has our block. */
bool block_present(const char *path);
/*
 * These return the contents of a file that lines_open() has just opened, with @body as our
 * block, or without a block. The user's lines in the block move to just after it.
 *
 * If @crlf is set and the file has CR LF line ends, the block gets them too. If @optional is
 * set, a file that was made for the block goes with it.
 */
struct blob block_put(struct lines lines, const struct words *body, bool crlf);
struct blob block_remove(struct lines lines, bool optional);

#endif
