/* SPDX-License-Identifier: GPL-2.0-only */
/* A list of changes to files, which are made either all or not at all. */

#ifndef CHANGES_H
#define CHANGES_H

#include "files.h"

struct changes {
	struct {
		const char *path;
		struct blob old, new;
		mode_t mode;
	} *file;
	int count;
	/* A command to run after the first @before_command files have been changed, or NULL. */
	const char *command;
	int before_command;
};

/* Adds a change, unless the file already has that content. A blob without data removes it. */
void changes_add(struct changes *changes, const char *path, struct blob new, mode_t mode);
/* Runs @command after the changes that have been added so far. */
void changes_command(struct changes *changes, const char *command);
/* Prints each change, and makes it unless @dry. On a failure it undoes them all, and exits. */
void changes_make(const struct changes *changes, bool dry);

#endif
