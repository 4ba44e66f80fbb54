// SPDX-License-Identifier: GPL-2.0-only
/*
 * Signals that cannot be stopped need their VDD after a failed probe, and after
 * this module has gone. But the kernel switches off a regulator that nobody
 * holds. So a child device without a driver holds it. Only the kernel's own code
 * stands behind that device, and the next probe finds it by its name.
 */

#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>

#include "keeper.h"

#define KYO_KEEPER_NAME_LEN	64

static const char *kyo_keeper_name(struct device *panel, char name[KYO_KEEPER_NAME_LEN])
{
	snprintf(name, KYO_KEEPER_NAME_LEN, "vdd-keeper-%s", dev_name(panel));

	return name;
}

int kyo_keeper_appoint(struct device *panel)
{
	struct platform_device *keeper;
	char name[KYO_KEEPER_NAME_LEN];
	int ret;

	keeper = platform_device_register_data(panel, kyo_keeper_name(panel, name),
					       PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(keeper))
		return PTR_ERR(keeper);

	/* Only for the look-up: with the panel's node, it would match the panel's driver. */
	device_lock(&keeper->dev);
	keeper->dev.of_node = panel->of_node;
	ret = devm_regulator_get_enable_optional(&keeper->dev, "power");
	keeper->dev.of_node = NULL;
	device_unlock(&keeper->dev);
	if (ret)
		platform_device_unregister(keeper);

	return ret;
}

/* The caller holds VDD itself, if it is on. */
void kyo_keeper_dismiss(struct device *panel)
{
	char name[KYO_KEEPER_NAME_LEN];
	struct device *keeper = device_find_child_by_name(panel, kyo_keeper_name(panel, name));

	if (!keeper)
		return;

	platform_device_unregister(to_platform_device(keeper));
	put_device(keeper);
}
