/* SPDX-License-Identifier: GPL-2.0-only */
/* The system's files and commands. These programs are brief, and free no memory. */

#ifndef FILES_H
#define FILES_H

#include "fail.h"

/* A file's contents, with a zero after them. @data is NULL if there is no such file. */
struct blob {
	char *data;
	size_t size;
};

/* It ends with NULL. */
struct words {
	const char **word;
	int count;
};

__printf(1, 2) char *text(const char *format, ...);
/* A path of the system that is being set up: under $KYOCERA_ROOT, if that is set. */
__printf(1, 2) char *rooted(const char *format, ...);
/* Safe for a terminal, and not too long. */
char *printable(const char *line);
bool begins(const char *line, const char *start);
bool ends(const char *line, const char *end);
void words_add(struct words *words, const char *word);
char *words_join(const struct words *words, const char *between);

bool exists(const char *path);
/* Its names, by rising version. */
struct words folder_list(const char *path);
struct blob file_read(const char *path, size_t most);
struct blob blob_of(char *string);
bool blob_same(struct blob a, struct blob b);
/* Whole or not at all; no data removes the file. @mode is for a new one. 0 or -errno. */
int file_replace(const char *path, struct blob blob, mode_t mode);

/* A script for /etc/kernel that runs this program with @arguments, if it is still there. */
struct blob hook_script(const struct words *arguments, const char *remover);
char *own_path(void);
/* True if it succeeds. */
bool command_run(const char *path);

#endif
