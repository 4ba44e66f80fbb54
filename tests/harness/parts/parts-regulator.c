// SPDX-License-Identifier: GPL-2.0-only
/* A regulator for VDD or VCONT: continuous, or with test,step-microvolt. */

#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/regulator/of_regulator.h>

#include "parts.h"

struct supply {
	struct regulator_desc desc;
	struct regulator_dev *rdev;
	u32 wire;
	int uv;
	bool on;
};

static int supply_switch(struct regulator_dev *rdev, bool on)
{
	struct supply *s = rdev_get_drvdata(rdev);
	int ret = parts_drive(s->wire, on, on ? s->uv : 0);

	if (!ret)
		s->on = on;

	return ret;
}

static int supply_enable(struct regulator_dev *rdev)
{
	return supply_switch(rdev, true);
}

static int supply_disable(struct regulator_dev *rdev)
{
	return supply_switch(rdev, false);
}

static int supply_is_enabled(struct regulator_dev *rdev)
{
	return ((struct supply *)rdev_get_drvdata(rdev))->on;
}

static int supply_get_voltage(struct regulator_dev *rdev)
{
	return ((struct supply *)rdev_get_drvdata(rdev))->uv;
}

static int supply_set_voltage(struct regulator_dev *rdev, int min, int max, unsigned int *selector)
{
	struct supply *s = rdev_get_drvdata(rdev);
	int step = s->desc.uV_step ?: 1;
	int uv = roundup(min, step);
	int ret = uv > max ? -EINVAL : parts_drive(s->wire, CALL_SET, s->on ? uv : 0);

	if (!ret)
		s->uv = uv;
	*selector = uv / step;

	return ret;
}

static const struct regulator_ops supply_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
	.get_voltage = supply_get_voltage,
	.set_voltage = supply_set_voltage,
	.list_voltage = regulator_list_voltage_linear,
};

static ssize_t event_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct supply *s = dev_get_drvdata(dev);
	unsigned long event;
	int ret = kstrtoul(buf, 0, &event);

	if (!ret)
		regulator_notifier_call_chain(s->rdev, event, NULL);

	return ret ?: count;
}
static DEVICE_ATTR_WO(event);

static struct attribute *supply_attrs[] = { &dev_attr_event.attr, NULL };
ATTRIBUTE_GROUPS(supply);

static int supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct supply *s = devm_kzalloc(dev, sizeof(*s), GFP_KERNEL);
	struct regulator_config config = { .dev = dev, .of_node = dev->of_node, .driver_data = s };

	if (!s)
		return -ENOMEM;

	s->desc = (struct regulator_desc) {
		.name = dev_name(dev), .ops = &supply_ops, .owner = THIS_MODULE,
	};
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, &s->desc);
	s->uv = config.init_data->constraints.min_uV;
	of_property_read_u32(dev->of_node, "test,wire", &s->wire);
	if (of_property_read_u32(dev->of_node, "test,step-microvolt", &s->desc.uV_step))
		s->desc.continuous_voltage_range = true;
	else
		s->desc.n_voltages = config.init_data->constraints.max_uV / s->desc.uV_step + 1;

	platform_set_drvdata(pdev, s);
	s->rdev = devm_regulator_register(dev, &s->desc, &config);

	return PTR_ERR_OR_ZERO(s->rdev);
}

static const struct of_device_id supply_match[] = { { .compatible = "test,regulator" }, { } };

struct platform_driver parts_regulator_driver = {
	.probe = supply_probe,
	.driver = {
		.name = "test-regulator",
		.of_match_table = supply_match,
		.dev_groups = supply_groups,
	},
};
