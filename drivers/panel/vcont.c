// SPDX-License-Identifier: GPL-2.0-only
/* The sources of VCONT or of VLCD's level: a regulator, a PWM behind an RC filter, or a DAC. */

#include <linux/iio/consumer.h>
#include <linux/iio/iio.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "include/compat.h"
#include "include/property.h"
#include "supply.h"
#include "vcont.h"

/* Assumption: a PWM swings to the usual I/O voltage. */
#define KYO_PWM_HIGH_UV		3300000
#define KYO_PWM_HIGH_MIN_UV	800000
#define KYO_PWM_HIGH_MAX_UV	5500000
#define KYO_PWM_PERIOD_MAX_NS	NSEC_PER_MSEC
#define KYO_DAC_MAX_STEPS	BIT(24)
#define KYO_UV_PER_MV		1000
#define KYO_FULL_SCALE		"kyo,vcont-full-scale-microvolt"

int kyo_vcont_get(struct kyo_vcont *v, struct device *dev, const struct kyo_stn *stn)
{
	bool named = device_property_present(dev, "io-channel-names");
	bool supply = device_property_present(dev, "vcont-supply");
	bool pwm = device_property_present(dev, "pwms");
	bool dac = named ? device_property_match_string(dev, "io-channel-names", "vcont") >= 0 :
			   device_property_present(dev, "io-channels");
	int ret;

	v->dev = dev;
	v->is_vlcd = stn->contrast == KYO_BY_VLCD && !supply && !pwm && !dac;
	if (supply + pwm + dac + v->is_vlcd != 1)
		return dev_err_probe(dev, -EINVAL,
				     "VCONT has %d sources, allowed: one of vcont-supply, pwms and io-channels\n",
				     supply + pwm + dac);

	if (supply || v->is_vlcd) {
		v->source = supply ? "vcont-supply" : "vlcd-supply";
		v->regulator = devm_regulator_get_optional(dev, supply ? "vcont" : "vlcd");
		ret = PTR_ERR_OR_ZERO(v->regulator);
	} else if (pwm) {
		v->source = "pwms";
		v->pwm = devm_pwm_get(dev, NULL);
		ret = PTR_ERR_OR_ZERO(v->pwm);
	} else {
		v->source = "io-channels";
		v->dac = kyo_compat_iio_get(dev, named ? "vcont" : NULL);
		ret = PTR_ERR_OR_ZERO(v->dac);
	}
	if (ret)
		return dev_err_probe(dev, ret, "cannot get VCONT from %s\n", v->source);

	return v->is_vlcd ? 0 : kyo_supply_adopt(v->regulator, &v->held);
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

/* The source's step nearest to @uv inside the range; 0 if it has none there. */
static int kyo_vcont_nearest_step(const struct kyo_vcont *v, int uv)
{
	int best = 0;
	int i;

	uv = clamp(uv, v->min_uv, v->max_uv);
	if (v->min_uv == v->max_uv)
		return uv;
	if (!v->list_len)
		return v->first_step > v->last_step ? 0 :
		       kyo_vcont_step_uv(v, kyo_vcont_uv_step(v, uv));

	for (i = 0; i < v->list_len; i++) {
		int step = regulator_list_voltage(v->regulator, i);

		if (step >= v->min_uv && step <= v->max_uv &&
		    (!best || abs(step - uv) < abs(best - uv)))
			best = step;
	}

	return best;
}

/* The nearest level inside the range that the source can make. */
int kyo_vcont_nearest(const struct kyo_vcont *v, int uv)
{
	uv = kyo_level_to_source(&v->level, clamp(uv, v->range.min, v->range.max));
	uv = kyo_level_from_source(&v->level, kyo_vcont_nearest_step(v, uv));

	return clamp(uv, v->range.min, v->range.max);
}

static void kyo_vcont_set_scale(struct kyo_vcont *v, u32 uv, u32 steps, u32 top_step)
{
	v->scale_uv = uv;
	v->scale_steps = steps;
	v->first_step = DIV_ROUND_UP_ULL((u64)v->min_uv * steps, uv);
	v->last_step = min_t(u64, top_step, div_u64((u64)v->max_uv * steps, uv));
}

/* A regulator with no list of steps: find the millivolts that it may give. */
static void kyo_vcont_scan_range(struct kyo_vcont *v)
{
	int uv;

	v->scale_uv = KYO_UV_PER_MV;
	v->scale_steps = 1;
	v->first_step = U32_MAX;
	for (uv = v->min_uv; uv <= v->max_uv; uv += KYO_UV_PER_MV) {
		if (regulator_is_supported_voltage(v->regulator, uv, uv) <= 0)
			continue;
		v->last_step = uv / KYO_UV_PER_MV;
		v->first_step = min(v->first_step, v->last_step);
	}
}

static int kyo_vcont_setup_regulator(struct kyo_vcont *v, const struct kyo_stn *stn)
{
	int steps = regulator_count_voltages(v->regulator);
	int uv = regulator_get_voltage(v->regulator);

	if (!v->is_vlcd && regulator_is_enabled(v->regulator) > 0)
		dev_warn(v->dev, "vcont-supply does not switch off, so VCONT cannot keep the power order\n");

	if (steps > 1) {
		v->list_len = steps;
		return 0;
	}

	kyo_vcont_scan_range(v);
	if (v->first_step < v->last_step)
		return 0;

	/* Fixed. With a trimmer it may not know its voltage: report the typical one. */
	if (uv <= 0)
		uv = kyo_level_to_source(&v->level, stn->contrast_typ_uv);
	if (uv < v->min_uv || uv > v->max_uv)
		return dev_err_probe(v->dev, -EINVAL,
				     "%s is %d uV, allowed: %d to %d (with a trimmer, give the voltage at its wiper)\n",
				     v->source, uv, v->min_uv, v->max_uv);
	v->min_uv = uv;
	v->max_uv = uv;
	v->range.min = kyo_level_from_source(&v->level, uv);
	v->range.max = v->range.min;

	return 0;
}

static int kyo_vcont_setup_pwm(struct kyo_vcont *v, u32 high_uv)
{
	struct pwm_state state;

	/* No practical filter smooths anything slower. */
	pwm_init_state(v->pwm, &state);
	if (!state.period || state.period > KYO_PWM_PERIOD_MAX_NS)
		return dev_err_probe(v->dev, -EINVAL,
				     "the period in pwms is %llu ns, allowed: 1 to %ld\n",
				     state.period, KYO_PWM_PERIOD_MAX_NS);

	kyo_vcont_set_scale(v, high_uv, state.period, state.period);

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
	} while (uv < v->max_uv && steps < KYO_DAC_MAX_STEPS);
	if (uv <= 0)
		return dev_err_probe(v->dev, -EINVAL,
				     "io-channels: the DAC's scale is not positive\n");

	/* Many DACs do not list their codes; they refuse one that is too high. */
	if (iio_read_max_channel_raw(v->dac, &top) < 0)
		top = spec->scan_type.realbits ? GENMASK(spec->scan_type.realbits - 1, 0) : steps;

	kyo_vcont_set_scale(v, uv, steps, top);

	return 0;
}

/* Linux gives a negative regulator's voltage without its sign. */
static void kyo_vcont_set_range(struct kyo_vcont *v, const struct kyo_panel *panel, u32 full_uv)
{
	const struct kyo_stn *stn = panel->desc->stn;
	const s32 *ends = stn->vlcd_scale_uv;
	int one_uv, other_uv;

	v->range = stn->contrast_uv;
	v->level = (struct kyo_level) { 0, v->range.max < 0 ? -1 : 1, 1 };
	if (ends[0] != ends[1])
		v->level = (struct kyo_level) { ends[0], ends[1] - ends[0], full_uv };
	/* Section 4-1: VCONT may not exceed VDD. */
	if (stn->contrast == KYO_BY_VCONT)
		v->range.max = min_t(s32, v->range.max, panel->supply->uv.min);

	one_uv = kyo_level_to_source(&v->level, v->range.min);
	other_uv = kyo_level_to_source(&v->level, v->range.max);
	v->min_uv = max(min(one_uv, other_uv), KYO_UV_PER_MV);
	v->max_uv = max3(one_uv, other_uv, v->min_uv);
}

int kyo_vcont_setup(struct kyo_vcont *v, const struct kyo_panel *panel)
{
	const struct kyo_stn *stn = panel->desc->stn;
	bool scaled = stn->contrast == KYO_BY_VLCD && !v->is_vlcd;
	u32 full_uv = KYO_PWM_HIGH_UV;
	int ret;

	if (!v->pwm && !scaled && device_property_present(v->dev, KYO_FULL_SCALE))
		return dev_err_probe(v->dev, -EINVAL, KYO_FULL_SCALE " needs pwms\n");

	ret = kyo_read_u32(v->dev, KYO_FULL_SCALE, scaled ? KYO_PWM_HIGH_MIN_UV :
			   stn->contrast_uv.min, KYO_PWM_HIGH_MAX_UV, &full_uv);
	if (ret)
		return ret;

	kyo_vcont_set_range(v, panel, full_uv);
	if (v->regulator)
		ret = kyo_vcont_setup_regulator(v, panel->desc->stn);
	else if (v->pwm)
		ret = kyo_vcont_setup_pwm(v, full_uv);
	else
		ret = IS_REACHABLE(CONFIG_IIO) ? kyo_vcont_setup_dac(v) : -EOPNOTSUPP;
	if (ret)
		return ret;

	if (!kyo_vcont_nearest_step(v, v->min_uv))
		return dev_err_probe(v->dev, -EINVAL, "%s has no step from %d to %d uV\n",
				     v->source, v->min_uv, v->max_uv);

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

/* @uv comes from kyo_vcont_nearest(). */
int kyo_vcont_drive(struct kyo_vcont *v, int uv)
{
	int ret = 0;

	uv = kyo_vcont_nearest_step(v, kyo_level_to_source(&v->level, uv));
	if (!v->regulator)
		return kyo_vcont_write_step(v, kyo_vcont_uv_step(v, uv));

	if (v->min_uv != v->max_uv)
		ret = regulator_set_voltage(v->regulator, uv, uv);

	return ret ?: kyo_supply_hold(v->regulator, &v->held, !v->is_vlcd);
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
