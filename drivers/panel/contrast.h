/* SPDX-License-Identifier: GPL-2.0-only */
/* The voltage that sets an STN's contrast, which is VCONT or an adjustable VLCD. */

#ifndef KYO_PANEL_CONTRAST_H
#define KYO_PANEL_CONTRAST_H

#include <linux/device.h>
#include <linux/rtmutex.h>
#include <linux/seq_file.h>
#include <linux/workqueue.h>

#include "include/panel.h"

/* What makes the voltage. Exactly one of @regulator, @pwm and @dac is set. */
struct kyo_contrast_source {
	struct device *dev;
	struct kyo_contrast_settings *settings;
	struct regulator *regulator;
	struct pwm_device *pwm;
	struct iio_channel *dac;
	/* Step n gives n * @scale_uv / @scale_steps, unless the regulator lists its voltages. */
	u32 scale_uv, scale_steps;
	u32 first_step, last_step;
	int list_len;
	bool held;			/* we have enabled @regulator */
	bool grounded;			/* @pwm has been set to zero */
};

struct kyo_contrast {
	struct device *dev;
	struct kyo_panel_settings *panel;
	const struct kyo_contrast_settings *settings;
	const char *zone;
	struct iio_channel *sensor;
	struct delayed_work poll_work;

	/*
	 * Protects the fields below. An emergency stop needs this lock, so no sensor is read under
	 * it.
	 */
	struct rt_mutex lock;
	struct kyo_contrast_source source;
	int millicelsius;	/* the last good reading */
	int offset_uv;		/* the user's setting, relative to the curve */
	int uv;			/* at the pin now, or at the next power-on */
	bool on;
	bool sensor_failed;
	bool warned;		/* of a temperature outside the operating range */
};

void kyo_contrast_init(struct kyo_contrast *c, struct device *dev,
		       struct kyo_panel_settings *panel);
int kyo_contrast_get(struct kyo_contrast *c);
int kyo_contrast_setup(struct kyo_contrast *c, struct kyo_reader *r);
void kyo_contrast_stop(struct kyo_contrast *c);
void kyo_contrast_sleep(struct kyo_contrast *c, bool asleep);
void kyo_contrast_sense(struct kyo_contrast *c);
int kyo_contrast_switch(struct kyo_contrast *c, bool on);
int kyo_contrast_set(struct kyo_contrast *c, int uv);
int kyo_contrast_set_nominal(struct kyo_contrast *c, int uv);
int kyo_contrast_nominal(const struct kyo_contrast *c);
void kyo_contrast_show(struct kyo_contrast *c, struct seq_file *s);

static inline int kyo_contrast_uv(const struct kyo_contrast *c)
{
	return READ_ONCE(c->uv);
}

static inline struct kyo_signed_range kyo_contrast_range(const struct kyo_contrast *c)
{
	return c->settings->range;
}

#endif
