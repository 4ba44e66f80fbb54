/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps of the power order, and the waits between them. */

#ifndef KYO_CORE_ORDER_H
#define KYO_CORE_ORDER_H

#include "panels.h"

#define KYO_REST_MAX_MS		10000

/* Kyocera's TFTs allow t2 from VDD to the signals, and t3 from the signals' end to VDD's. */
#define KYO_TFT_T2_MS	50
#define KYO_TFT_T3_MS	1000

/* A step is on only while all the earlier ones are. */
enum kyo_step {
	KYO_OFF,
	KYO_VDD,
	KYO_RESET,	/* on means released */
	KYO_SIGNALS,
	KYO_VLCD_ADJUST,	/* what sets an adjustable VLCD */
	KYO_VLCD,
	KYO_VCONT,
	KYO_DISP,
	KYO_BACKLIGHT,
	KYO_NUM_STEPS
};

/* The wait after each step has gone on, and after it has gone off. */
struct kyo_waits {
	u32 on_ms[KYO_NUM_STEPS];
	u32 off_ms[KYO_NUM_STEPS];
};

const char *kyo_step_name(enum kyo_step step);
/* Returns the name of the property that sets a wait, or NULL if there is none. */
const char *kyo_step_delay(enum kyo_step step, bool on);
bool kyo_step_exists(const struct kyo_desc *desc, enum kyo_step step);
/* Returns the last step before the backlight. */
enum kyo_step kyo_step_last(const struct kyo_desc *desc);
/* Returns the step that drives the glass, which is DISP or else the last supply. */
enum kyo_step kyo_step_drive(const struct kyo_desc *desc);
/*
 * Returns the legal values of a wait under the timing @t. The maximum is 0 if there is no such
 * wait.
 */
struct kyo_range kyo_wait_range(const struct kyo_desc *desc, const struct kyo_timing *t,
				enum kyo_step step, bool on);
void kyo_waits_default(const struct kyo_desc *desc, struct kyo_waits *waits);

#endif
