// SPDX-License-Identifier: GPL-2.0-only
/*
 * How each step is switched. Switching a step off is safe in any state, so
 * it also undoes a half-finished attempt to switch it on.
 */

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/pinctrl/consumer.h>
#include <linux/regulator/consumer.h>

#include "panel-kyocera.h"

#define CREATE_TRACE_POINTS
#include "kyocera_trace.h"

/* Unlike gpiod_set_value_cansleep(), this reports a failure on every kernel. */
static int kyo_gpio_set(struct gpio_desc *gpio, bool on)
{
	return gpio ? gpiod_direction_output(gpio, on) : 0;
}

static int kyo_set_vdd(struct kyo_device *k, bool on)
{
	int ret;

	if (on == k->power.vdd_held)
		return 0;

	ret = on ? regulator_enable(k->board.vdd) : regulator_disable(k->board.vdd);
	if (!ret)
		k->power.vdd_held = on;

	return ret;
}

static int kyo_set_pin_state(struct kyo_board *board, bool on)
{
	if (!board->pins_active)
		return 0;

	return pinctrl_select_state(board->pinctrl,
				    on ? board->pins_active : board->pins_parked);
}

/* Section 4-1 lists R/L, U/D and V/Q among the input signals. */
static int kyo_signals_on(struct kyo_device *k)
{
	unsigned int i;
	int ret;

	for (i = 0; i < KYO_NUM_SCAN_PINS; i++) {
		ret = kyo_gpio_set(k->board.scan[i], k->config.scan_level[i]);
		if (ret)
			return ret;
	}

	return kyo_set_pin_state(&k->board, true) ?: kyo_gpio_set(k->board.gate, true);
}

/* Shuts what it can, even after a failure. */
static int kyo_signals_off(struct kyo_device *k)
{
	int ret = kyo_gpio_set(k->board.gate, false);
	unsigned int i;

	ret = kyo_set_pin_state(&k->board, false) ?: ret;
	for (i = 0; i < KYO_NUM_SCAN_PINS; i++)
		ret = kyo_gpio_set(k->board.scan[i], false) ?: ret;

	return ret;
}

static int kyo_set_signals(struct kyo_device *k, bool on)
{
	return on ? kyo_signals_on(k) : kyo_signals_off(k);
}

static int kyo_set_disp(struct kyo_device *k, bool on)
{
	int ret = kyo_gpio_set(k->board.disp, on);

	if (!on)
		k->power.disp_fell = ktime_get_boottime();

	return ret;
}

static int kyo_set_backlight(struct kyo_device *k, bool on)
{
	return on ? backlight_enable(k->board.backlight) :
		    backlight_disable(k->board.backlight);
}

static const struct {
	const char *name;
	int (*set)(struct kyo_device *k, bool on);
	bool stn_only;
} kyo_steps[KYO_NUM_STEPS] = {
	[KYO_OFF] = { "off" },
	[KYO_VDD] = { "VDD", kyo_set_vdd },
	[KYO_SIGNALS] = { "signals", kyo_set_signals },
	[KYO_VCONT] = { "VCONT", kyo_contrast_switch, true },
	[KYO_DISP] = { "DISP", kyo_set_disp, true },
	[KYO_BACKLIGHT] = { "backlight", kyo_set_backlight },
};

const char *kyo_step_name(enum kyo_step step)
{
	return kyo_steps[step].name;
}

bool kyo_step_exists(const struct kyo_device *k, enum kyo_step step)
{
	return k->panel.desc->stn || !kyo_steps[step].stn_only;
}

int kyo_step_set(struct kyo_device *k, enum kyo_step step, bool on)
{
	int ret;

	lockdep_assert_held(&k->lock);

	if (!kyo_step_exists(k, step))
		return 0;

	ret = kyo_steps[step].set(k, on);
	trace_kyocera_step(k->dev, kyo_steps[step].name, on, ret);

	return ret;
}
