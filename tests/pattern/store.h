/* SPDX-License-Identifier: GPL-2.0-only */
/* The state folder, which holds each panel's saved settings and the hours of its tube. */

#ifndef STORE_H
#define STORE_H

#include "panel.h"

/* Makes @folder the state folder, whatever the environment and the defaults file say. */
void store_choose(const char *folder);
const char *store_folder(void);
/* Writes the path of @panel's file with the extension @kind to @path. */
void store_path(const struct panel *panel, const char *kind, char path[PATH_MAX]);

/*
 * Creates the folder if necessary, and waits until no other process is changing it. Returns a
 * descriptor, which holds the lock until it is closed, or a negative errno.
 */
int store_lock(void);
/*
 * Replaces the file @path with @text, so that a loss of power leaves the old file or the new one.
 * @lock is from store_lock(). Returns 0 or a negative errno.
 */
int store_replace(int lock, const char *path, const char *text);
/* Returns what a user should do about the negative errno of one of those two functions. */
const char *store_remedy(int error);

#endif
