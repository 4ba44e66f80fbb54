/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads the program's small text files, whose lines have the form "key=value". */

#ifndef KEYFILE_H
#define KEYFILE_H

#include "named.h"

#define KEYFILE_PART_LEN	32
/* The size of every buffer called "why", which takes the reason for a failure. */
#define WHY_LEN			256

struct keyfile {
	/* Takes one line. Returns NULL, or a description of what was expected instead. */
	const char *(*take)(void *context, const char *line);
	/* Optional: returns a key that the file still lacks, or NULL if the file may end here. */
	const char *(*lacks)(void *context);
	void *context;
};

/*
 * Hands each line of @path that is neither empty nor a comment to @keyfile. Returns 0, -EBADMSG
 * if the file is damaged, or another negative errno. On a failure it writes the reason to @why.
 */
int keyfile_read(const char *path, const struct keyfile *keyfile, char *why);
/* Returns what follows "@key =" in @line, with any comment, or NULL if @line has another key. */
const char *keyfile_value(const char *line, const char *key);
/* Returns the length of @value without a comment and without the blanks before that. */
size_t keyfile_length(const char *value);
/* Returns false unless @value is a whole number of at most @digits digits. */
bool keyfile_number(const char *value, size_t digits, long long *number);
/*
 * Copies the panel's name in @value to @part, in the spelling of @desc if it names that panel.
 * Returns NULL, or a description of what was expected instead.
 */
const char *keyfile_part(const char *value, const struct kyo_desc *desc,
			 char part[KEYFILE_PART_LEN]);

#endif
