/* SPDX-License-Identifier: GPL-2.0-only */
/* The source of VCONT, or of what sets VLCD. */

#ifndef KYO_PANEL_VCONT_H
#define KYO_PANEL_VCONT_H

#include <linux/device.h>

#include "include/panel.h"
#include "level.h"

/* One of @regulator, @pwm and @dac makes it. */
struct kyo_vcont {
	struct device *dev;
	const char *source;
	struct regulator *regulator;
	struct pwm_device *pwm;
	struct iio_channel *dac;
	/* Step n gives n * scale_uv / scale_steps, unless the regulator has a list. */
	u32 scale_uv, scale_steps;
	u32 first_step, last_step;
	int list_len;
	int min_uv, max_uv;		/* of the source; the calls below count in the level */
	struct kyo_level level;
	struct kyo_signed_range range;
	bool is_vlcd;			/* @regulator is VLCD's own, which the board switches */
	bool held;
	bool grounded;			/* @pwm has been set to zero */
};

int kyo_vcont_get(struct kyo_vcont *v, struct device *dev, const struct kyo_stn *stn);
int kyo_vcont_setup(struct kyo_vcont *v, const struct kyo_panel *panel);
int kyo_vcont_nearest(const struct kyo_vcont *v, int uv);
int kyo_vcont_drive(struct kyo_vcont *v, int uv);
int kyo_vcont_ground(struct kyo_vcont *v);
void kyo_vcont_sleep(struct kyo_vcont *v, bool asleep);

/* What a user may ask for. */
static inline struct kyo_signed_range kyo_vcont_range(const struct kyo_vcont *v)
{
	return v->range;
}

static inline const char *kyo_vcont_source(const struct kyo_vcont *v)
{
	return v->source;
}

#endif
