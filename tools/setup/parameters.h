/* SPDX-License-Identifier: GPL-2.0-only */
/* A blob's parameters, in the Raspberry Pi's format: the node __overrides__. */

#ifndef PARAMETERS_H
#define PARAMETERS_H

#include "tree.h"

/* @setting is NAME=VALUE, or NAME for "on". */
bool parameter_known(const void *fdt, const char *setting);
/* NULL, or what is wrong with it. */
const char *parameter_set(void *fdt, const char *setting);
/* Sets them all or ends the program. The overlay then takes no more. */
void parameters_fix(void *overlay, const struct words *settings);
/* The name of the parameter that does nothing but switch @node on and off, or NULL. */
const char *parameter_switch(const struct node *node);

#endif
