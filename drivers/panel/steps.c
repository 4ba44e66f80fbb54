// SPDX-License-Identifier: GPL-2.0-only
/* Which part switches each step; every switch is traced. */

#include "steps.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* Takes over the switch of @step as it is, and changes no level. */
int kyo_step_get(const struct kyo_steps *steps, enum kyo_step step)
{
	if (!kyo_step_exists(steps->desc, step))
		return 0;

	switch (step) {
	case KYO_VDD:
		return kyo_board_get_vdd(steps->board);
	case KYO_RESET:
		return kyo_board_get_reset(steps->board);
	case KYO_SIGNALS:
		return kyo_board_get_signals(steps->board);
	case KYO_VLCD:
		return kyo_board_get_vlcd(steps->board);
	case KYO_VLCD_ADJUST:
	case KYO_VCONT:
		return kyo_contrast_get(steps->contrast);
	case KYO_DISP:
		return kyo_board_get_disp(steps->board);
	case KYO_BACKLIGHT:
		return kyo_board_get_backlight(steps->board);
	default:
		return -EINVAL;
	}
}

static int kyo_step_switch(const struct kyo_steps *steps, enum kyo_step step, bool on)
{
	switch (step) {
	case KYO_VDD:
		return kyo_board_set_vdd(steps->board, on);
	case KYO_RESET:
		return kyo_board_set_reset(steps->board, !on);
	case KYO_SIGNALS:
		return kyo_board_set_signals(steps->board, on);
	case KYO_VLCD:
		return kyo_board_set_vlcd(steps->board, on);
	case KYO_VLCD_ADJUST:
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
