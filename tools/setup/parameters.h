/* SPDX-License-Identifier: GPL-2.0-only */
/* The parameters of an overlay or a tree, in the Raspberry Pi's __overrides__ format. */

#ifndef PARAMETERS_H
#define PARAMETERS_H

#include "tree.h"

/* @setting is NAME=VALUE, or NAME for "on". */
bool parameter_known(const void *fdt, const char *setting);
/* Applies @setting. Returns NULL, or what is wrong with it. */
const char *parameter_set(void *fdt, const char *setting);
/* Applies all @settings or ends the program, and then removes the overlay's parameters. */
void parameters_fix(void *overlay, const struct words *settings);
/* The name of the parameter that does nothing but switch @node on and off, or NULL. */
const char *parameter_switch(const struct node *node);

#endif
