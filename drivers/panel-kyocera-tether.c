// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tie to the display controller.
 *
 * A controller keeps a bare pointer to its panel, and DRM does not tell the
 * panel when that starts or ends. So follow the device at the far end of the
 * port: while it has a driver, this module and the panel's memory stay.
 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>

#include "kyocera-compat.h"
#include "panel-kyocera.h"

/* Panels whose device went while their controller stayed. */
static LIST_HEAD(kyo_orphans);
static DEFINE_MUTEX(kyo_orphans_lock);

static void kyo_tether_pin(struct kyo_device *k, bool pin)
{
	struct kyo_tether *t = &k->tether;

	lockdep_assert_held(&k->lock);

	if (pin && !t->pinned) {
		t->pinned = try_module_get(THIS_MODULE);
	} else if (!pin && t->pinned) {
		t->pinned = false;
		module_put(THIS_MODULE);
	}
}

/* Remembers the DRM device that asked for the modes; NULL forgets it. */
void kyo_tether_note_drm(struct kyo_device *k, struct drm_device *drm)
{
	if (drm)
		drm_dev_get(drm);

	mutex_lock(&k->lock);
	swap(k->tether.drm, drm);
	mutex_unlock(&k->lock);

	drm_dev_put(drm);
}

/* Does what a controller's own shutdown hook would. False if it cannot. */
bool kyo_tether_stop_controller(struct kyo_device *k)
{
	struct drm_device *drm = NULL;
	bool usable;

	mutex_lock(&k->lock);
	swap(k->tether.drm, drm);
	mutex_unlock(&k->lock);

	usable = drm && drm->registered && drm_drv_uses_atomic_modeset(drm);
	if (usable)
		drm_atomic_helper_shutdown(drm);
	drm_dev_put(drm);

	return usable;
}

static int kyo_tether_event(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct kyo_device *k = container_of(nb, struct kyo_device, tether.nb);

	if (dev != k->tether.controller)
		return NOTIFY_DONE;

	switch (event) {
	case BUS_NOTIFY_UNBIND_DRIVER:
		/* Some controllers stop their clock and never disable the panel. */
		kyo_power_disable(k);
		kyo_tether_note_drm(k, NULL);
		return NOTIFY_OK;
	case BUS_NOTIFY_UNBOUND_DRIVER:
		kyo_power_unprepare(k);
		fallthrough;
	case BUS_NOTIFY_DRIVER_NOT_BOUND:
		kyo_tether_note_drm(k, NULL);
		fallthrough;
	case BUS_NOTIFY_BIND_DRIVER:
		mutex_lock(&k->lock);
		kyo_tether_pin(k, event == BUS_NOTIFY_BIND_DRIVER);
		mutex_unlock(&k->lock);
		return NOTIFY_OK;
	default:
		return NOTIFY_DONE;
	}
}

static struct device *kyo_tether_find(struct device *dev)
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

int kyo_tether_get(struct kyo_device *k)
{
	struct device *controller = kyo_tether_find(k->dev);
	struct kyo_tether *t = &k->tether;
	int ret;

	if (IS_ERR(controller))
		return PTR_ERR(controller);

	t->controller = controller;
	t->nb.notifier_call = kyo_tether_event;
	ret = controller->bus ? bus_register_notifier(controller->bus, &t->nb) : -ENODEV;
	if (ret) {
		t->controller = NULL;
		put_device(controller);
		return dev_err_probe(k->dev, ret, "cannot follow the display controller\n");
	}

	mutex_lock(&k->lock);
	kyo_tether_pin(k, READ_ONCE(controller->driver));
	mutex_unlock(&k->lock);

	return 0;
}

static void kyo_tether_free(struct kyo_device *k)
{
	struct device *controller = k->tether.controller;

	if (controller) {
		bus_unregister_notifier(controller->bus, &k->tether.nb);
		put_device(controller);
	}
	kyo_tether_note_drm(k, NULL);
	put_device(k->dev);
	kyo_compat_panel_free(&k->panel.base);
}

/* Frees the panel, or keeps it, dark, for a controller that still calls it. */
void kyo_tether_release(void *data)
{
	struct kyo_device *k = data;
	bool pinned;

	mutex_lock(&k->lock);
	pinned = k->tether.pinned;
	mutex_unlock(&k->lock);

	if (!pinned) {
		kyo_tether_free(k);
		return;
	}

	dev_warn(k->dev, "removed under %s, which must be unbound before it can use the panel again\n",
		 dev_name(k->tether.controller));
	mutex_lock(&kyo_orphans_lock);
	list_add(&k->tether.orphan, &kyo_orphans);
	mutex_unlock(&kyo_orphans_lock);
}

void kyo_tether_exit(void)
{
	struct kyo_device *k, *next;

	list_for_each_entry_safe(k, next, &kyo_orphans, tether.orphan)
		kyo_tether_free(k);
}
