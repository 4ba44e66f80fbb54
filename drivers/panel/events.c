// SPDX-License-Identifier: GPL-2.0-only
/* Switches the panel off on a power-fail warning, a fault of VDD, a reboot or a panic. */

#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/panic_notifier.h>
#include <linux/reboot.h>
#include <linux/regulator/consumer.h>

#include "events.h"

#define KYO_VDD_FAULTS	(REGULATOR_EVENT_UNDER_VOLTAGE | REGULATOR_EVENT_OVER_CURRENT | \
			 REGULATOR_EVENT_REGULATION_OUT | REGULATOR_EVENT_FAIL | \
			 REGULATOR_EVENT_FORCE_DISABLE)
/* The power must be back for this long, so that a bouncing supply does not blink the panel. */
#define KYO_POWER_BACK_MS	100

static void kyo_power_fails(struct kyo_events *e)
{
	kyo_power_cut(e->power, KYO_VETO_POWER_FAIL);
	kyo_health_set(e->power->health, KYO_HEALTH_POWER_FAIL, true);
}

/* Here and below, a power-fail input that cannot be read counts as active. */
static irqreturn_t kyo_power_fail_irq(int irq, void *data)
{
	struct kyo_events *e = data;
	struct gpio_desc *gpio = e->power_fail;

	if (gpiod_cansleep(gpio) ? gpiod_get_value_cansleep(gpio) : gpiod_get_value(gpio))
		kyo_power_fails(e);
	mod_delayed_work(system_freezable_wq, &e->power_back_work,
			 msecs_to_jiffies(KYO_POWER_BACK_MS));

	return IRQ_HANDLED;
}

/* Reads the input in case an edge was missed, and returns true if it is active. */
static bool kyo_power_fail_poll(struct kyo_events *e)
{
	bool active = gpiod_get_value_cansleep(e->power_fail);

	if (active)
		kyo_power_fails(e);

	return active;
}

static void kyo_power_back_work(struct work_struct *work)
{
	struct kyo_events *e = container_of(work, struct kyo_events, power_back_work.work);
	int ret;

	if (kyo_power_fail_poll(e))
		return;

	kyo_power_clear_veto(e->power, KYO_VETO_POWER_FAIL);
	/* An edge just before that found the veto still set, and so had no effect. */
	if (kyo_power_fail_poll(e))
		return;

	ret = kyo_power_update(e->power);
	if (ret)
		kyo_supervisor_retry(e->supervisor);
	kyo_health_set(e->power->health, KYO_HEALTH_POWER_FAIL, false);
	/* An edge while the panel was going on set the state that was just cleared. */
	kyo_power_fail_poll(e);
}

/* The power-fail interrupt misses edges while the system is suspended. */
void kyo_events_resume(struct kyo_events *e)
{
	if (!e->power_fail)
		return;

	if (!kyo_power_fail_poll(e))
		queue_delayed_work(system_freezable_wq, &e->power_back_work, 0);
}

static int kyo_power_fail_register(struct kyo_events *e)
{
	unsigned long edges = IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING;
	struct device *dev = e->dev;
	int irq, ret;

	e->power_fail = devm_gpiod_get_optional(dev, "kyo,power-fail", GPIOD_IN);
	if (IS_ERR(e->power_fail))
		return dev_err_probe(dev, PTR_ERR(e->power_fail),
				     "cannot get kyo,power-fail-gpios\n");
	if (!e->power_fail)
		return 0;

	irq = gpiod_to_irq(e->power_fail);
	if (irq < 0)
		return dev_err_probe(dev, irq,
				     "kyo,power-fail-gpios needs a GPIO that can interrupt\n");

	ret = devm_delayed_work_autocancel(dev, &e->power_back_work, kyo_power_back_work);
	if (ret)
		return ret;

	/*
	 * Use a threaded handler only if the GPIO needs one, since a real-time task could delay it.
	 */
	if (gpiod_cansleep(e->power_fail))
		ret = devm_request_threaded_irq(dev, irq, NULL, kyo_power_fail_irq,
						edges | IRQF_ONESHOT, "kyocera-power", e);
	else
		ret = devm_request_irq(dev, irq, kyo_power_fail_irq, edges | IRQF_NO_THREAD,
				       "kyocera-power", e);
	if (ret)
		return dev_err_probe(dev, ret,
				     "kyo,power-fail-gpios needs an interrupt on both edges\n");

	kyo_power_fail_poll(e);

	return 0;
}

/* The regulator core sends no event when a fault ends, so the supervisor simply retries. */
static int kyo_vdd_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct kyo_events *e = container_of(nb, struct kyo_events, vdd_nb);

	if (!(event & KYO_VDD_FAULTS))
		return NOTIFY_DONE;

	kyo_power_cut(e->power, KYO_VETO_FAULT);
	kyo_supervisor_retry(e->supervisor);
	dev_err_ratelimited(e->dev, "VDD failed (regulator event %#lx): off until a later try\n",
			    event);

	return NOTIFY_OK;
}

/* A reboot notifier runs before any device's .shutdown, while every supplier still works. */
static int kyo_reboot_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct kyo_events *e = container_of(nb, struct kyo_events, reboot_nb);

	kyo_lifetime_pause_host(e->lifetime, true);
	kyo_lifetime_retire(e->lifetime);

	return NOTIFY_OK;
}

static int kyo_panic_event(struct notifier_block *nb, unsigned long event, void *data)
{
	kyo_power_panic(container_of(nb, struct kyo_events, panic_nb)->power);

	return NOTIFY_DONE;
}

static void kyo_panic_unregister(void *nb)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, nb);
}

int kyo_events_register(struct kyo_events *e, struct kyo_board *board,
			struct kyo_supervisor *supervisor, struct kyo_lifetime *lifetime)
{
	int ret;

	e->dev = supervisor->dev;
	e->power = supervisor->power;
	e->supervisor = supervisor;
	e->lifetime = lifetime;

	ret = kyo_power_fail_register(e);
	if (ret)
		return ret;

	e->vdd_nb.notifier_call = kyo_vdd_event;
	ret = kyo_board_watch_vdd(board, &e->vdd_nb);
	if (ret)
		return ret;

	e->reboot_nb.notifier_call = kyo_reboot_event;
	ret = devm_register_reboot_notifier(e->dev, &e->reboot_nb);
	if (ret)
		return ret;

	e->panic_nb.notifier_call = kyo_panic_event;
	e->panic_nb.priority = INT_MAX;
	atomic_notifier_chain_register(&panic_notifier_list, &e->panic_nb);

	return devm_add_action_or_reset(e->dev, kyo_panic_unregister, &e->panic_nb);
}
