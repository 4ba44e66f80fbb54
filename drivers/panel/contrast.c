// SPDX-License-Identifier: GPL-2.0-only
/*
 * An STN's contrast voltage, which is VCONT or an adjustable VLCD.
 *
 * The voltage is the board's curve at the panel's temperature, plus the user's offset, clamped to
 * the datasheet's range. The first half of this file drives its source: a regulator, a PWM behind
 * an RC filter, or a DAC. The second half chooses the voltage.
 */

#include <linux/iio/consumer.h>
#include <linux/iio/iio.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>
#include <linux/thermal.h>

#include "board.h"
#include "contrast.h"
#include "include/compat.h"
#include "include/tree.h"

#define KYO_DAC_MAX_STEPS	BIT(24)

static int kyo_source_get(struct kyo_contrast_source *src)
{
	enum kyo_source_kind source = src->settings->source;
	bool named = device_property_present(src->dev, "io-channel-names");
	int ret;

	switch (source) {
	case KYO_SOURCE_REGULATOR:
	case KYO_SOURCE_VLCD:
		src->regulator = devm_regulator_get_optional(src->dev, source == KYO_SOURCE_VLCD ?
								   "vlcd" : "vcont");
		ret = PTR_ERR_OR_ZERO(src->regulator);
		break;
	case KYO_SOURCE_PWM:
		src->pwm = devm_pwm_get(src->dev, NULL);
		ret = PTR_ERR_OR_ZERO(src->pwm);
		break;
	case KYO_SOURCE_DAC:
		src->dac = kyo_compat_iio_get(src->dev, named ? "vcont" : NULL);
		ret = PTR_ERR_OR_ZERO(src->dac);
		break;
	default:
		/* The tree names no source, or several. The probe reports that. */
		return -EINVAL;
	}
	if (ret)
		return dev_err_probe(src->dev, ret, "cannot get VCONT from %s\n",
				     kyo_source_property(source));

	/* The board switches vlcd-supply, as a step of its own. */
	if (source != KYO_SOURCE_REGULATOR)
		return 0;

	return kyo_supply_adopt(src->regulator, &src->held);
}

static int kyo_source_step_uv(const struct kyo_contrast_source *src, u32 step)
{
	return DIV_ROUND_CLOSEST_ULL((u64)step * src->scale_uv, src->scale_steps);
}

static u32 kyo_source_uv_step(const struct kyo_contrast_source *src, int uv)
{
	u32 step = DIV_ROUND_CLOSEST_ULL((u64)uv * src->scale_steps, src->scale_uv);

	return clamp(step, src->first_step, src->last_step);
}

/* Returns the source's nearest legal voltage to @uv, or 0 if it has none. */
static int kyo_source_nearest_step(const struct kyo_contrast_source *src, int uv)
{
	const struct kyo_signed_range *legal = &src->settings->source_uv;
	int best = 0;
	int i;

	uv = clamp(uv, legal->min, legal->max);
	if (legal->min == legal->max)
		return uv;
	if (!src->list_len && src->first_step > src->last_step)
		return 0;
	if (!src->list_len)
		return kyo_source_step_uv(src, kyo_source_uv_step(src, uv));

	for (i = 0; i < src->list_len; i++) {
		int step = regulator_list_voltage(src->regulator, i);

		if (step >= legal->min && step <= legal->max &&
		    (!best || abs(step - uv) < abs(best - uv)))
			best = step;
	}

	return best;
}

/* Returns the source's voltage that brings the contrast voltage nearest to @uv. */
static int kyo_source_nearest(const struct kyo_contrast_source *src, int uv)
{
	const struct kyo_contrast_settings *s = src->settings;

	uv = clamp(uv, s->range.min, s->range.max);

	return kyo_source_nearest_step(src, kyo_transfer_to_source(&s->transfer, uv));
}

/* Returns the contrast voltage with the source at @source_uv. */
static int kyo_source_voltage(const struct kyo_contrast_source *src, int source_uv)
{
	const struct kyo_contrast_settings *s = src->settings;
	int uv = kyo_transfer_from_source(&s->transfer, source_uv);

	return clamp(uv, s->range.min, s->range.max);
}

static void kyo_source_set_scale(struct kyo_contrast_source *src, u32 uv, u32 steps, u32 top_step)
{
	const struct kyo_signed_range *legal = &src->settings->source_uv;

	src->scale_uv = uv;
	src->scale_steps = steps;
	src->first_step = DIV_ROUND_UP_ULL((u64)legal->min * steps, uv);
	src->last_step = min_t(u64, top_step, div_u64((u64)legal->max * steps, uv));
}

/* Finds the range of a regulator that does not list its voltages, a millivolt at a time. */
static void kyo_source_scan_range(struct kyo_contrast_source *src)
{
	const struct kyo_signed_range *legal = &src->settings->source_uv;
	int uv;

	src->scale_uv = KYO_UV_PER_MV;
	src->scale_steps = 1;
	src->first_step = U32_MAX;
	for (uv = legal->min; uv <= legal->max; uv += KYO_UV_PER_MV) {
		if (regulator_is_supported_voltage(src->regulator, uv, uv) <= 0)
			continue;
		src->last_step = uv / KYO_UV_PER_MV;
		src->first_step = min(src->first_step, src->last_step);
	}
}

static int kyo_source_setup_regulator(struct kyo_contrast_source *src,
				      struct kyo_panel_settings *panel, struct kyo_reader *r)
{
	int steps = regulator_count_voltages(src->regulator);

	if (src->settings->source == KYO_SOURCE_REGULATOR &&
	    regulator_is_enabled(src->regulator) > 0)
		dev_warn(src->dev, "vcont-supply does not switch off, so VCONT cannot keep the power order\n");

	if (steps > 1) {
		src->list_len = steps;
		return 0;
	}

	kyo_source_scan_range(src);
	if (src->first_step < src->last_step)
		return 0;

	kyo_settings_fix_source(panel, regulator_get_voltage(src->regulator), r);

	return kyo_read_result(r);
}

static int kyo_source_setup_pwm(struct kyo_contrast_source *src, struct kyo_reader *r)
{
	struct pwm_state state;

	pwm_init_state(src->pwm, &state);
	kyo_settings_check_pwm(state.period, r);
	if (kyo_failed(r))
		return kyo_read_result(r);

	kyo_source_set_scale(src, src->settings->full_scale_uv, state.period, state.period);

	return 0;
}

static int kyo_source_dac_uv(struct iio_channel *dac, int raw)
{
	int ret, uv;

	ret = iio_convert_raw_to_processed(dac, raw, &uv, KYO_UV_PER_MV);
	if (ret < 0)
		return ret;

	return uv;
}

static int kyo_source_setup_dac(struct kyo_contrast_source *src)
{
	const struct iio_chan_spec *spec = src->dac->channel;
	int whole, part, top, uv, ret = -EINVAL;
	u32 steps = 1;

	if (spec->type == IIO_VOLTAGE && spec->output)
		ret = iio_read_channel_scale(src->dac, &whole, &part);
	if (ret < 0 || kyo_source_dac_uv(src->dac, 0) != 0)
		return dev_err_probe(src->dev, -EINVAL,
				     "io-channels: VCONT needs a voltage output with a scale, and 0 V at code 0\n");

	/* Measure the slope over the whole range, so that rounding does not matter. */
	do {
		steps *= 2;
		uv = kyo_source_dac_uv(src->dac, steps);
	} while (uv < src->settings->source_uv.max && steps < KYO_DAC_MAX_STEPS);
	if (uv <= 0)
		return dev_err_probe(src->dev, -EINVAL,
				     "io-channels: the DAC's scale is not positive\n");

	/* Many DACs do not list their codes; they refuse one that is too high. */
	ret = iio_read_max_channel_raw(src->dac, &top);
	if (ret < 0)
		top = spec->scan_type.realbits ? GENMASK(spec->scan_type.realbits - 1, 0) : steps;

	kyo_source_set_scale(src, uv, steps, top);

	return 0;
}

static int kyo_source_setup(struct kyo_contrast_source *src, struct kyo_panel_settings *panel,
			    struct kyo_reader *r)
{
	const struct kyo_signed_range *legal = &src->settings->source_uv;
	int ret = -EOPNOTSUPP;

	if (src->regulator)
		ret = kyo_source_setup_regulator(src, panel, r);
	else if (src->pwm)
		ret = kyo_source_setup_pwm(src, r);
	else if (IS_REACHABLE(CONFIG_IIO))
		ret = kyo_source_setup_dac(src);
	if (ret)
		return ret;

	if (!kyo_source_nearest_step(src, legal->min))
		return dev_err_probe(src->dev, -EINVAL, "%s has no step from %d to %d uV\n",
				     kyo_source_property(src->settings->source), legal->min,
				     legal->max);

	return 0;
}

static int kyo_source_write_step(struct kyo_contrast_source *src, u32 step)
{
	struct pwm_state state;
	int ret;

	if (IS_REACHABLE(CONFIG_IIO) && src->dac)
		return iio_write_channel_raw(src->dac, step);
	if (!src->pwm)
		return -EOPNOTSUPP;

	/* The PWM stays enabled at zero duty, because a disabled one may rest at either level. */
	pwm_init_state(src->pwm, &state);
	state.duty_cycle = step;
	state.enabled = true;
	ret = pwm_apply_might_sleep(src->pwm, &state);
	src->grounded = !ret && !step;

	return ret;
}

/* @source_uv comes from kyo_source_nearest(). */
static int kyo_source_drive(struct kyo_contrast_source *src, int source_uv)
{
	const struct kyo_contrast_settings *s = src->settings;
	int ret;

	if (!src->regulator)
		return kyo_source_write_step(src, kyo_source_uv_step(src, source_uv));

	if (s->source_uv.min != s->source_uv.max) {
		ret = regulator_set_voltage(src->regulator, source_uv, source_uv);
		if (ret)
			return ret;
	}

	return kyo_supply_hold(src->regulator, &src->held, s->source == KYO_SOURCE_REGULATOR);
}

static int kyo_source_ground(struct kyo_contrast_source *src)
{
	if (src->regulator)
		return kyo_supply_hold(src->regulator, &src->held, false);

	return kyo_source_write_step(src, 0);
}

/*
 * Some PWM drivers, the STM32's among them, refuse to suspend while a channel is enabled. An
 * inverted channel stays enabled all the same, because it might rest at full scale.
 */
static void kyo_source_sleep(struct kyo_contrast_source *src, bool asleep)
{
	struct pwm_state state;
	int ret;

	if (!src->grounded)
		return;

	pwm_init_state(src->pwm, &state);
	state.enabled = !asleep || state.polarity != PWM_POLARITY_NORMAL;
	ret = pwm_apply_might_sleep(src->pwm, &state);
	if (ret)
		dev_warn(src->dev, "cannot %s VCONT's PWM: %pe\n", asleep ? "stop" : "start",
			 ERR_PTR(ret));
}

static int kyo_sensor_read(struct kyo_contrast *c, int *millicelsius)
{
	struct thermal_zone_device *zone;

	if (IS_REACHABLE(CONFIG_IIO) && c->sensor)
		return iio_read_channel_processed(c->sensor, millicelsius);

	/* A thermal zone has no reference count, so look it up for each reading. */
	zone = thermal_zone_get_zone_by_name(c->zone);
	if (IS_ERR(zone))
		return PTR_ERR(zone);

	return thermal_zone_get_temp(zone, millicelsius);
}

/* Reads the temperature for the next change of the voltage. A sensor may take long. */
void kyo_contrast_sense(struct kyo_contrast *c)
{
	const struct kyo_desc *desc = c->panel->desc;
	bool log_failure, log_range = false;
	int ret, now;

	if (!c->sensor && !c->zone)
		return;

	ret = kyo_sensor_read(c, &now);
	/* An open or shorted thermistor reads as an absurd temperature. */
	if (ret >= 0 && (now < KYO_CURVE_MIN_MC || now > KYO_CURVE_MAX_MC))
		ret = -ERANGE;

	rt_mutex_lock(&c->lock);
	log_failure = ret < 0 && !c->sensor_failed;
	c->sensor_failed = ret < 0;
	if (ret >= 0) {
		c->millicelsius = now;
		log_range = !c->warned &&
				(now < desc->min_celsius * 1000 || now > desc->max_celsius * 1000);
		c->warned |= log_range;
	}
	rt_mutex_unlock(&c->lock);

	if (log_failure)
		dev_warn(c->dev, "cannot read the temperature: %pe; holding VCONT\n", ERR_PTR(ret));
	if (log_range)
		dev_warn(c->dev, "temperature is %d millidegrees C, operating range: %d to %d C\n",
			 now, desc->min_celsius, desc->max_celsius);
}

/* Returns the voltage that the source should have. */
static int kyo_contrast_wanted(const struct kyo_contrast *c, int offset_uv)
{
	lockdep_assert_held(&c->lock);

	return kyo_source_nearest(&c->source,
				  kyo_curve_at(c->settings, c->millicelsius) + offset_uv);
}

/* Makes @offset_uv the user's offset. If the source fails, nothing changes. */
static int kyo_contrast_apply(struct kyo_contrast *c, int offset_uv)
{
	int source_uv = kyo_contrast_wanted(c, offset_uv);
	int uv = kyo_source_voltage(&c->source, source_uv);

	if (c->on && uv != c->uv) {
		int ret = kyo_source_drive(&c->source, source_uv);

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

/* Switches the voltage as a step of the power order. */
int kyo_contrast_switch(struct kyo_contrast *c, bool on)
{
	int ret;

	rt_mutex_lock(&c->lock);
	if (on) {
		int source_uv = kyo_contrast_wanted(c, c->offset_uv);

		c->uv = kyo_source_voltage(&c->source, source_uv);
		ret = kyo_source_drive(&c->source, source_uv);
	} else {
		cancel_delayed_work(&c->poll_work);
		ret = kyo_source_ground(&c->source);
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

/* Sets the offset that gives @uv at the present temperature. */
int kyo_contrast_set(struct kyo_contrast *c, int uv)
{
	return kyo_contrast_ask(c, uv, false);
}

/* Sets the offset that gives @uv at 25 degrees C, as kyo,vcont-microvolt does. */
int kyo_contrast_set_nominal(struct kyo_contrast *c, int uv)
{
	return kyo_contrast_ask(c, uv, true);
}

/* Returns the kyo,vcont-microvolt that would give the present setting at the next boot. */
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
	int ret = -EOPNOTSUPP;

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

	if (IS_REACHABLE(CONFIG_IIO))
		ret = iio_get_channel_type(c->sensor, &type);
	if (ret || type != IIO_TEMP)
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
	c->source.dev = dev;
	c->source.settings = &panel->contrast;
	c->millicelsius = KYO_NOMINAL_MC;
	rt_mutex_init(&c->lock);
	INIT_DELAYED_WORK(&c->poll_work, kyo_contrast_poll);
}

/* Gets the source and leaves it as the boot loader set it, so that it can be switched off. */
int kyo_contrast_get(struct kyo_contrast *c)
{
	return kyo_source_get(&c->source);
}

/* Called before and after a suspend. A source that is stuck on stays as it is. */
void kyo_contrast_sleep(struct kyo_contrast *c, bool asleep)
{
	rt_mutex_lock(&c->lock);
	if (!c->on)
		kyo_source_sleep(&c->source, asleep);
	rt_mutex_unlock(&c->lock);
}

/* Stops the temperature polling. The source is not touched after this returns. */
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

	ret = kyo_source_setup(&c->source, c->panel, r);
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
