/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether the files that this program sees are those that the next boot will see. */

#ifndef MOUNTS_H
#define MOUNTS_H

#include "files.h"

#define MOST_COMMAND_LINE	(16 << 10)

/* Ends the program if /etc/fstab has a file system for @folder that is not mounted. */
void mount_need(const char *folder);
/* These return NULL, or a message with the problem and its remedy. */
const char *mount_root_is_volatile(void);
const char *mount_is_read_only(const char *path);

#endif
