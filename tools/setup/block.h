/* SPDX-License-Identifier: GPL-2.0-only */
/* A boot loader's text file: the user's lines, and our marked block among them. */

#ifndef BLOCK_H
#define BLOCK_H

#include "files.h"

#define BLOCK_BEGIN	"# BEGIN kyocera-setup"
#define BLOCK_END	"# END kyocera-setup"

struct lines {
	const char *path;
	struct blob file;
	size_t at, next;	/* where this line and the next one begin */
	unsigned int number;
	char *line;		/* without the blanks around it */
	bool ours;		/* it is of the block, marks included */
};

void lines_open(struct lines *lines, const char *path);
bool lines_next(struct lines *lines);
/* For a message: the line, and where it is. */
char *lines_where(const struct lines *lines);

/* The file with @body as its block, or with none if that is NULL. @crlf: it may end lines so. */
struct blob block_put(const char *path, const struct words *body, bool crlf);

#endif
