/* SPDX-License-Identifier: GPL-2.0-only */
/* Generic panels, for which the device tree gives what kyo_panels[] has for the others. */

#ifndef KYO_CORE_DESCRIBE_H
#define KYO_CORE_DESCRIBE_H

#include "reader.h"
#include "rule.h"

#define KYO_GENERIC_STN		"kyo,generic-stn"
#define KYO_GENERIC_TFT		"kyo,generic-tft"

struct kyo_generic {
	struct kyo_desc desc;
	struct kyo_stn stn;
	struct kyo_tft tft;
	char part[32];
};

/* The values of kyo,stn-bus. The list ends with an entry that has no name. */
extern const struct kyo_named_bus {
	const char *name;
	enum kyo_stn_bus bus;
	bool mono;
	u32 narrow;
} kyo_named_buses[];

static inline void kyo_stn_set_bus(struct kyo_stn *stn, const struct kyo_named_bus *named)
{
	stn->bus = named->bus;
	stn->mono = named->mono;
	stn->narrow = named->narrow;
}

const struct kyo_desc *kyo_describe(struct kyo_generic *g, bool stn, struct kyo_reader *r);
bool kyo_describes_with(const struct kyo_desc *desc, const char *name);
bool kyo_has_vcont_dac(struct kyo_reader *r);

#endif
