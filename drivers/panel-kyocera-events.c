// SPDX-License-Identifier: GPL-2.0-only
/* What takes the panel down without a word from the display controller. */

#include <linux/gpio/consumer.h>
#include <linux/panic_notifier.h>
#include <linux/pm.h>
#include <linux/reboot.h>
#include <linux/regulator/consumer.h>

#include "panel-kyocera.h"

#define KYO_VDD_FAULTS	(REGULATOR_EVENT_UNDER_VOLTAGE | REGULATOR_EVENT_OVER_CURRENT | \
			 REGULATOR_EVENT_REGULATION_OUT | REGULATOR_EVENT_FAIL | \
			 REGULATOR_EVENT_FORCE_DISABLE)

static int kyo_vdd_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct kyo_device *k = container_of(nb, struct kyo_device, power.vdd_nb);

	if (!(event & KYO_VDD_FAULTS))
		return NOTIFY_DONE;

	kyo_power_trip(k);
	dev_err_ratelimited(k->dev, "VDD failed (regulator event %#lx): off until the display is next enabled\n",
			    event);

	return NOTIFY_OK;
}

/* Runs before any device's .shutdown, while every supplier still works. */
static int kyo_reboot_event(struct notifier_block *nb, unsigned long event, void *data)
{
	kyo_power_stop(container_of(nb, struct kyo_device, power.reboot_nb));

	return NOTIFY_OK;
}

/* Nothing may sleep here. A low DISP alone keeps DC off the liquid crystal. */
static int kyo_panic_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct kyo_device *k = container_of(nb, struct kyo_device, power.panic_nb);

	WRITE_ONCE(k->power.tripped, true);
	if (k->board.disp && !gpiod_cansleep(k->board.disp))
		gpiod_set_value(k->board.disp, 0);

	return NOTIFY_DONE;
}

static void kyo_panic_unregister(void *nb)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, nb);
}

int kyo_events_register(struct kyo_device *k)
{
	struct kyo_power *p = &k->power;
	int ret;

	p->vdd_nb.notifier_call = kyo_vdd_event;
	ret = devm_regulator_register_notifier(k->board.vdd, &p->vdd_nb);
	if (ret)
		return ret;

	p->reboot_nb.notifier_call = kyo_reboot_event;
	ret = devm_register_reboot_notifier(k->dev, &p->reboot_nb);
	if (ret)
		return ret;

	p->panic_nb.notifier_call = kyo_panic_event;
	p->panic_nb.priority = INT_MAX;
	atomic_notifier_chain_register(&panic_notifier_list, &p->panic_nb);

	return devm_add_action_or_reset(k->dev, kyo_panic_unregister, &p->panic_nb);
}

/*
 * .prepare runs before any device suspends and .complete after all have
 * resumed, so the order holds whether or not the controller has PM hooks.
 */
static int kyo_pm_prepare(struct device *dev)
{
	kyo_power_suspend(dev_get_drvdata(dev), true);

	return 0;
}

static void kyo_pm_complete(struct device *dev)
{
	kyo_power_suspend(dev_get_drvdata(dev), false);
}

/* Every controller has stopped by now: a lingering VDD can go. */
static int kyo_pm_suspend_late(struct device *dev)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	flush_delayed_work(&k->power.linger_work);

	return 0;
}

const struct dev_pm_ops kyo_pm_ops = {
	.prepare = kyo_pm_prepare,
	.complete = kyo_pm_complete,
	LATE_SYSTEM_SLEEP_PM_OPS(kyo_pm_suspend_late, NULL)
};
