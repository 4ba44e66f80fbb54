/* SPDX-License-Identifier: GPL-2.0-only */
/* Joins the findings of several captures into one verdict, and reports it. */

#ifndef SUMMARY_H
#define SUMMARY_H

#include "report.h"
#include "verdict.h"

struct summary {
	const struct kyo_desc *desc;
	bool text;
	bool complete;		/* a rule that no capture has judged prevents a pass */
	unsigned int captures;
	/* Every capture's findings, in the order in which they were made. */
	struct finding *findings;
	size_t count;
};

void summary_add(struct summary *s, const struct verdict *v);
/* Reports each rule and the overall result, frees @s, and returns the program's exit status. */
enum status summary_end(struct summary *s, struct json_object *report);

#endif
