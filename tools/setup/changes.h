/* SPDX-License-Identifier: GPL-2.0-only */
/* A list of changes to files, which are made either all or not at all. */

#ifndef CHANGES_H
#define CHANGES_H

#include "files.h"

struct change {
	const char *path;
	struct blob old, new;
	struct blob undone;	/* what an undo leaves in the file; usually @old */
	mode_t mode;
};

struct changes {
	struct change *file;
	int count;
	struct words paths;	/* also those of the files that need no change */
	/*
	 * A command to run after the first @before_command files have been changed, or NULL. It
	 * passes them on to the file @receipt.
	 */
	const char *command, *receipt;
	struct blob old_receipt;
	int before_command;
};

/*
 * Keeps other runs out until this one ends. If another has the lock, this either waits or ends
 * the program.
 */
void changes_lock(bool wait);

/* Adds a change, unless the file already has that content. A blob without data removes it. */
void changes_add(struct changes *changes, const char *path, struct blob new, mode_t mode);
/* The same, for a file that must still hold @old, from which @new was made. */
void changes_edit(struct changes *changes, const char *path, struct blob old, struct blob new,
		  mode_t mode);
/* The same as changes_add(), for a device tree blob. An undo does not restore a damaged one. */
void changes_add_tree(struct changes *changes, const char *path, struct blob new);
/* Runs @command after the changes that have been added so far. */
void changes_command(struct changes *changes, const char *command, const char *receipt);
bool changes_any(const struct changes *changes);
/* Prints each change, and makes it unless @dry. On a failure it undoes them, and exits. */
void changes_make(const struct changes *changes, bool dry);

#endif
