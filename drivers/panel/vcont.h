/* SPDX-License-Identifier: GPL-2.0-only */
/* The source of VCONT, or of what sets VLCD. */

#ifndef KYO_PANEL_VCONT_H
#define KYO_PANEL_VCONT_H

#include <linux/device.h>

#include "include/panel.h"

/* One of @regulator, @pwm and @dac makes it. */
struct kyo_vcont {
	struct device *dev;
	struct kyo_contrast_settings *settings;
	struct regulator *regulator;
	struct pwm_device *pwm;
	struct iio_channel *dac;
	/* Step n gives n * scale_uv / scale_steps, unless the regulator has a list. */
	u32 scale_uv, scale_steps;
	u32 first_step, last_step;
	int list_len;
	bool held;
	bool grounded;			/* @pwm has been set to zero */
};

int kyo_vcont_get(struct kyo_vcont *v);
int kyo_vcont_setup(struct kyo_vcont *v, struct kyo_panel_settings *panel, struct kyo_reader *r);
int kyo_vcont_nearest(const struct kyo_vcont *v, int uv);
int kyo_vcont_voltage(const struct kyo_vcont *v, int source_uv);
int kyo_vcont_drive(struct kyo_vcont *v, int source_uv);
int kyo_vcont_ground(struct kyo_vcont *v);
void kyo_vcont_sleep(struct kyo_vcont *v, bool asleep);

#endif
