// SPDX-License-Identifier: GPL-2.0-only
/* Finds what the board has wired to the panel, and changes none of it. */

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/pinctrl/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "panel-kyocera.h"

static int kyo_board_get_gpio(struct device *dev, const char *name, struct gpio_desc **gpio)
{
	/* As it is: the boot loader may have left the panel lit. */
	*gpio = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
	if (IS_ERR(*gpio))
		return dev_err_probe(dev, PTR_ERR(*gpio), "cannot get %s-gpios\n", name);

	return 0;
}

static int kyo_board_get_gpios(struct device *dev, struct kyo_board *board)
{
	return kyo_board_get_gpio(dev, "enable", &board->disp) ?:
	       kyo_board_get_gpio(dev, "kyo,bus-enable", &board->gate) ?:
	       kyo_board_get_gpio(dev, "kyo,rl", &board->scan[KYO_PIN_RL]) ?:
	       kyo_board_get_gpio(dev, "kyo,ud", &board->scan[KYO_PIN_UD]) ?:
	       kyo_board_get_gpio(dev, "kyo,vq", &board->scan[KYO_PIN_VQ]);
}

static int kyo_board_get_pins(struct device *dev, struct kyo_board *board)
{
	if (device_property_match_string(dev, "pinctrl-names", "active") < 0)
		return 0;

	board->pinctrl = devm_pinctrl_get(dev);
	if (IS_ERR_OR_NULL(board->pinctrl))
		return dev_err_probe(dev, PTR_ERR(board->pinctrl) ?: -EOPNOTSUPP,
				     "cannot get the pin states\n");

	board->pins_parked = pinctrl_lookup_state(board->pinctrl, PINCTRL_STATE_DEFAULT);
	board->pins_active = pinctrl_lookup_state(board->pinctrl, "active");
	if (IS_ERR(board->pins_parked) || IS_ERR(board->pins_active))
		return dev_err_probe(dev, -EINVAL,
				     "pinctrl-names needs both \"default\" and \"active\", each with its pins\n");

	return 0;
}

static void kyo_board_put_module(void *module)
{
	module_put(module);
}

/* Unloading its driver would unbind this one. The other frameworks see to that themselves. */
static int kyo_board_get_backlight(struct device *dev, struct kyo_board *board)
{
	struct device *parent;

	board->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(board->backlight))
		return dev_err_probe(dev, PTR_ERR(board->backlight), "cannot get backlight\n");

	parent = board->backlight ? board->backlight->dev.parent : NULL;
	if (!parent || !parent->driver)
		return 0;
	if (!try_module_get(parent->driver->owner))
		return -EPROBE_DEFER;

	return devm_add_action_or_reset(dev, kyo_board_put_module, parent->driver->owner);
}

int kyo_board_get(struct kyo_device *k)
{
	struct kyo_board *board = &k->board;
	struct device *dev = k->dev;
	int ret;

	/* The plain getter would make up a dummy for a missing supply. */
	board->vdd = devm_regulator_get_optional(dev, "power");
	if (PTR_ERR(board->vdd) == -ENODEV)
		return dev_err_probe(dev, -EINVAL, "power-supply (VDD) is required\n");
	if (IS_ERR(board->vdd))
		return dev_err_probe(dev, PTR_ERR(board->vdd), "cannot get power-supply\n");

	/* GPIOs last: giving one back on a deferral may change its level. */
	ret = kyo_board_get_backlight(dev, board) ?: kyo_vcont_get(k) ?:
	      kyo_board_get_pins(dev, board) ?: kyo_board_get_gpios(dev, board);
	if (ret)
		return ret;

	if (k->panel.desc->stn && !board->disp)
		return dev_err_probe(dev, -EINVAL,
				     "enable-gpios (DISP) is required on an STN panel\n");

	return 0;
}
