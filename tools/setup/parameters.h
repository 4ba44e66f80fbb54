/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of an overlay or a tree, in the Raspberry Pi's __overrides__ format. */

#ifndef PARAMETERS_H
#define PARAMETERS_H

#include "tree.h"

/* @setting is NAME=VALUE, or NAME for "on". */
bool setting_is(const char *setting, const char *name);
const char *setting_value(const char *setting);
/* Returns the last of @settings that is for the parameter @name, or NULL. */
const char *settings_last(const struct words *settings, const char *name);
/* Parses a number. The usual words for off and on count as 0 and 1. */
bool read_number(const char *value, long long *number);

/* Returns true if @fdt's own __overrides__ have the parameter. rewire.h has the others. */
bool parameter_known(const void *fdt, const char *setting);
/* Ends the program with the list of the parameters that @overlay takes. */
__noreturn void parameter_unknown(const void *overlay, const char *setting);
/* Applies @setting. Returns NULL, or what is wrong with it. */
const char *parameter_set(void *fdt, const char *setting);
/* Applies all @settings or ends the program, and then removes the overlay's parameters. */
void parameters_fix(void *overlay, const struct words *settings);
/* The name of the parameter that does nothing but switch @node on and off, or NULL. */
const char *parameter_switch(const struct node *node);
/* Enables or disables the overlay's fragment@<number>. */
void switch_fragment(void *fdt, unsigned long number, bool on);

#endif
