/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps of the power order. */

#ifndef KYO_PANEL_STEPS_H
#define KYO_PANEL_STEPS_H

#include "board.h"
#include "contrast.h"

/* A step is on only while all the earlier ones are. */
enum kyo_step {
	KYO_OFF,
	KYO_VDD,
	KYO_SIGNALS,
	KYO_VLCD,
	KYO_VCONT,
	KYO_DISP,
	KYO_BACKLIGHT,
	KYO_NUM_STEPS
};

/* What switches them. */
struct kyo_steps {
	struct device *dev;
	const struct kyo_desc *desc;
	struct kyo_board *board;
	struct kyo_contrast *contrast;
};

const char *kyo_step_name(enum kyo_step step);
bool kyo_step_exists(const struct kyo_desc *desc, enum kyo_step step);
int kyo_step_set(const struct kyo_steps *steps, enum kyo_step step, bool on);

#endif
