/* SPDX-License-Identifier: GPL-2.0-only */
/* Strings, files and commands. These programs exit quickly, so they free no memory. */

#ifndef FILES_H
#define FILES_H

#include "fail.h"

/* A file's contents, with a zero after them. @data is NULL if there is no such file. */
struct blob {
	char *data;
	size_t size;
};

/* A list of strings. @word[@count] is NULL, unless the list is empty. */
struct words {
	const char **word;
	int count;
};

/* Returns a newly allocated, formatted string. */
__printf(1, 2) char *text(const char *format, ...);
/* A path of the system that is being set up: under $KYOCERA_ROOT, if that is set. */
__printf(1, 2) char *rooted(const char *format, ...);
/* Returns a copy of @line for a message: shortened, and without control characters. */
char *printable(const char *line);
bool begins(const char *line, const char *start);
bool ends(const char *line, const char *end);
void words_add(struct words *words, const char *word);
bool words_have(const struct words *words, const char *word);
/* Returns the parts of @string, which may be NULL, that are not empty. */
struct words words_split(const char *string, const char *separators);
char *words_join(const struct words *words, const char *between);

bool exists(const char *path);
/* Returns the names in a folder, except hidden ones, in ascending version order. */
struct words folder_list(const char *path);
struct blob file_read(const char *path, size_t most);
/* Whether the file has exactly these contents, or is missing if @blob has no data. */
bool file_holds(const char *path, struct blob blob);
struct blob blob_of(char *string);
bool blob_same(struct blob a, struct blob b);
bool blob_has(struct blob blob, const char *string);
/*
 * Replaces a file atomically, or removes it if @blob has no data. @mode applies only to a new
 * file. Returns 0 or a negative errno.
 */
int file_replace(const char *path, struct blob blob, mode_t mode);
/*
 * Like file_replace(), but returns -ESTALE if the file no longer holds @old. After any other
 * error the file may hold @new, because the last step is to sync its folder.
 */
int file_swap(const char *path, const struct blob *old, struct blob new, mode_t mode);
/* Removes the temporary file that a program left if it was killed while it replaced @path. */
void file_sweep(const char *path);

/*
 * Returns a script for /etc/kernel that runs this program with @arguments, provided that the
 * program is still installed. @remover is the flag that removes the script.
 */
struct blob hook_script(const struct words *arguments, const char *remover);
char *own_path(void);
/* Runs the program at @path, and returns true if it succeeds. */
bool command_run(const char *path);

#endif
