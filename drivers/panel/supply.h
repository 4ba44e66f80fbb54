/* SPDX-License-Identifier: GPL-2.0-only */
/* A regulator as a plain switch. */

#ifndef KYO_PANEL_SUPPLY_H
#define KYO_PANEL_SUPPLY_H

#include <linux/regulator/consumer.h>

/* *@held keeps the regulator's count balanced, however often it is asked. */
static inline int kyo_supply_hold(struct regulator *supply, bool *held, bool on)
{
	int ret;

	if (on == *held)
		return 0;

	ret = on ? regulator_enable(supply) : regulator_disable(supply);
	if (!ret)
		*held = on;

	return ret;
}

/* A regulator goes off only for a user who has switched it on. @supply may be NULL. */
static inline int kyo_supply_adopt(struct regulator *supply, bool *held)
{
	return supply ? kyo_supply_hold(supply, held, regulator_is_enabled(supply) > 0) : 0;
}

#endif
