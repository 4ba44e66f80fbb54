// SPDX-License-Identifier: GPL-2.0-only
/*
 * Outputs are written to a spare register, where the emulator's trace sees
 * them. Writing n to debugfs parts/<wire>-<call> fails the next n such calls.
 */

#include <linux/debugfs.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/of.h>

#include "parts.h"

/* The IrDA divisor of vexpress's UART 3, and of virt's only one. */
#define REPORT_REGISTER	(IS_ENABLED(CONFIG_ARM64) ? 0x09000020 : 0x1000c020)
#define VALUE_BITS	24

struct dentry *parts_dir;
static void __iomem *report;
static atomic_t faults[NUM_WIRES][NUM_CALLS];

void parts_report(enum wire wire, u32 value)
{
	static DEFINE_RAW_SPINLOCK(lock);
	unsigned long flags;
	u64 us;

	raw_spin_lock_irqsave(&lock, flags);
	/* The trace has the host's time, which is not the guest's if that counts instructions. */
	us = ktime_to_us(ktime_get_boottime());
	writel(TIME_HIGH << VALUE_BITS | us >> VALUE_BITS, report);
	writel(TIME_LOW << VALUE_BITS | (us & GENMASK(VALUE_BITS - 1, 0)), report);
	writel(wire << VALUE_BITS | value, report);
	raw_spin_unlock_irqrestore(&lock, flags);
}
EXPORT_SYMBOL_GPL(parts_report);

int parts_drive(enum wire wire, enum call call, u32 value)
{
	if (atomic_dec_if_positive(&faults[wire][call]) >= 0)
		return -EIO;

	parts_raster_sample();
	parts_report(wire, value);

	return 0;
}

enum wire parts_wire(struct device *dev, const char *name, u32 index, enum wire usual)
{
	u32 line, wire;
	int i;

	for (i = 0; !of_property_read_u32_index(dev->of_node, name, i, &line); i += 2)
		if (line == index && !of_property_read_u32_index(dev->of_node, name, i + 1, &wire))
			return wire;

	return usual;
}

static int parts_probe(struct platform_device *pdev)
{
	int ret;

	ret = parts_add_pins(&pdev->dev);
	if (ret)
		return ret;

	ret = parts_add_ddc(&pdev->dev);
	if (ret)
		return ret;

	return parts_add_analog(&pdev->dev);
}

static const struct of_device_id parts_match[] = { { .compatible = "test,parts" }, { } };

static DEFINE_SIMPLE_DEV_PM_OPS(parts_pm_ops, parts_pwm_suspend, NULL);

static struct platform_driver parts_driver = {
	.probe = parts_probe,
	.driver = { .name = "test-parts", .of_match_table = parts_match, .pm = &parts_pm_ops },
};

static int __init parts_init(void)
{
	static const char * const wires[] = {
		"vdd", "vcont", "pins", "backlight", "disp", "gate", "sensor"
	};
	static const char * const calls[] = { "off", "on", "set" };
	unsigned int wire, call;
	char name[32];

	report = ioremap(REPORT_REGISTER, sizeof(u32));
	if (!report)
		return -ENOMEM;

	parts_dir = debugfs_create_dir("parts", NULL);
	for (wire = 0; wire < ARRAY_SIZE(wires); wire++) {
		for (call = 0; call < NUM_CALLS; call++) {
			snprintf(name, sizeof(name), "%s-%s", wires[wire], calls[call]);
			debugfs_create_atomic_t(name, 0600, parts_dir, &faults[wire][call]);
		}
	}

	return platform_driver_register(&parts_driver) ?:
	       platform_driver_register(&parts_raster_driver) ?:
	       platform_driver_register(&parts_regulator_driver);
}
module_init(parts_init);

MODULE_DESCRIPTION("Test-only regulators, pins, PWM, DAC, sensors and rasters");
MODULE_LICENSE("GPL");
