// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which VCONT, or VLCD, the panel gets: the board's curve at its temperature,
 * plus the user's offset, held inside the datasheet's range.
 */

#include <linux/iio/consumer.h>
#include <linux/thermal.h>

#include "contrast.h"
#include "include/compat.h"

static int kyo_sensor_read(struct kyo_contrast *c, int *millicelsius)
{
	struct thermal_zone_device *zone;

	if (IS_REACHABLE(CONFIG_IIO) && c->sensor)
		return iio_read_channel_processed(c->sensor, millicelsius);

	/* Looked up each time: a zone has no reference count. */
	zone = thermal_zone_get_zone_by_name(c->zone);

	return IS_ERR(zone) ? PTR_ERR(zone) : thermal_zone_get_temp(zone, millicelsius);
}

/* Reads the temperature for the next change of VCONT. It may take long. */
void kyo_contrast_sense(struct kyo_contrast *c)
{
	const struct kyo_desc *desc = c->panel->desc;
	bool failure_is_news, range_is_news = false;
	int ret, now;

	if (!c->sensor && !c->zone)
		return;

	ret = kyo_sensor_read(c, &now);
	/* An open or shorted thermistor reads as an absurd temperature. */
	if (ret >= 0 && (now < KYO_CURVE_MIN_MC || now > KYO_CURVE_MAX_MC))
		ret = -ERANGE;

	rt_mutex_lock(&c->lock);
	failure_is_news = ret < 0 && !c->sensor_failed;
	c->sensor_failed = ret < 0;
	if (ret >= 0) {
		c->millicelsius = now;
		range_is_news = !c->warned &&
				(now < desc->min_celsius * 1000 || now > desc->max_celsius * 1000);
		c->warned |= range_is_news;
	}
	rt_mutex_unlock(&c->lock);

	if (failure_is_news)
		dev_warn(c->dev, "cannot read the temperature: %pe; holding VCONT\n", ERR_PTR(ret));
	if (range_is_news)
		dev_warn(c->dev, "temperature is %d millidegrees C, operating range: %d to %d C\n",
			 now, desc->min_celsius, desc->max_celsius);
}

/* Returns the voltage that the source should have. */
static int kyo_contrast_wanted(const struct kyo_contrast *c, int offset_uv)
{
	return kyo_vcont_nearest(&c->vcont, kyo_curve_at(c->settings, c->millicelsius) + offset_uv);
}

/* Changes nothing if the source fails. */
static int kyo_contrast_apply(struct kyo_contrast *c, int offset_uv)
{
	int source_uv = kyo_contrast_wanted(c, offset_uv);
	int uv = kyo_vcont_voltage(&c->vcont, source_uv);

	if (c->on && uv != c->uv) {
		int ret = kyo_vcont_drive(&c->vcont, source_uv);

		if (ret) {
			dev_err_ratelimited(c->dev, "cannot set VCONT to %d uV: %pe\n",
					    uv, ERR_PTR(ret));
			return ret;
		}
	}

	c->offset_uv = offset_uv;
	c->uv = uv;

	return 0;
}

static void kyo_contrast_schedule(struct kyo_contrast *c)
{
	if (c->settings->curve_len)
		queue_delayed_work(system_freezable_wq, &c->poll_work,
				   msecs_to_jiffies(c->settings->poll_ms));
}

static void kyo_contrast_poll(struct work_struct *work)
{
	struct kyo_contrast *c = container_of(work, struct kyo_contrast, poll_work.work);

	kyo_contrast_sense(c);
	rt_mutex_lock(&c->lock);
	if (c->on) {
		kyo_contrast_apply(c, c->offset_uv);
		kyo_contrast_schedule(c);
	}
	rt_mutex_unlock(&c->lock);
}

/* The VCONT step of the power order. */
int kyo_contrast_switch(struct kyo_contrast *c, bool on)
{
	int ret;

	rt_mutex_lock(&c->lock);
	if (on) {
		int source_uv = kyo_contrast_wanted(c, c->offset_uv);

		c->uv = kyo_vcont_voltage(&c->vcont, source_uv);
		ret = kyo_vcont_drive(&c->vcont, source_uv);
	} else {
		cancel_delayed_work(&c->poll_work);
		ret = kyo_vcont_ground(&c->vcont);
	}
	c->on = on && !ret;
	if (c->on)
		kyo_contrast_schedule(c);
	rt_mutex_unlock(&c->lock);

	return ret;
}

static int kyo_contrast_ask(struct kyo_contrast *c, int uv, bool nominal)
{
	struct kyo_signed_range range = kyo_contrast_range(c);
	int ret;

	if (uv < range.min || uv > range.max) {
		dev_err_ratelimited(c->dev, "%s of %d uV refused, allowed: %d to %d\n",
				    kyo_contrast_name(c->panel->desc), uv, range.min, range.max);
		return -ERANGE;
	}

	kyo_contrast_sense(c);
	rt_mutex_lock(&c->lock);
	uv -= kyo_curve_at(c->settings, nominal ? KYO_NOMINAL_MC : c->millicelsius);
	ret = kyo_contrast_apply(c, uv);
	rt_mutex_unlock(&c->lock);

	return ret;
}

/* Asks for @uv at the present temperature. */
int kyo_contrast_set(struct kyo_contrast *c, int uv)
{
	return kyo_contrast_ask(c, uv, false);
}

/* Asks for it as kyo,vcont-microvolt does. */
int kyo_contrast_set_nominal(struct kyo_contrast *c, int uv)
{
	return kyo_contrast_ask(c, uv, true);
}

/* The kyo,vcont-microvolt that gives today's setting at the next boot. */
int kyo_contrast_nominal(const struct kyo_contrast *c)
{
	struct kyo_signed_range range = kyo_contrast_range(c);

	return clamp_t(int, kyo_curve_at(c->settings, KYO_NOMINAL_MC) + READ_ONCE(c->offset_uv),
		       range.min, range.max);
}

void kyo_contrast_show(struct kyo_contrast *c, struct seq_file *s)
{
	struct kyo_signed_range range = kyo_contrast_range(c);

	rt_mutex_lock(&c->lock);
	seq_printf(s, "%s: %d uV (%d to %d) from %s, %s\n", kyo_contrast_name(c->panel->desc),
		   c->uv, range.min, range.max, kyo_source_property(c->settings->source),
		   c->on ? "on" : "off");
	if (c->sensor || c->zone)
		seq_printf(s, "temperature: %d millidegrees C%s\n", c->millicelsius,
			   c->sensor_failed ? ", held: the sensor failed" : "");
	if (c->settings->curve_len)
		seq_printf(s, "offset from the table: %d uV\n", c->offset_uv);
	rt_mutex_unlock(&c->lock);
}

static int kyo_contrast_get_sensor(struct kyo_contrast *c)
{
	struct device *dev = c->dev;
	enum iio_chan_type type;

	if (c->settings->sensor == KYO_SENSOR_NONE)
		return 0;

	if (c->settings->sensor == KYO_SENSOR_ZONE) {
		device_property_read_string(dev, "kyo,thermal-zone", &c->zone);
		if (IS_ERR(thermal_zone_get_zone_by_name(c->zone)))
			return dev_err_probe(dev, -EPROBE_DEFER,
					     "kyo,thermal-zone: waiting for \"%s\"\n", c->zone);
		return 0;
	}

	c->sensor = kyo_compat_iio_get(dev, "temperature");
	if (IS_ERR(c->sensor))
		return dev_err_probe(dev, PTR_ERR(c->sensor),
				     "cannot get the temperature channel\n");
	if (!IS_REACHABLE(CONFIG_IIO) || iio_get_channel_type(c->sensor, &type) || type != IIO_TEMP)
		return dev_err_probe(dev, -EINVAL,
				     "io-channels: \"temperature\" is not a temperature channel\n");

	return 0;
}

void kyo_contrast_init(struct kyo_contrast *c, struct device *dev,
		       struct kyo_panel_settings *panel)
{
	c->dev = dev;
	c->panel = panel;
	c->settings = &panel->contrast;
	c->vcont.dev = dev;
	c->vcont.settings = &panel->contrast;
	c->millicelsius = KYO_NOMINAL_MC;
	rt_mutex_init(&c->lock);
	INIT_DELAYED_WORK(&c->poll_work, kyo_contrast_poll);
}

/* Takes over the source as a boot loader left it, so that it can be switched off. */
int kyo_contrast_get(struct kyo_contrast *c)
{
	return kyo_vcont_get(&c->vcont);
}

/* Around a suspend. A source that is stuck on stays as it is. */
void kyo_contrast_sleep(struct kyo_contrast *c, bool asleep)
{
	rt_mutex_lock(&c->lock);
	if (!c->on)
		kyo_vcont_sleep(&c->vcont, asleep);
	rt_mutex_unlock(&c->lock);
}

/* After this nothing here touches the source by itself. */
void kyo_contrast_stop(struct kyo_contrast *c)
{
	kyo_contrast_sleep(c, true);
	rt_mutex_lock(&c->lock);
	c->on = false;
	rt_mutex_unlock(&c->lock);
	cancel_delayed_work_sync(&c->poll_work);
}

int kyo_contrast_setup(struct kyo_contrast *c, struct kyo_reader *r)
{
	int ret;

	if (!kyo_has_contrast(c->panel->desc))
		return 0;

	ret = kyo_vcont_setup(&c->vcont, c->panel, r);
	if (ret)
		return ret;

	ret = kyo_contrast_get_sensor(c);
	if (ret)
		return ret;

	rt_mutex_lock(&c->lock);
	ret = kyo_contrast_apply(c, c->settings->start_uv -
				    kyo_curve_at(c->settings, KYO_NOMINAL_MC));
	rt_mutex_unlock(&c->lock);

	return ret;
}
