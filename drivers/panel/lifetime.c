// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the panel's memory and this module for as long as a controller may call them.
 *
 * A controller keeps a bare pointer to its drm_panel, and DRM does not tell the panel when that
 * starts or ends. So this file follows the device at the far end of the panel's port with a bus
 * notifier. While that device has a driver, the module and the panel's memory stay.
 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include "include/compat.h"
#include "lifetime.h"

/* A client that waits for a fence can hold the controller's modeset locks for ever. */
#define KYO_STOP_TIMEOUT_MS	5000

/* Panels whose device was removed while their controller was still bound. */
static LIST_HEAD(kyo_orphans);
static DEFINE_MUTEX(kyo_orphans_lock);

static void kyo_lifetime_pin(struct kyo_lifetime *t, bool pin)
{
	lockdep_assert_held(&t->lock);

	if (pin && !t->pinned) {
		t->pinned = try_module_get(THIS_MODULE);
	} else if (!pin && t->pinned) {
		t->pinned = false;
		module_put(THIS_MODULE);
	}
}

static void kyo_lifetime_tell_host(struct kyo_lifetime *t)
{
	lockdep_assert_held(&t->lock);

	if (t->host && t->host->ops->pause)
		t->host->ops->pause(t->host, t->paused);
}

void kyo_lifetime_set_host(struct kyo_lifetime *t, struct kyo_host *host)
{
	mutex_lock(&t->lock);
	t->host = host;
	kyo_lifetime_tell_host(t);
	mutex_unlock(&t->lock);
}

void kyo_lifetime_pause_host(struct kyo_lifetime *t, bool paused)
{
	mutex_lock(&t->lock);
	t->paused = paused;
	kyo_lifetime_tell_host(t);
	mutex_unlock(&t->lock);
}

static void kyo_lifetime_stop_work(struct work_struct *work)
{
	struct kyo_lifetime *t = container_of(work, struct kyo_lifetime, stop_work);
	bool shut_down = kyo_foreign_shut_down(&t->direct->foreign);

	/* A controller that could not be shut down for good may start again, and then needs VDD. */
	if (shut_down || !READ_ONCE(t->pinned))
		kyo_power_finish(t->power);
	complete(&t->stopped);
}

/* Switches the panel off for good. If the signals cannot be stopped, VDD stays on for them. */
void kyo_lifetime_retire(struct kyo_lifetime *t)
{
	bool ungated = kyo_power_retire(t->power);

	kyo_supervisor_forget(t->direct->supervisor);
	if (ungated) {
		queue_work(system_long_wq, &t->stop_work);
		wait_for_completion_timeout(&t->stopped, msecs_to_jiffies(KYO_STOP_TIMEOUT_MS));
	}
	kyo_foreign_follow(&t->direct->foreign, NULL);
}

/* Drops all that refers to the controller, whose driver is being unbound. */
static void kyo_lifetime_forget(struct kyo_lifetime *t)
{
	kyo_supervisor_forget(t->direct->supervisor);
	kyo_direct_forget(t->direct);
	cancel_work_sync(&t->stop_work);
	/* A modeset that was under way may have enabled the panel again. */
	kyo_supervisor_forget(t->direct->supervisor);
}

static int kyo_lifetime_event(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct kyo_lifetime *t = container_of(nb, struct kyo_lifetime, nb);

	if (dev != t->controller)
		return NOTIFY_DONE;

	switch (event) {
	case BUS_NOTIFY_UNBIND_DRIVER:
		/* Some controllers never disable the panel, and some leave their CRTC running. */
		if (!kyo_board_gated(t->power->board))
			kyo_foreign_shut_down(&t->direct->foreign);
		kyo_lifetime_forget(t);
		return NOTIFY_OK;
	case BUS_NOTIFY_UNBOUND_DRIVER:
	case BUS_NOTIFY_DRIVER_NOT_BOUND:
		kyo_lifetime_forget(t);
		fallthrough;
	case BUS_NOTIFY_BIND_DRIVER:
		mutex_lock(&t->lock);
		kyo_lifetime_pin(t, event == BUS_NOTIFY_BIND_DRIVER);
		mutex_unlock(&t->lock);
		return NOTIFY_OK;
	default:
		return NOTIFY_DONE;
	}
}

static struct device *kyo_lifetime_find(struct device *dev)
{
	struct device_node *endpoint, *node;
	struct device *found;

	endpoint = of_graph_get_endpoint_by_regs(dev->of_node, 0, -1);
	node = endpoint ? of_graph_get_remote_port_parent(endpoint) : NULL;
	of_node_put(endpoint);

	if (!node || !of_device_is_available(node)) {
		found = ERR_PTR(dev_err_probe(dev, -EINVAL,
					      "port must lead to an enabled display controller\n"));
	} else {
		found = get_device(node->fwnode.dev);
		if (!found)
			found = ERR_PTR(dev_err_probe(dev, -EPROBE_DEFER,
						      "waiting for %pOF\n", node));
	}
	of_node_put(node);

	return found;
}

int kyo_lifetime_follow(struct kyo_lifetime *t)
{
	struct device *controller = kyo_lifetime_find(t->panel->dev);
	int ret;

	if (IS_ERR(controller))
		return PTR_ERR(controller);

	t->controller = controller;
	t->nb.notifier_call = kyo_lifetime_event;
	ret = controller->bus ? bus_register_notifier(controller->bus, &t->nb) : -ENODEV;
	if (ret) {
		t->controller = NULL;
		put_device(controller);
		return dev_err_probe(t->panel->dev, ret, "cannot follow the display controller\n");
	}

	mutex_lock(&t->lock);
	kyo_lifetime_pin(t, READ_ONCE(controller->driver));
	mutex_unlock(&t->lock);

	return 0;
}

static void kyo_lifetime_free(struct kyo_lifetime *t)
{
	struct device *controller = t->controller;

	if (controller) {
		bus_unregister_notifier(controller->bus, &t->nb);
		put_device(controller);
	}
	kyo_lifetime_forget(t);
	put_device(t->panel->dev);
	kyo_compat_panel_free(t->panel);
}

/* Frees the panel, or keeps it, switched off, for a controller that may still call it. */
static void kyo_lifetime_release(void *data)
{
	struct kyo_lifetime *t = data;
	bool pinned;

	mutex_lock(&t->lock);
	pinned = t->pinned;
	mutex_unlock(&t->lock);

	if (!pinned) {
		kyo_lifetime_free(t);
		return;
	}

	dev_warn(t->panel->dev, "removed under %s, which must be unbound before it can use the panel again\n",
		 dev_name(t->controller));
	mutex_lock(&kyo_orphans_lock);
	list_add(&t->orphan, &kyo_orphans);
	mutex_unlock(&kyo_orphans_lock);
}

/* From here on, kyo_lifetime_release() frees @panel and the structure that holds it. */
int kyo_lifetime_init(struct kyo_lifetime *t, struct drm_panel *panel, struct kyo_power *power,
		      struct kyo_direct *direct)
{
	t->direct = direct;
	t->panel = panel;
	t->power = power;
	mutex_init(&t->lock);
	INIT_WORK(&t->stop_work, kyo_lifetime_stop_work);
	init_completion(&t->stopped);

	return devm_add_action_or_reset(get_device(panel->dev), kyo_lifetime_release, t);
}

void kyo_lifetime_exit(void)
{
	struct kyo_lifetime *t, *next;

	list_for_each_entry_safe(t, next, &kyo_orphans, orphan)
		kyo_lifetime_free(t);
}
