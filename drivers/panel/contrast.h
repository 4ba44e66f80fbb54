/* SPDX-License-Identifier: GPL-2.0-only */
/* Which VCONT the panel gets. */

#ifndef KYO_PANEL_CONTRAST_H
#define KYO_PANEL_CONTRAST_H

#include <linux/rtmutex.h>
#include <linux/seq_file.h>
#include <linux/workqueue.h>

#include "vcont.h"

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
