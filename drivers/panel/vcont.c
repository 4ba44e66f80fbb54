// SPDX-License-Identifier: GPL-2.0-only
/* The sources of VCONT or of VLCD's level: a regulator, a PWM behind an RC filter, or a DAC. */

#include <linux/iio/consumer.h>
#include <linux/iio/iio.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "include/compat.h"
#include "include/tree.h"
#include "supply.h"
#include "vcont.h"

#define KYO_DAC_MAX_STEPS	BIT(24)

int kyo_vcont_get(struct kyo_vcont *v)
{
	enum kyo_source_kind source = v->settings->source;
	bool named = device_property_present(v->dev, "io-channel-names");
	int ret;

	switch (source) {
	case KYO_SOURCE_REGULATOR:
	case KYO_SOURCE_VLCD:
		v->regulator = devm_regulator_get_optional(v->dev, source == KYO_SOURCE_VLCD ?
								   "vlcd" : "vcont");
		ret = PTR_ERR_OR_ZERO(v->regulator);
		break;
	case KYO_SOURCE_PWM:
		v->pwm = devm_pwm_get(v->dev, NULL);
		ret = PTR_ERR_OR_ZERO(v->pwm);
		break;
	case KYO_SOURCE_DAC:
		v->dac = kyo_compat_iio_get(v->dev, named ? "vcont" : NULL);
		ret = PTR_ERR_OR_ZERO(v->dac);
		break;
	default:
		/* The tree names no source, or several. The probe reports that. */
		return -EINVAL;
	}
	if (ret)
		return dev_err_probe(v->dev, ret, "cannot get VCONT from %s\n",
				     kyo_source_property(source));

	/* The board switches vlcd-supply, as a step of its own. */
	if (source != KYO_SOURCE_REGULATOR)
		return 0;

	return kyo_supply_adopt(v->regulator, &v->held);
}

static int kyo_vcont_step_uv(const struct kyo_vcont *v, u32 step)
{
	return DIV_ROUND_CLOSEST_ULL((u64)step * v->scale_uv, v->scale_steps);
}

static u32 kyo_vcont_uv_step(const struct kyo_vcont *v, int uv)
{
	u32 step = DIV_ROUND_CLOSEST_ULL((u64)uv * v->scale_steps, v->scale_uv);

	return clamp(step, v->first_step, v->last_step);
}

/* Returns the source's nearest legal voltage to @uv, or 0 if it has none. */
static int kyo_vcont_nearest_step(const struct kyo_vcont *v, int uv)
{
	const struct kyo_signed_range *legal = &v->settings->source_uv;
	int best = 0;
	int i;

	uv = clamp(uv, legal->min, legal->max);
	if (legal->min == legal->max)
		return uv;
	if (!v->list_len && v->first_step > v->last_step)
		return 0;
	if (!v->list_len)
		return kyo_vcont_step_uv(v, kyo_vcont_uv_step(v, uv));

	for (i = 0; i < v->list_len; i++) {
		int step = regulator_list_voltage(v->regulator, i);

		if (step >= legal->min && step <= legal->max &&
		    (!best || abs(step - uv) < abs(best - uv)))
			best = step;
	}

	return best;
}

/* Returns the source's voltage that brings the contrast voltage nearest to @uv. */
int kyo_vcont_nearest(const struct kyo_vcont *v, int uv)
{
	const struct kyo_contrast_settings *s = v->settings;

	uv = clamp(uv, s->range.min, s->range.max);

	return kyo_vcont_nearest_step(v, kyo_transfer_to_source(&s->transfer, uv));
}

/* Returns the contrast voltage with the source at @source_uv. */
int kyo_vcont_voltage(const struct kyo_vcont *v, int source_uv)
{
	const struct kyo_contrast_settings *s = v->settings;
	int uv = kyo_transfer_from_source(&s->transfer, source_uv);

	return clamp(uv, s->range.min, s->range.max);
}

static void kyo_vcont_set_scale(struct kyo_vcont *v, u32 uv, u32 steps, u32 top_step)
{
	const struct kyo_signed_range *legal = &v->settings->source_uv;

	v->scale_uv = uv;
	v->scale_steps = steps;
	v->first_step = DIV_ROUND_UP_ULL((u64)legal->min * steps, uv);
	v->last_step = min_t(u64, top_step, div_u64((u64)legal->max * steps, uv));
}

/* A regulator with no list of steps: find the millivolts that it may give. */
static void kyo_vcont_scan_range(struct kyo_vcont *v)
{
	int uv;

	v->scale_uv = KYO_UV_PER_MV;
	v->scale_steps = 1;
	v->first_step = U32_MAX;
	for (uv = v->settings->source_uv.min; uv <= v->settings->source_uv.max; uv += KYO_UV_PER_MV) {
		if (regulator_is_supported_voltage(v->regulator, uv, uv) <= 0)
			continue;
		v->last_step = uv / KYO_UV_PER_MV;
		v->first_step = min(v->first_step, v->last_step);
	}
}

static int kyo_vcont_setup_regulator(struct kyo_vcont *v, struct kyo_panel_settings *panel,
				     struct kyo_reader *r)
{
	int steps = regulator_count_voltages(v->regulator);

	if (v->settings->source == KYO_SOURCE_REGULATOR && regulator_is_enabled(v->regulator) > 0)
		dev_warn(v->dev, "vcont-supply does not switch off, so VCONT cannot keep the power order\n");

	if (steps > 1) {
		v->list_len = steps;
		return 0;
	}

	kyo_vcont_scan_range(v);
	if (v->first_step < v->last_step)
		return 0;

	kyo_settings_fix_source(panel, regulator_get_voltage(v->regulator), r);

	return kyo_read_result(r);
}

static int kyo_vcont_setup_pwm(struct kyo_vcont *v, struct kyo_reader *r)
{
	struct pwm_state state;

	pwm_init_state(v->pwm, &state);
	kyo_settings_check_pwm(state.period, r);
	if (kyo_failed(r))
		return kyo_read_result(r);

	kyo_vcont_set_scale(v, v->settings->full_scale_uv, state.period, state.period);

	return 0;
}

static int kyo_vcont_dac_uv(struct iio_channel *dac, int raw)
{
	int uv;

	return iio_convert_raw_to_processed(dac, raw, &uv, KYO_UV_PER_MV) < 0 ? -EINVAL : uv;
}

static int kyo_vcont_setup_dac(struct kyo_vcont *v)
{
	const struct iio_chan_spec *spec = v->dac->channel;
	int whole, part, top, uv;
	u32 steps = 1;

	if (spec->type != IIO_VOLTAGE || !spec->output ||
	    iio_read_channel_scale(v->dac, &whole, &part) < 0 || kyo_vcont_dac_uv(v->dac, 0))
		return dev_err_probe(v->dev, -EINVAL,
				     "io-channels: VCONT needs a voltage output with a scale, and 0 V at code 0\n");

	/* Measure the slope over the whole range, so that rounding does not matter. */
	do {
		steps *= 2;
		uv = kyo_vcont_dac_uv(v->dac, steps);
	} while (uv < v->settings->source_uv.max && steps < KYO_DAC_MAX_STEPS);
	if (uv <= 0)
		return dev_err_probe(v->dev, -EINVAL,
				     "io-channels: the DAC's scale is not positive\n");

	/* Many DACs do not list their codes; they refuse one that is too high. */
	if (iio_read_max_channel_raw(v->dac, &top) < 0)
		top = spec->scan_type.realbits ? GENMASK(spec->scan_type.realbits - 1, 0) : steps;

	kyo_vcont_set_scale(v, uv, steps, top);

	return 0;
}

int kyo_vcont_setup(struct kyo_vcont *v, struct kyo_panel_settings *panel, struct kyo_reader *r)
{
	const struct kyo_signed_range *legal = &v->settings->source_uv;
	int ret = -EOPNOTSUPP;

	if (v->regulator)
		ret = kyo_vcont_setup_regulator(v, panel, r);
	else if (v->pwm)
		ret = kyo_vcont_setup_pwm(v, r);
	else if (IS_REACHABLE(CONFIG_IIO))
		ret = kyo_vcont_setup_dac(v);
	if (ret)
		return ret;

	if (!kyo_vcont_nearest_step(v, legal->min))
		return dev_err_probe(v->dev, -EINVAL, "%s has no step from %d to %d uV\n",
				     kyo_source_property(v->settings->source), legal->min,
				     legal->max);

	return 0;
}

static int kyo_vcont_write_step(struct kyo_vcont *v, u32 step)
{
	struct pwm_state state;
	int ret;

	if (v->dac)
		return IS_REACHABLE(CONFIG_IIO) ? iio_write_channel_raw(v->dac, step) : -EOPNOTSUPP;

	/* It keeps running at zero: a stopped PWM may rest at either level. */
	pwm_init_state(v->pwm, &state);
	state.duty_cycle = step;
	state.enabled = true;
	ret = pwm_apply_might_sleep(v->pwm, &state);
	v->grounded = !ret && !step;

	return ret;
}

/* @source_uv comes from kyo_vcont_nearest(). */
int kyo_vcont_drive(struct kyo_vcont *v, int source_uv)
{
	const struct kyo_contrast_settings *s = v->settings;
	int ret;

	if (!v->regulator)
		return kyo_vcont_write_step(v, kyo_vcont_uv_step(v, source_uv));

	if (s->source_uv.min != s->source_uv.max) {
		ret = regulator_set_voltage(v->regulator, source_uv, source_uv);
		if (ret)
			return ret;
	}

	return kyo_supply_hold(v->regulator, &v->held, s->source == KYO_SOURCE_REGULATOR);
}

int kyo_vcont_ground(struct kyo_vcont *v)
{
	return v->regulator ? kyo_supply_hold(v->regulator, &v->held, false) :
			      kyo_vcont_write_step(v, 0);
}

/*
 * Some PWM drivers, the STM32's among them, refuse to suspend while a channel is
 * enabled. An inverted one stays enabled all the same: it might rest at full scale.
 */
void kyo_vcont_sleep(struct kyo_vcont *v, bool asleep)
{
	struct pwm_state state;
	int ret;

	if (!v->grounded)
		return;

	pwm_init_state(v->pwm, &state);
	state.enabled = !asleep || state.polarity != PWM_POLARITY_NORMAL;
	ret = pwm_apply_might_sleep(v->pwm, &state);
	if (ret)
		dev_warn(v->dev, "cannot %s VCONT's PWM: %pe\n", asleep ? "stop" : "start",
			 ERR_PTR(ret));
}
