// SPDX-License-Identifier: GPL-2.0-only
/*
 * Everything that panel-kyocera does to the state of another driver. DRM offers a panel no ordinary
 * way to do these things, and each comment says why it is needed.
 */

#include <linux/delay.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/of_address.h>
#include <linux/pm_runtime.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_drv.h>
#include <drm/drm_managed.h>
#include <drm/drm_property.h>

#include "foreign.h"
#include "include/commit.h"

/* This exceeds the number of fbdev devices that can ever be blanked (FB_MAX is 32). */
#define KYO_BACKLIGHT_USERS	64
/* Some controllers stop only at the end of a frame, and their drivers do not wait for that. */
#define KYO_RESTART_PAUSE_MS	20

/* tilcdc's register RASTER_TIMING_2, and its bits that drive the outputs on the falling edge. */
#define KYO_TILCDC_TIMING_2	0x34
#define KYO_TILCDC_DATA_FALLING	BIT(22)
#define KYO_TILCDC_SYNC_FALLING	BIT(24)

/*
 * DRM tells a panel neither its DRM device nor its mode, but the connector that asks for the modes
 * leads to both. Holding a reference would keep the device alive when its driver counts on it being
 * freed. So a managed action on the device ends the claim instead.
 */
struct kyo_claim {
	struct kyo_foreign *owner;
	struct drm_device *drm;
	struct drm_connector *connector;
};

/* Protects the links between each struct kyo_foreign and its claim. */
static DEFINE_MUTEX(kyo_claims_lock);

static void kyo_claim_end(struct drm_device *drm, void *data)
{
	struct kyo_claim *claim = data;

	mutex_lock(&kyo_claims_lock);
	if (claim->owner)
		claim->owner->claim = NULL;
	mutex_unlock(&kyo_claims_lock);
	module_put(THIS_MODULE);
}

static struct kyo_claim *kyo_claim_make(struct kyo_foreign *f, struct drm_connector *connector)
{
	struct kyo_claim *claim = drmm_kmalloc(connector->dev, sizeof(*claim), GFP_KERNEL);
	int ret;

	lockdep_assert_held(&kyo_claims_lock);

	if (!claim)
		return NULL;

	ret = drmm_add_action(connector->dev, kyo_claim_end, claim);
	if (ret)
		return NULL;

	__module_get(THIS_MODULE);
	*claim = (struct kyo_claim) { f, connector->dev, connector };

	return claim;
}

/* Remembers @connector, which may be NULL. Returns true if it differs from the last one. */
bool kyo_foreign_follow(struct kyo_foreign *f, struct drm_connector *connector)
{
	bool changed;

	mutex_lock(&kyo_claims_lock);
	changed = !f->claim || f->claim->connector != connector;
	if (changed) {
		if (f->claim)
			f->claim->owner = NULL;
		f->claim = connector ? kyo_claim_make(f, connector) : NULL;
	}
	mutex_unlock(&kyo_claims_lock);

	return changed;
}

static struct drm_connector *kyo_claim_get(struct kyo_foreign *f, bool registered)
{
	struct drm_connector *connector = NULL;
	struct kyo_claim *claim;

	mutex_lock(&kyo_claims_lock);
	claim = f->claim;
	if (!claim || (registered && !claim->drm->registered))
		goto unlock;

	if (kref_get_unless_zero(&claim->drm->ref))
		connector = claim->connector;
unlock:
	mutex_unlock(&kyo_claims_lock);

	return connector;
}

/* Returns the connector with a reference to its device, or NULL. For use inside a commit. */
struct drm_connector *kyo_foreign_get(struct kyo_foreign *f)
{
	return kyo_claim_get(f, false);
}

void kyo_foreign_put(struct drm_connector *connector)
{
	if (connector)
		drm_dev_put(connector->dev);
}

struct kyo_restart {
	struct drm_connector *connector;
	kyo_choose_fn *choose;
	void *context;
	struct drm_crtc *crtc;		/* set once it has been stopped */
	struct drm_display_mode mode;
	bool own_mode;			/* start with @mode, and not with the client's */
};

static int kyo_commit_stop(struct drm_atomic_state *state, struct kyo_restart *r)
{
	struct drm_connector_state *conn = drm_atomic_get_connector_state(state, r->connector);
	struct drm_crtc_state *crtc;
	int ret;

	if (IS_ERR(conn) || !conn->crtc)
		return PTR_ERR_OR_ZERO(conn);

	crtc = drm_atomic_get_crtc_state(state, conn->crtc);
	if (IS_ERR(crtc))
		return PTR_ERR(crtc);

	drm_mode_init(&r->mode, &crtc->mode);
	if (!crtc->active)
		return 0;
	if (!r->choose(&r->mode, r->context))
		return 0;

	drm_mode_set_crtcinfo(&r->mode, 0);
	kyo_commit_unblock(conn->crtc);
	crtc->active = false;
	ret = drm_atomic_commit(state);
	if (!ret)
		r->crtc = conn->crtc;

	return ret;
}

static int kyo_commit_start(struct drm_atomic_state *state, void *context)
{
	struct kyo_restart *r = context;
	struct drm_crtc_state *crtc = drm_atomic_get_crtc_state(state, r->crtc);
	struct drm_property_blob *client_mode;
	int ret = 0;

	if (IS_ERR(crtc))
		return PTR_ERR(crtc);

	client_mode = drm_property_blob_get(crtc->mode_blob);
	crtc->active = true;
	crtc->mode_changed = true;
	kyo_commit_without_event(state);
	if (r->own_mode)
		ret = drm_atomic_set_mode_for_crtc(crtc, &r->mode);
	if (!ret)
		ret = drm_atomic_commit(state);
	/*
	 * Give the CRTC its client's mode back. Ours stays as the adjusted mode, as it would after
	 * a bridge's mode_fixup. A compositor repeats its own mode in every commit and allows no
	 * modeset, so its commits would fail otherwise.
	 */
	if (!ret)
		ret = drm_atomic_set_mode_prop_for_crtc(crtc, client_mode);
	drm_property_blob_put(client_mode);

	return ret;
}

/* Stops and starts the CRTC under all of the device's locks, so that no client sees it off. */
static int kyo_commit_restart(struct drm_atomic_state *state, void *context)
{
	struct drm_modeset_acquire_ctx *ctx = state->acquire_ctx;
	struct kyo_restart *r = context;
	int ret;

	ret = drm_modeset_lock_all_ctx(state->dev, ctx);
	if (ret)
		return ret;

	if (!r->crtc) {
		ret = kyo_commit_stop(state, r);
		if (ret || !r->crtc)
			return ret;
		msleep(KYO_RESTART_PAUSE_MS);
	}

	r->own_mode = true;
	ret = kyo_commit_next(state, kyo_commit_start, r);
	if (ret && ret != -EDEADLK) {
		r->own_mode = false;
		kyo_commit_next(state, kyo_commit_start, r);
	}

	return ret;
}

/*
 * A panel has no mode_fixup, and link-status helps only with clients that read it. So the panel
 * stops and starts the CRTC with commits of its own, which also sets the clock again.
 */
int kyo_foreign_restart(struct kyo_foreign *f, kyo_choose_fn *choose, void *context)
{
	struct kyo_restart restart = { kyo_claim_get(f, true), choose, context };
	int ret = -EOPNOTSUPP;

	if (!restart.connector)
		return 0;

	if (drm_drv_uses_atomic_modeset(restart.connector->dev))
		ret = kyo_commit(restart.connector->dev, kyo_commit_restart, &restart);
	kyo_foreign_put(restart.connector);

	return ret;
}

/*
 * Without a gate only the controller can stop the signals, and not every driver does so when it
 * shuts down. Unregistering the connector keeps clients from starting the CRTC again. Returns true
 * if the controller is off for good.
 */
bool kyo_foreign_shut_down(struct kyo_foreign *f)
{
	struct drm_connector *connector = kyo_claim_get(f, true);
	bool usable = connector && drm_drv_uses_atomic_modeset(connector->dev);

	if (usable) {
		drm_connector_unregister(connector);
		drm_atomic_helper_shutdown(connector->dev);
	}
	kyo_foreign_put(connector);

	return usable;
}

/* fbcon insists on the mode from video=, so an illegal one would leave the console dark. */
void kyo_foreign_ignore_cmdline(struct drm_connector *connector)
{
	connector->cmdline_mode.specified = false;
}

static void kyo_add_backlight_users(struct backlight_device *backlight, int users)
{
	mutex_lock(&backlight->ops_lock);
	backlight->use_count += users;
	mutex_unlock(&backlight->ops_lock);
}

static void kyo_free_backlight(void *backlight)
{
	kyo_add_backlight_users(backlight, -KYO_BACKLIGHT_USERS);
}

/*
 * The backlight class switches every backlight off when the last fbdev device is blanked, even if
 * that belongs to another display. Ours must follow the panel, so it gets users that never blank.
 */
int kyo_foreign_hold_backlight(struct device *dev, struct backlight_device *backlight)
{
	kyo_add_backlight_users(backlight, KYO_BACKLIGHT_USERS);

	return devm_add_action_or_reset(dev, kyo_free_backlight, backlight);
}

/*
 * tilcdc ignores a connector's bus flags, and drives everything on the rising edge of the clock.
 * For a panel that samples on that edge, this sets the controller's bits itself. tilcdc clears them
 * whenever it enables the CRTC, so call this after that, and before the signals reach the panel.
 * Assumption: the bits take effect while the raster is running.
 */
void kyo_foreign_set_edges(struct drm_crtc *crtc, bool data_on_rising, bool sync_on_rising)
{
	struct device *dev = crtc->dev->dev;
	void __iomem *registers;
	int powered;
	u32 bits = 0;

	if (data_on_rising)
		bits |= KYO_TILCDC_DATA_FALLING;
	if (sync_on_rising)
		bits |= KYO_TILCDC_SYNC_FALLING;
	if (!bits || strcmp(crtc->dev->driver->name, "tilcdc"))
		return;

	/* An access to a suspended controller would abort. Without runtime PM this is negative. */
	powered = pm_runtime_get_if_in_use(dev);
	if (!powered)
		return;

	registers = of_iomap(dev->of_node, 0);
	if (registers) {
		bits |= readl(registers + KYO_TILCDC_TIMING_2);
		writel(bits, registers + KYO_TILCDC_TIMING_2);
		iounmap(registers);
	} else {
		dev_warn(dev, "cannot map the registers, so the panel samples on the wrong edge\n");
	}

	if (powered > 0)
		pm_runtime_put(dev);
}
