// SPDX-License-Identifier: GPL-2.0-only
/* Which part switches each step; every switch is traced. */

#include "steps.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

const char *kyo_step_name(enum kyo_step step)
{
	static const char * const names[KYO_NUM_STEPS] = {
		"off", "VDD", "signals", "VLCD", "VCONT", "DISP", "backlight"
	};

	return names[step];
}

bool kyo_step_exists(const struct kyo_desc *desc, enum kyo_step step)
{
	switch (step) {
	case KYO_VLCD:
		return desc->stn && desc->stn->has_vlcd;
	case KYO_VCONT:
		return kyo_has_vcont(desc);
	case KYO_DISP:
		return desc->stn;
	default:
		return true;
	}
}

static int kyo_step_switch(const struct kyo_steps *steps, enum kyo_step step, bool on)
{
	switch (step) {
	case KYO_VDD:
		return kyo_board_set_vdd(steps->board, on);
	case KYO_SIGNALS:
		return kyo_board_set_signals(steps->board, on);
	case KYO_VLCD:
		return kyo_board_set_vlcd(steps->board, on);
	case KYO_VCONT:
		return kyo_contrast_switch(steps->contrast, on);
	case KYO_DISP:
		return kyo_board_set_disp(steps->board, on);
	case KYO_BACKLIGHT:
		return kyo_board_set_backlight(steps->board, on);
	default:
		return -EINVAL;
	}
}

int kyo_step_set(const struct kyo_steps *steps, enum kyo_step step, bool on)
{
	int ret;

	if (!kyo_step_exists(steps->desc, step))
		return 0;

	ret = kyo_step_switch(steps, step, on);
	trace_kyocera_step(steps->dev, kyo_step_name(step), on, ret);

	return ret;
}
