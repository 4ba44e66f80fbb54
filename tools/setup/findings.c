// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the findings of one run, so that a report can list them after they have been printed. */

#include <stdlib.h>

#include "findings.h"
#include "plain.h"

static struct finding *first;
static int faults;

static bool is_same(const struct finding *a, const struct finding *b)
{
	return !strcmp(a->message, b->message) && !strcmp(a->path ?: "", b->path ?: "");
}

static __printf(3, 0) void record(bool fault, const struct node *node, const char *format,
				  va_list arguments)
{
	struct finding *new = need(calloc(1, sizeof(*new))), **last;
	char *message;

	if (vasprintf(&message, format, arguments) < 0)
		need(NULL);

	/* Both strings may quote the tree's own text, which must not reach a terminal as it is. */
	new->message = make_printable(message);
	if (node)
		new->path = make_printable(text("%s", node->parent ? node->path : "/"));
	new->fault = fault;
	faults += fault;

	for (last = &first; *last; last = &(*last)->next)
		if (is_same(*last, new))
			return;
	*last = new;

	remark("%s%s%s%s", fault ? "" : "warning: ", new->path ?: "", node ? ": " : "", message);
}

void found_fault(const struct node *node, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	record(true, node, format, arguments);
	va_end(arguments);
}

void found_warning(const struct node *node, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	record(false, node, format, arguments);
	va_end(arguments);
}

const struct finding *findings_list(void)
{
	return first;
}

int findings_faults(void)
{
	return faults;
}
