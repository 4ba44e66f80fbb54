/* SPDX-License-Identifier: GPL-2.0-only */
/* Judges a timing against a datasheet. The rules have panel-timing's names. */

#ifndef KYO_CORE_TIMING_H
#define KYO_CORE_TIMING_H

#include "panels.h"
#include "rule.h"

bool kyo_timing_check(const struct kyo_desc *desc, const struct kyo_supply *supply,
		      const struct kyo_timing *t, struct kyo_rules *rules);
enum kyo_pace kyo_timing_pace(const struct kyo_desc *desc, const struct kyo_supply *supply,
			      const struct kyo_timing *t, const struct kyo_clock *real,
			      struct kyo_rule *why);
bool kyo_timing_lengthen(const struct kyo_desc *desc, const struct kyo_supply *supply,
			 struct kyo_timing *t, const struct kyo_clock *real);
bool kyo_timing_divide(const struct kyo_desc *desc, const struct kyo_supply *supply,
		       struct kyo_timing *t, u32 tick_hz);
void kyo_timing_bounds(const struct kyo_desc *desc, const struct kyo_supply *supply,
		       struct kyo_timing *least, struct kyo_timing *most);

#endif
