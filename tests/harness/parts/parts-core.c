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

/* UART 3's IrDA divisor. */
#define REPORT_REGISTER	0x1000c020

struct dentry *parts_dir;
static void __iomem *report;
static atomic_t faults[NUM_WIRES][NUM_CALLS];

void parts_report(enum wire wire, u32 value)
{
	writel(wire << 24 | value, report);
}
EXPORT_SYMBOL_GPL(parts_report);

int parts_drive(enum wire wire, enum call call, u32 value)
{
	if (atomic_dec_if_positive(&faults[wire][call]) >= 0)
		return -EIO;

	parts_report(wire, value);

	return 0;
}

static int parts_probe(struct platform_device *pdev)
{
	return parts_add_pins(&pdev->dev) ?: parts_add_analog(&pdev->dev);
}

static const struct of_device_id parts_match[] = { { .compatible = "test,parts" }, { } };

static struct platform_driver parts_driver = {
	.probe = parts_probe,
	.driver = { .name = "test-parts", .of_match_table = parts_match },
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
	       platform_driver_register(&parts_regulator_driver);
}
module_init(parts_init);

MODULE_DESCRIPTION("Test-only regulators, pins, PWM, DAC and sensors");
MODULE_LICENSE("GPL");
