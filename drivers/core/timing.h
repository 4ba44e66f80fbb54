/* SPDX-License-Identifier: GPL-2.0-only */
/* Judges a timing against a datasheet. Pure: it builds in user space too. */

#ifndef KYOCERA_TIMING_H
#define KYOCERA_TIMING_H

#include "panels.h"

#define KYO_MAX_RULES		12
#define KYO_NO_LIMIT		U64_MAX
#define KYO_ALLOWED_LEN		64

/* One limit, with the value that a timing gives it. */
struct kyo_rule {
	const char *name;	/* in panel-timing's property names */
	const char *unit;
	u64 value;
	u64 min;
	u64 max;
	bool clocked;		/* the value depends on the pixel clock */
};

struct kyo_rules {
	unsigned int count;
	struct kyo_rule rule[KYO_MAX_RULES];
};

static inline bool kyo_rule_met(const struct kyo_rule *rule)
{
	return rule->value >= rule->min && rule->value <= rule->max;
}

void kyo_rule_allowed(const struct kyo_rule *rule, char text[KYO_ALLOWED_LEN]);
bool kyo_timing_check(const struct kyo_desc *desc, const struct kyo_supply *supply,
		      const struct kyo_timing *t, struct kyo_rules *rules);
void kyo_timing_bounds(const struct kyo_desc *desc, const struct kyo_supply *supply,
		       struct kyo_timing *least, struct kyo_timing *most);

#endif
