/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reads and edits a boot loader's text file. Our lines form one block between two marker
 * lines; all other lines are the user's.
 */

#ifndef BLOCK_H
#define BLOCK_H

#include "files.h"

#define BLOCK_BEGIN	"# BEGIN kyocera-setup"
#define BLOCK_END	"# END kyocera-setup"

/* An iterator over the lines of such a file. */
struct lines {
	const char *path;
	struct blob file;
	size_t at, next;	/* where this line and the next one begin */
	unsigned int number;
	char *line;		/* without the blanks around it */
	bool ours;		/* the line belongs to our block, or is one of its markers */
};

void lines_open(struct lines *lines, const char *path);
bool lines_next(struct lines *lines);
/* Describes the current line for a message: its number, its file and its text. */
char *lines_where(const struct lines *lines);

/*
 * Returns the file's contents with @body as our block, or without a block if @body is NULL. If
 * @crlf is set and the file has CR LF line ends, the block gets them too.
 */
struct blob block_put(const char *path, const struct words *body, bool crlf);

#endif
