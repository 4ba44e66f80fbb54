/* SPDX-License-Identifier: GPL-2.0-only */
/* Which VCONT the panel gets. */

#ifndef KYO_PANEL_CONTRAST_H
#define KYO_PANEL_CONTRAST_H

#include <linux/device.h>
#include <linux/rtmutex.h>
#include <linux/seq_file.h>
#include <linux/workqueue.h>

#include "include/panel.h"

/* The source of VCONT, or of what sets VLCD. */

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

struct kyo_contrast {
	struct device *dev;
	struct kyo_panel_settings *panel;
	const struct kyo_contrast_settings *settings;
	const char *zone;
	struct iio_channel *sensor;
	struct delayed_work poll_work;

	/* Guards the rest. An emergency needs it, so no sensor is read under it. */
	struct rt_mutex lock;
	struct kyo_vcont vcont;
	int millicelsius;	/* the last good reading */
	int offset_uv;		/* the user's, on top of the curve */
	int uv;			/* at the pin now, or at the next power-on */
	bool on;
	bool sensor_failed;
	bool warned;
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
