// SPDX-License-Identifier: GPL-2.0-only
/*
 * A pin controller with the functions "parked" and "active", and GPIOs. As on an STM32,
 * a change of direction sleeps. The line on the wire POWER_FAIL is an input that is
 * active low: writing 1 to debugfs parts/power_fail pulls it down, and interrupts.
 */

#include <linux/debugfs.h>
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/of.h>
#include <linux/pinctrl/machine.h>
#include <linux/pinctrl/pinctrl.h>
#include <linux/pinctrl/pinmux.h>
#include <linux/slab.h>

#include "include/compat.h"
#include "parts.h"

static const char * const functions[] = { "parked", "active" };
static const char * const groups[] = { "bus" };
static const struct pinctrl_pin_desc pin = PINCTRL_PIN(0, "bus");
static struct hrtimer input_timer;
static bool power_fails;
static int input_irq;

static int count_groups(struct pinctrl_dev *pctl)
{
	return ARRAY_SIZE(groups);
}

static const char *group_name(struct pinctrl_dev *pctl, unsigned int group)
{
	return groups[group];
}

static int group_pins(struct pinctrl_dev *pctl, unsigned int group, const unsigned int **pins,
		      unsigned int *count)
{
	*pins = &pin.number;
	*count = 1;

	return 0;
}

/* A state's node has its function in its name; any other sets nothing. */
static int node_to_map(struct pinctrl_dev *pctl, struct device_node *node,
		       struct pinctrl_map **map, unsigned int *count)
{
	struct pinctrl_map entry = {
		.type = PIN_MAP_TYPE_MUX_GROUP,
		.data.mux = { groups[0], functions[!!strstr(node->name, "active")] },
	};

	*map = kmemdup(&entry, sizeof(entry), GFP_KERNEL);
	*count = !!strstr(node->name, entry.data.mux.function);

	return *map ? 0 : -ENOMEM;
}

static void free_map(struct pinctrl_dev *pctl, struct pinctrl_map *map, unsigned int count)
{
	kfree(map);
}

static int count_functions(struct pinctrl_dev *pctl)
{
	return ARRAY_SIZE(functions);
}

static const char *function_name(struct pinctrl_dev *pctl, unsigned int function)
{
	return functions[function];
}

static int function_groups(struct pinctrl_dev *pctl, unsigned int function,
			   const char * const **names, unsigned int *count)
{
	*names = groups;
	*count = ARRAY_SIZE(groups);

	return 0;
}

static int set_mux(struct pinctrl_dev *pctl, unsigned int function, unsigned int group)
{
	return parts_drive(PINS, function, function);
}

static const struct pinctrl_ops control_ops = {
	.get_groups_count = count_groups,
	.get_group_name = group_name,
	.get_group_pins = group_pins,
	.dt_node_to_map = node_to_map,
	.dt_free_map = free_map,
};

static const struct pinmux_ops mux_ops = {
	.get_functions_count = count_functions,
	.get_function_name = function_name,
	.get_function_groups = function_groups,
	.set_mux = set_mux,
};

static struct pinctrl_desc controller = {
	.name = "test-pins", .pins = &pin, .npins = 1, .pctlops = &control_ops, .pmxops = &mux_ops,
};

static enum wire gpio_wire(struct gpio_chip *chip, unsigned int offset)
{
	return parts_wire(chip->parent, "test,gpio-wires", offset, offset ? GATE : DISP);
}

static int gpio_drive(struct gpio_chip *chip, unsigned int offset, int value)
{
	return parts_drive(gpio_wire(chip, offset), !!value, !!value);
}

static int gpio_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	might_sleep();

	return gpio_drive(chip, offset, value);
}

/* An open drain that is let go has a pull-up. */
static int gpio_input(struct gpio_chip *chip, unsigned int offset)
{
	return gpio_wire(chip, offset) == POWER_FAIL ? 0 : gpio_output(chip, offset, 1);
}

/* Newer kernels want an error code back. */
#ifdef KYO_HAVE_GPIO_SET_RESULT
#define gpio_set gpio_drive
#else
static void gpio_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	gpio_drive(chip, offset, value);
}
#endif

/* The outputs are low from reset, and only a backlight's probe asks. */
static int gpio_get(struct gpio_chip *chip, unsigned int offset)
{
	return gpio_wire(chip, offset) == POWER_FAIL && !power_fails;
}

static int gpio_irq(struct gpio_chip *chip, unsigned int offset)
{
	return gpio_wire(chip, offset) == POWER_FAIL ? input_irq : -ENXIO;
}

static enum hrtimer_restart input_interrupt(struct hrtimer *timer)
{
	generic_handle_irq(input_irq);

	return HRTIMER_NORESTART;
}

static int input_set(void *unused, u64 fails)
{
	power_fails = fails;
	parts_report(POWER_FAIL, power_fails);
	hrtimer_start(&input_timer, 0, HRTIMER_MODE_REL_HARD);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(input_fops, NULL, input_set, "%llu\n");

static int gpio_direction(struct gpio_chip *chip, unsigned int offset)
{
	return gpio_wire(chip, offset) == POWER_FAIL ? GPIO_LINE_DIRECTION_IN :
						       GPIO_LINE_DIRECTION_OUT;
}

static struct gpio_chip chip = {
	.label = "test-gpio", .base = -1, .ngpio = 32,
	.direction_output = gpio_output, .get_direction = gpio_direction,
	.direction_input = gpio_input, .get = gpio_get, .set = gpio_set, .to_irq = gpio_irq,
};

int parts_add_pins(struct device *dev)
{
	input_irq = irq_alloc_descs(-1, 1, 1, NUMA_NO_NODE);
	if (input_irq < 0)
		return input_irq;

	irq_set_chip_and_handler(input_irq, &dummy_irq_chip, handle_simple_irq);
	irq_clear_status_flags(input_irq, IRQ_NOREQUEST);
	hrtimer_setup(&input_timer, input_interrupt, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	debugfs_create_file_unsafe("power_fail", 0200, parts_dir, NULL, &input_fops);

	chip.parent = dev;
	chip.can_sleep = !of_property_read_bool(dev->of_node, "test,atomic-gpios");

	return PTR_ERR_OR_ZERO(devm_pinctrl_register(dev, &controller, NULL)) ?:
	       devm_gpiochip_add_data(dev, &chip, NULL);
}
