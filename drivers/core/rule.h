/* SPDX-License-Identifier: GPL-2.0-only */
/* One limit of a datasheet, with the value that some signals give it. */

#ifndef KYO_CORE_RULE_H
#define KYO_CORE_RULE_H

#include "clock.h"

#define KYO_MAX_RULES		16
#define KYO_NO_LIMIT		U64_MAX
#define KYO_ALLOWED_LEN		64
#define KYO_RULE_LEN		192

/* How a rule's value depends on the pixel clock. */
enum kyo_rule_kind {
	KYO_RULE_COUNT,		/* not at all */
	KYO_RULE_TIME,
	KYO_RULE_RATE,
};

struct kyo_rule {
	const char *name;
	const char *unit;
	u64 value;
	u64 min;
	u64 max;
	enum kyo_rule_kind kind;
};

struct kyo_rules {
	unsigned int count;
	struct kyo_rule rule[KYO_MAX_RULES];
};

static inline bool kyo_rule_met(const struct kyo_rule *rule)
{
	return rule->value >= rule->min && rule->value <= rule->max;
}

static inline enum kyo_pace kyo_rule_pace(const struct kyo_rule *rule)
{
	if (kyo_rule_met(rule))
		return KYO_PACE_LEGAL;

	return rule->kind == KYO_RULE_RATE && rule->value < rule->min ? KYO_PACE_SLOW :
									KYO_PACE_FAST;
}

/* Returns the first of the rules that have the worst verdict. */
static inline const struct kyo_rule *kyo_rules_worst(const struct kyo_rules *rules)
{
	const struct kyo_rule *worst = rules->rule;
	unsigned int i;

	for (i = 1; i < rules->count; i++)
		if (kyo_rule_pace(&rules->rule[i]) > kyo_rule_pace(worst))
			worst = &rules->rule[i];

	return worst;
}

static inline const char *kyo_rule_allowed(const struct kyo_rule *rule, char text[KYO_ALLOWED_LEN])
{
	if (rule->min == rule->max)
		snprintf(text, KYO_ALLOWED_LEN, "exactly %llu", rule->min);
	else if (rule->max == KYO_NO_LIMIT)
		snprintf(text, KYO_ALLOWED_LEN, "at least %llu", rule->min);
	else if (!rule->min)
		snprintf(text, KYO_ALLOWED_LEN, "at most %llu", rule->max);
	else
		snprintf(text, KYO_ALLOWED_LEN, "%llu to %llu", rule->min, rule->max);

	return text;
}

/* Formats a message that names the cause, the value and the limit. */
static inline const char *kyo_rule_text(const struct kyo_rule *rule, char text[KYO_RULE_LEN])
{
	char allowed[KYO_ALLOWED_LEN];

	snprintf(text, KYO_RULE_LEN, "%s is %llu%s%s, allowed: %s", rule->name, rule->value,
		 rule->unit[0] ? " " : "", rule->unit, kyo_rule_allowed(rule, allowed));

	return text;
}

#endif
