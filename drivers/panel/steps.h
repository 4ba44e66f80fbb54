/* SPDX-License-Identifier: GPL-2.0-only */
/* Switches the steps of the power order. */

#ifndef KYO_PANEL_STEPS_H
#define KYO_PANEL_STEPS_H

#include "board.h"
#include "contrast.h"
#include "core/order.h"

/* What switches them. */
struct kyo_steps {
	struct device *dev;
	const struct kyo_desc *desc;
	struct kyo_board *board;
	struct kyo_contrast *contrast;
};

int kyo_step_get(const struct kyo_steps *steps, enum kyo_step step);
int kyo_step_set(const struct kyo_steps *steps, enum kyo_step step, bool on);

#endif
