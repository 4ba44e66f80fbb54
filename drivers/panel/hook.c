// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM shows a panel no commit at all, and a bridge only the mode sets. To refuse
 * one, the controller's table of functions is replaced by a copy whose
 * atomic_check runs our hooks first.
 */

#include <linux/module.h>
#include <linux/rwsem.h>

#include <drm/drm_managed.h>

#include "hook.h"

/* Taken under mode-setting locks, so a hook must not take those. */
static DECLARE_RWSEM(kyo_hooks_lock);
static LIST_HEAD(kyo_hooks);

static struct kyo_hook *kyo_hook_find(struct drm_device *drm)
{
	struct kyo_hook *hook;

	list_for_each_entry(hook, &kyo_hooks, node)
		if (hook->drm == drm)
			return hook;

	return NULL;
}

static int kyo_hook_check(struct drm_device *drm, struct drm_atomic_state *state)
{
	const struct drm_mode_config_funcs *funcs;
	struct kyo_hook *hook;
	int ret = 0;

	down_read(&kyo_hooks_lock);
	/* The driver's own again, if the last hook has just gone. */
	funcs = drm->mode_config.funcs;
	list_for_each_entry(hook, &kyo_hooks, node) {
		if (hook->drm == drm) {
			funcs = hook->driver_funcs;
			ret = ret ?: hook->check(hook, state);
		}
	}
	up_read(&kyo_hooks_lock);

	return ret ?: funcs->atomic_check(drm, state);
}

static void kyo_hook_drop(struct kyo_hook *hook)
{
	list_del(&hook->node);
	if (!kyo_hook_find(hook->drm))
		WRITE_ONCE(hook->drm->mode_config.funcs, hook->driver_funcs);
	WRITE_ONCE(hook->drm, NULL);
}

/* Hooks hold no reference: drivers count on their device going when they let go of it. */
static void kyo_hook_device_gone(struct drm_device *drm, void *unused)
{
	struct kyo_hook *hook;

	down_write(&kyo_hooks_lock);
	while ((hook = kyo_hook_find(drm)))
		kyo_hook_drop(hook);
	up_write(&kyo_hooks_lock);
	module_put(THIS_MODULE);
}

/* The copy and this module last as long as the device, whose commits may use them at any time. */
static int kyo_hook_replace_funcs(struct drm_device *drm)
{
	struct drm_mode_config_funcs *funcs = drmm_kmalloc(drm, sizeof(*funcs), GFP_KERNEL);
	int ret = funcs ? drmm_add_action(drm, kyo_hook_device_gone, NULL) : -ENOMEM;

	if (ret)
		return ret;

	__module_get(THIS_MODULE);
	*funcs = *drm->mode_config.funcs;
	if (funcs->atomic_check)
		funcs->atomic_check = kyo_hook_check;
	/* A commit that finds the new table must find it filled in. */
	smp_store_release(&drm->mode_config.funcs, funcs);

	return 0;
}

/* On a driver without atomic commits the hook is never called. */
int kyo_hook_add(struct kyo_hook *hook, struct drm_device *drm)
{
	struct kyo_hook *other;
	int ret = 0;

	down_write(&kyo_hooks_lock);
	other = kyo_hook_find(drm);
	hook->driver_funcs = other ? other->driver_funcs : drm->mode_config.funcs;
	if (!other)
		ret = kyo_hook_replace_funcs(drm);
	if (!ret) {
		WRITE_ONCE(hook->drm, drm);
		list_add(&hook->node, &kyo_hooks);
	}
	up_write(&kyo_hooks_lock);

	return ret;
}

/* A reference to the device that @hook is on, or NULL. */
struct drm_device *kyo_hook_get_drm(struct kyo_hook *hook)
{
	struct drm_device *drm;

	down_read(&kyo_hooks_lock);
	drm = hook->drm && kref_get_unless_zero(&hook->drm->ref) ? hook->drm : NULL;
	up_read(&kyo_hooks_lock);

	return drm;
}

/* Does nothing to a hook that is not in place. */
void kyo_hook_remove(struct kyo_hook *hook)
{
	down_write(&kyo_hooks_lock);
	if (hook->drm)
		kyo_hook_drop(hook);
	up_write(&kyo_hooks_lock);
}
