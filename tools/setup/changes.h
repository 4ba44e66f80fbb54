/* SPDX-License-Identifier: GPL-2.0-only */
/* The files that a run changes: all of them, or none. */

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
	/* Runs after the first @before_command of them; or NULL. */
	const char *command;
	int before_command;
};

/* Notes it only if the file is not so already. */
void changes_add(struct changes *changes, const char *path, struct blob new, mode_t mode);
void changes_command(struct changes *changes, const char *command);
/* Says what is done, and does it unless @dry. */
void changes_make(const struct changes *changes, bool dry);

#endif
