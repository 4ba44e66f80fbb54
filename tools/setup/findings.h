/* SPDX-License-Identifier: GPL-2.0-only */
/* Collects what the checks find in a device tree. */

#ifndef FINDINGS_H
#define FINDINGS_H

#include "tree.h"

struct finding {
	struct finding *next;
	bool fault;		/* the tree would fail or harm; otherwise this is a warning */
	const char *path;	/* the node that it is about, or NULL */
	const char *message;
};

/*
 * These record a finding and print it on standard error, unless the same one has been recorded
 * before. @node may be NULL.
 */
__printf(2, 3) void found_fault(const struct node *node, const char *format, ...);
__printf(2, 3) void found_warning(const struct node *node, const char *format, ...);

/* Returns the first finding of this run. */
const struct finding *findings_list(void);
/* Returns how often found_fault() has been called, repeated findings included. */
int findings_faults(void);

#endif
