/* SPDX-License-Identifier: GPL-2.0-only */
/* The look-up tables of an overlay's parameters, such as "reg:0{a=0x48,b=0x49}". */

#ifndef LOOKUP_H
#define LOOKUP_H

#include "tree.h"

/*
 * Returns the value that a table gives for @key, or NULL. @at points after the table's opening
 * brace, and is moved past the table. @end is followed by at least eight zeroes.
 */
const char *lookup(char **at, const char *end, const char *key);

#endif
