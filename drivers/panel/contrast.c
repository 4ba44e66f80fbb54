// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which VCONT, or VLCD, the panel gets: the board's curve at its temperature,
 * plus the user's offset, held inside the datasheet's range.
 */

#include <linux/iio/consumer.h>
#include <linux/thermal.h>

#include "contrast.h"
#include "include/compat.h"
#include "include/property.h"

#define KYO_TABLE		"kyo,vcont-temperature-table"
#define KYO_TABLE_MAX_POINTS	32
#define KYO_TABLE_MIN_MC	(-55000)
#define KYO_TABLE_MAX_MC	125000
/* The datasheets give their typical VCONT at 25 degrees. */
#define KYO_NOMINAL_MC		25000
#define KYO_POLL_MS		2000
#define KYO_POLL_MIN_MS		100
#define KYO_POLL_MAX_MS		60000

/* Straight between the points, level beyond the ends; 0 with no table. */
static int kyo_curve_at(const struct kyo_contrast *c, int millicelsius)
{
	const struct kyo_curve_point *lo = c->curve, *hi;

	if (!c->curve_len)
		return 0;

	millicelsius = clamp(millicelsius, lo->millicelsius, lo[c->curve_len - 1].millicelsius);
	while (lo[1].millicelsius < millicelsius)
		lo++;
	hi = lo + 1;

	return lo->uv + div_s64((s64)(hi->uv - lo->uv) * (millicelsius - lo->millicelsius),
				hi->millicelsius - lo->millicelsius);
}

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
	if (ret >= 0 && (now < KYO_TABLE_MIN_MC || now > KYO_TABLE_MAX_MC))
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

static int kyo_contrast_wanted(const struct kyo_contrast *c, int offset_uv)
{
	return kyo_vcont_nearest(&c->vcont, kyo_curve_at(c, c->millicelsius) + offset_uv);
}

/* Changes nothing if the source fails. */
static int kyo_contrast_apply(struct kyo_contrast *c, int offset_uv)
{
	int uv = kyo_contrast_wanted(c, offset_uv);

	if (c->on && uv != c->uv) {
		int ret = kyo_vcont_drive(&c->vcont, uv);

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
	if (c->curve_len)
		queue_delayed_work(system_freezable_wq, &c->poll_work,
				   msecs_to_jiffies(c->poll_ms));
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
		c->uv = kyo_contrast_wanted(c, c->offset_uv);
		ret = kyo_vcont_drive(&c->vcont, c->uv);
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
	uv -= kyo_curve_at(c, nominal ? KYO_NOMINAL_MC : c->millicelsius);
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

	return clamp_t(int, kyo_curve_at(c, KYO_NOMINAL_MC) + READ_ONCE(c->offset_uv),
		       range.min, range.max);
}

void kyo_contrast_show(struct kyo_contrast *c, struct seq_file *s)
{
	struct kyo_signed_range range = kyo_contrast_range(c);

	rt_mutex_lock(&c->lock);
	seq_printf(s, "%s: %d uV (%d to %d) from %s, %s\n", kyo_contrast_name(c->panel->desc),
		   c->uv, range.min, range.max, kyo_vcont_source(&c->vcont), c->on ? "on" : "off");
	if (c->sensor || c->zone)
		seq_printf(s, "temperature: %d millidegrees C%s\n", c->millicelsius,
			   c->sensor_failed ? ", held: the sensor failed" : "");
	if (c->curve_len)
		seq_printf(s, "offset from the table: %d uV\n", c->offset_uv);
	rt_mutex_unlock(&c->lock);
}

static int kyo_contrast_get_sensor(struct kyo_contrast *c)
{
	struct device *dev = c->dev;
	bool iio = device_property_match_string(dev, "io-channel-names", "temperature") >= 0;
	enum iio_chan_type type;

	device_property_read_string(dev, "kyo,thermal-zone", &c->zone);
	if (iio && c->zone)
		return dev_err_probe(dev, -EINVAL,
				     "kyo,thermal-zone and the \"temperature\" io-channel conflict: name one sensor\n");

	if (c->zone && IS_ERR(thermal_zone_get_zone_by_name(c->zone)))
		return dev_err_probe(dev, -EPROBE_DEFER, "kyo,thermal-zone: waiting for \"%s\"\n",
				     c->zone);
	if (!iio)
		return 0;

	c->sensor = kyo_compat_iio_get(dev, "temperature");
	if (IS_ERR(c->sensor))
		return dev_err_probe(dev, PTR_ERR(c->sensor),
				     "cannot get the temperature channel\n");
	if (!IS_REACHABLE(CONFIG_IIO) || iio_get_channel_type(c->sensor, &type) || type != IIO_TEMP)
		return dev_err_probe(dev, -EINVAL,
				     "io-channels: \"temperature\" is not a temperature channel\n");

	return 0;
}

static int kyo_contrast_check_curve(struct kyo_contrast *c)
{
	struct kyo_signed_range range = kyo_contrast_range(c);
	int least = KYO_TABLE_MIN_MC;
	unsigned int i;

	for (i = 0; i < c->curve_len; i++) {
		const struct kyo_curve_point *p = &c->curve[i];

		if (p->millicelsius < least || p->millicelsius > KYO_TABLE_MAX_MC)
			return dev_err_probe(c->dev, -EINVAL,
					     "%s: point %u is at %d millidegrees, allowed: %d to %d, rising\n",
					     KYO_TABLE, i + 1, p->millicelsius, least,
					     KYO_TABLE_MAX_MC);
		if (p->uv < range.min || p->uv > range.max)
			return dev_err_probe(c->dev, -EINVAL,
					     KYO_TABLE ": point %u is %d uV, allowed: %d to %d\n",
					     i + 1, p->uv, range.min, range.max);
		least = p->millicelsius + 1;
	}

	return 0;
}

static int kyo_contrast_get_curve(struct kyo_contrast *c)
{
	struct device *dev = c->dev;
	int cells = max(device_property_count_u32(dev, KYO_TABLE), 0);

	if (!device_property_present(dev, KYO_TABLE))
		return 0;

	if (!c->sensor && !c->zone)
		return dev_err_probe(dev, -EINVAL,
				     "%s needs kyo,thermal-zone or a \"temperature\" io-channel\n",
				     KYO_TABLE);
	if (kyo_contrast_range(c).min == kyo_contrast_range(c).max)
		return dev_err_probe(dev, -EINVAL, KYO_TABLE " needs an adjustable VCONT\n");
	if (cells % 2 || cells < 4 || cells > 2 * KYO_TABLE_MAX_POINTS)
		return dev_err_probe(dev, -EINVAL,
				     KYO_TABLE " has %d numbers, allowed: 2 to %d pairs\n",
				     cells, KYO_TABLE_MAX_POINTS);

	c->curve_len = cells / 2;
	c->curve = devm_kcalloc(dev, c->curve_len, sizeof(*c->curve), GFP_KERNEL);
	if (!c->curve)
		return -ENOMEM;

	return device_property_read_u32_array(dev, KYO_TABLE, (u32 *)c->curve, cells) ?:
	       kyo_contrast_check_curve(c);
}

void kyo_contrast_init(struct kyo_contrast *c, struct device *dev, const struct kyo_panel *panel)
{
	c->dev = dev;
	c->panel = panel;
	c->millicelsius = KYO_NOMINAL_MC;
	c->poll_ms = KYO_POLL_MS;
	rt_mutex_init(&c->lock);
	INIT_DELAYED_WORK(&c->poll_work, kyo_contrast_poll);
}

/* Takes over the source as a boot loader left it, so that it can be switched off. */
int kyo_contrast_get(struct kyo_contrast *c)
{
	return kyo_vcont_get(&c->vcont, c->dev, c->panel->desc->stn);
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

int kyo_contrast_setup(struct kyo_contrast *c)
{
	const struct kyo_stn *stn = c->panel->desc->stn;
	int curve_uv, uv, ret;

	if (!kyo_has_contrast(c->panel->desc))
		return 0;

	ret = kyo_vcont_setup(&c->vcont, c->panel) ?: kyo_contrast_get_sensor(c) ?:
	      kyo_contrast_get_curve(c) ?:
	      kyo_read_u32(c->dev, "kyo,temperature-poll-ms", KYO_POLL_MIN_MS, KYO_POLL_MAX_MS,
			   &c->poll_ms);
	if (ret)
		return ret;

	curve_uv = kyo_curve_at(c, KYO_NOMINAL_MC);
	uv = curve_uv ?: stn->contrast_typ_uv;
	ret = kyo_read_s32(c->dev, "kyo,vcont-microvolt", stn->contrast_uv.min,
			   stn->contrast_uv.max, &uv);
	if (ret)
		return ret;

	return kyo_contrast_apply(c, uv - curve_uv);
}
