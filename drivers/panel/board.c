// SPDX-License-Identifier: GPL-2.0-only
/* Gets the panel's regulators, GPIOs, pin states and backlight, and switches them. */

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/pinctrl/consumer.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include <dt-bindings/gpio/gpio.h>

#include "board.h"
#include "foreign.h"

/* Switches a regulator. *@held keeps its enable count balanced over repeated calls. */
int kyo_supply_hold(struct regulator *supply, bool *held, bool on)
{
	int ret;

	if (on == *held)
		return 0;

	ret = on ? regulator_enable(supply) : regulator_disable(supply);
	if (!ret)
		*held = on;

	return ret;
}

/* Enables a regulator that is on already, since only a consumer that did so can disable it. */
int kyo_supply_adopt(struct regulator *supply, bool *held)
{
	return kyo_supply_hold(supply, held, regulator_is_enabled(supply) > 0);
}

/*
 * Signals that cannot be stopped need VDD even after a failed probe, and after this module has been
 * unloaded. But the regulator core switches off a regulator that no consumer holds. So a child
 * device without a driver, the keeper, holds VDD in those cases. It depends on no code of this
 * module, and the next probe finds it by its name.
 */

#define KYO_KEEPER_NAME_LEN	64

static const char *kyo_keeper_name(struct device *panel, char name[KYO_KEEPER_NAME_LEN])
{
	snprintf(name, KYO_KEEPER_NAME_LEN, "vdd-keeper-%s", dev_name(panel));

	return name;
}

static int kyo_keeper_add(struct device *panel)
{
	struct platform_device *keeper;
	char name[KYO_KEEPER_NAME_LEN];
	int ret;

	keeper = platform_device_register_data(panel, kyo_keeper_name(panel, name),
					       PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(keeper))
		return PTR_ERR(keeper);

	/*
	 * The keeper has the panel's node only for this lookup, or the panel's driver would bind to
	 * it.
	 */
	device_lock(&keeper->dev);
	keeper->dev.of_node = panel->of_node;
	ret = devm_regulator_get_enable_optional(&keeper->dev, "power");
	keeper->dev.of_node = NULL;
	device_unlock(&keeper->dev);
	if (ret)
		platform_device_unregister(keeper);

	return ret;
}

/* If VDD is on, the caller must hold it already. */
static void kyo_keeper_remove(struct device *panel)
{
	char name[KYO_KEEPER_NAME_LEN];
	struct device *keeper = device_find_child_by_name(panel, kyo_keeper_name(panel, name));

	if (!keeper)
		return;

	platform_device_unregister(to_platform_device(keeper));
	put_device(keeper);
}

static int kyo_board_get_gpio(struct device *dev, const char *name, struct gpio_desc **gpio)
{
	struct gpio_desc *found = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);

	if (IS_ERR(found))
		return dev_err_probe(dev, PTR_ERR(found), "cannot get %s-gpios\n", name);

	*gpio = found;

	return 0;
}

/* gpiolib drives an open drain or source by changing its direction, which sleeps on an STM32. */
static bool kyo_board_disp_is_single_ended(struct device *dev)
{
	struct of_phandle_args args;

	if (of_parse_phandle_with_args_map(dev->of_node, "enable-gpios", "gpio", 0, &args))
		return false;
	of_node_put(args.np);

	return args.args_count > 1 && args.args[args.args_count - 1] & GPIO_SINGLE_ENDED;
}

int kyo_board_get_disp(struct kyo_board *board)
{
	int ret = kyo_board_get_gpio(board->dev, "enable", &board->disp);

	if (ret)
		return ret;
	if (!board->disp)
		return dev_err_probe(board->dev, -ENOENT, "cannot get enable-gpios\n");

	board->disp_may_sleep = gpiod_cansleep(board->disp) ||
				kyo_board_disp_is_single_ended(board->dev);

	return 0;
}

int kyo_board_get_reset(struct kyo_board *board)
{
	return kyo_board_get_gpio(board->dev, "reset", &board->reset);
}

static int kyo_board_get_pins(struct kyo_board *board)
{
	struct pinctrl_state *parked, *active;
	struct device *dev = board->dev;

	if (device_property_match_string(dev, "pinctrl-names", "active") < 0)
		return 0;

	board->pinctrl = devm_pinctrl_get(dev);
	if (IS_ERR_OR_NULL(board->pinctrl))
		return dev_err_probe(dev, PTR_ERR(board->pinctrl) ?: -EOPNOTSUPP,
				     "cannot get the pin states\n");

	parked = pinctrl_lookup_state(board->pinctrl, PINCTRL_STATE_DEFAULT);
	active = pinctrl_lookup_state(board->pinctrl, "active");
	if (IS_ERR(parked) || IS_ERR(active))
		return dev_err_probe(dev, -ENODEV, "cannot find both pin states\n");

	board->pins_parked = parked;
	board->pins_active = active;

	return 0;
}

int kyo_board_get_signals(struct kyo_board *board)
{
	static const char * const scan_names[KYO_NUM_SCAN_PINS] = { "kyo,rl", "kyo,ud", "kyo,vq" };
	unsigned int i;
	int ret;

	ret = kyo_board_get_pins(board);
	if (ret)
		return ret;

	for (i = 0; i < KYO_NUM_SCAN_PINS; i++) {
		ret = kyo_board_get_gpio(board->dev, scan_names[i], &board->scan[i]);
		if (ret)
			return ret;
	}

	return kyo_board_get_gpio(board->dev, "kyo,bus-enable", &board->gate);
}

static void kyo_board_put_module(void *module)
{
	module_put(module);
}

int kyo_board_get_backlight(struct kyo_board *board)
{
	struct backlight_device *backlight = devm_of_find_backlight(board->dev);
	struct device *dev = board->dev, *parent;
	int ret;

	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "cannot get backlight\n");
	if (!backlight)
		return 0;

	board->backlight = backlight;
	ret = kyo_foreign_hold_backlight(dev, backlight);
	if (ret)
		return ret;

	/*
	 * Unloading the backlight's driver would unbind this one, so pin it. The GPIO, PWM and
	 * regulator frameworks do that for their own providers.
	 */
	parent = backlight->dev.parent;
	if (!parent || !parent->driver)
		return 0;
	if (!try_module_get(parent->driver->owner))
		return -EPROBE_DEFER;

	return devm_add_action_or_reset(dev, kyo_board_put_module, parent->driver->owner);
}

int kyo_board_get_vdd(struct kyo_board *board)
{
	/* devm_regulator_get() would make up a dummy for a missing supply. */
	struct regulator *vdd = devm_regulator_get_optional(board->dev, "power");
	int ret;

	if (IS_ERR(vdd))
		return dev_err_probe(board->dev, PTR_ERR(vdd), "cannot get power-supply\n");

	ret = kyo_supply_adopt(vdd, &board->vdd_held);
	if (ret)
		return dev_err_probe(board->dev, ret, "cannot hold power-supply\n");

	board->vdd = vdd;
	kyo_keeper_remove(board->dev);

	return 0;
}

int kyo_board_get_vlcd(struct kyo_board *board)
{
	struct regulator *vlcd = devm_regulator_get_optional(board->dev, "vlcd");

	if (IS_ERR(vlcd))
		return dev_err_probe(board->dev, PTR_ERR(vlcd), "cannot get vlcd-supply\n");

	board->vlcd = vlcd;

	return kyo_supply_adopt(vlcd, &board->vlcd_held);
}

/* Hands VDD over to the keeper, because the driver is going and the signals may be running. */
void kyo_board_leave_vdd_on(struct kyo_board *board)
{
	int ret;

	if (!board->vdd_held)
		return;

	ret = kyo_keeper_add(board->dev);
	if (ret)
		/* The regulator core will warn of our enable count, but it leaves VDD on. */
		dev_err(board->dev, "cannot hand VDD over: %pe\n", ERR_PTR(ret));
	else
		kyo_board_set_vdd(board, false);
}

int kyo_board_watch_vdd(struct kyo_board *board, struct notifier_block *nb)
{
	return devm_regulator_register_notifier(board->vdd, nb);
}

/* Returns 0 if the regulator does not know its voltage. */
int kyo_board_vdd_uv(const struct kyo_board *board)
{
	int uv = regulator_get_voltage(board->vdd);

	return max(uv, 0);
}

bool kyo_board_vdd_is_on(const struct kyo_board *board)
{
	return regulator_is_enabled(board->vdd) > 0;
}

/* Returns true if the tree says that the boot loader enabled VDD, and that it can go off. */
bool kyo_board_vdd_from_boot(const struct kyo_board *board)
{
	struct device_node *supply = of_parse_phandle(board->dev->of_node, "power-supply", 0);
	bool from_boot = of_property_read_bool(supply, "regulator-boot-on") &&
			 !of_property_read_bool(supply, "regulator-always-on");

	of_node_put(supply);

	return from_boot;
}

bool kyo_board_vlcd_is_on(const struct kyo_board *board)
{
	return board->vlcd && regulator_is_enabled(board->vlcd) > 0;
}

void kyo_board_show(const struct kyo_board *board, struct seq_file *s)
{
	seq_printf(s, "gate:%s%s%s\n", board->gate ? " gpio" : "",
		   board->pins_active ? " pin-states" : "", kyo_board_gated(board) ? "" : " none");
}

/* Unlike gpiod_set_value_cansleep(), this reports a failure on every kernel. */
static int kyo_gpio_set(struct gpio_desc *gpio, bool on)
{
	return gpio ? gpiod_direction_output(gpio, on) : 0;
}

int kyo_board_set_vdd(struct kyo_board *board, bool on)
{
	return kyo_supply_hold(board->vdd, &board->vdd_held, on);
}

/* VLCD's voltage is never read, because a negative one would look like an error code. */
int kyo_board_set_vlcd(struct kyo_board *board, bool on)
{
	return kyo_supply_hold(board->vlcd, &board->vlcd_held, on);
}

int kyo_board_set_reset(struct kyo_board *board, bool held)
{
	return kyo_gpio_set(board->reset, held);
}

static int kyo_board_set_pin_state(struct kyo_board *board, bool on)
{
	if (!board->pins_active)
		return 0;

	return pinctrl_select_state(board->pinctrl,
				    on ? board->pins_active : board->pins_parked);
}

/* Section 4-1 lists R/L, U/D and V/Q among the input signals. */
static int kyo_board_signals_on(struct kyo_board *board)
{
	unsigned int i;
	int ret;

	for (i = 0; i < KYO_NUM_SCAN_PINS; i++) {
		ret = kyo_gpio_set(board->scan[i], board->settings->scan_high[i]);
		if (ret)
			return ret;
	}

	ret = kyo_board_set_pin_state(board, true);
	if (ret)
		return ret;

	return kyo_gpio_set(board->gate, true);
}

/* Switches off all that it can, even after a failure, and returns the last error. */
static int kyo_board_signals_off(struct kyo_board *board)
{
	unsigned int i;
	int ret, err;

	ret = kyo_gpio_set(board->gate, false);

	err = kyo_board_set_pin_state(board, false);
	if (err)
		ret = err;

	for (i = 0; i < KYO_NUM_SCAN_PINS; i++) {
		err = kyo_gpio_set(board->scan[i], false);
		if (err)
			ret = err;
	}

	return ret;
}

int kyo_board_set_signals(struct kyo_board *board, bool on)
{
	return on ? kyo_board_signals_on(board) : kyo_board_signals_off(board);
}

int kyo_board_set_disp(struct kyo_board *board, bool on)
{
	return kyo_gpio_set(board->disp, on);
}

int kyo_board_set_backlight(struct kyo_board *board, bool on)
{
	return on ? backlight_enable(board->backlight) : backlight_disable(board->backlight);
}

/* Drops DISP from atomic context. It does nothing if setting the GPIO might sleep. */
void kyo_board_drop_disp_atomic(struct kyo_board *board)
{
	if (board->disp && !board->disp_may_sleep)
		gpiod_set_value(board->disp, 0);
}

/*
 * Unlike the function above, this also sets an open-drain GPIO. The mutex that this may need is
 * nearly always free, and after a panic a deadlock loses nothing.
 */
void kyo_board_drop_disp_in_panic(struct kyo_board *board)
{
	if (board->disp && !gpiod_cansleep(board->disp))
		gpiod_set_value(board->disp, 0);
}
