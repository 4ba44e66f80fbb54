/* SPDX-License-Identifier: GPL-2.0-only */
/* Which files each action changes, and in which order. */

#ifndef PLAN_H
#define PLAN_H

#include "boot.h"
#include "changes.h"

/* Whether any of our files is on the system, even if the payload is lost. */
bool plan_has_traces(const struct boot *boot);
/* Returns the path of a tree or overlay of the user's that lies where ours belongs, or NULL. */
const char *plan_in_the_way(const struct boot *boot);
/* Whether the boot loader's own file is as @boot->command would leave it. */
bool plan_delivered(const struct boot *boot);

/*
 * @config is @boot->config, opened before the rehearsal. @turn is the rotation that Xorg must
 * add, in degrees.
 */
struct changes plan_set_up(const struct boot *boot, struct lines config, u32 turn);
struct changes plan_refresh(const struct boot *boot);
struct changes plan_remove(const struct boot *boot, struct lines config);
/* Adds the record of the choice, without which a set-up is complete too. */
void plan_record(struct changes *changes, const struct boot *boot);

#endif
