// SPDX-License-Identifier: GPL-2.0-only
/* Kyocera TFT and STN panels, and others like them: the drm_panel and its platform driver. */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>

#include "core/timing.h"
#include "drv.h"
#include "include/tree.h"
#include "sysfs.h"

static struct kyo_device *to_kyo(struct drm_panel *panel)
{
	return container_of(panel, struct kyo_device, panel.base);
}

static int kyo_prepare(struct drm_panel *panel)
{
	/* Return no error, or newer kernels would skip .unprepare. .enable tries again. */
	kyo_power_prepare(&to_kyo(panel)->power);

	return 0;
}

static int kyo_enable(struct drm_panel *panel)
{
	/* Return no error, or newer kernels would skip .disable, which ends the retries. */
	kyo_supervisor_enable(&to_kyo(panel)->supervisor);

	return 0;
}

static int kyo_disable(struct drm_panel *panel)
{
	kyo_supervisor_disable(&to_kyo(panel)->supervisor);
	kyo_direct_disabled(&to_kyo(panel)->direct);

	return 0;
}

static int kyo_unprepare(struct drm_panel *panel)
{
	kyo_power_unprepare(&to_kyo(panel)->power);

	return 0;
}

static u32 kyo_bus_flags(const struct kyo_panel_settings *s)
{
	bool de_low = s->desc->tft && s->desc->tft->de_low;
	u32 flags = de_low ? DRM_BUS_FLAG_DE_LOW : DRM_BUS_FLAG_DE_HIGH;

	flags |= s->data_on_rising ? DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE :
				     DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE;
	flags |= s->sync_on_rising ? DRM_BUS_FLAG_SYNC_SAMPLE_POSEDGE :
				     DRM_BUS_FLAG_SYNC_SAMPLE_NEGEDGE;

	return flags;
}

static int kyo_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct kyo_device *k = to_kyo(panel);
	const struct kyo_panel_settings *s = &k->panel.settings;
	/* No media bus code describes an STN's stream of dots. */
	u32 bus_format = s->bus ? s->bus->code : MEDIA_BUS_FMT_FIXED;

	if (kyo_power_retired(&k->power))
		return 0;

	info->width_mm = s->desc->width_mm;
	info->height_mm = s->desc->height_mm;
	info->bpc = s->bpc;
	info->bus_flags = kyo_bus_flags(s);
	if (drm_display_info_set_bus_formats(info, &bus_format, 1))
		return 0;

	return kyo_direct_get_modes(&k->direct, connector);
}

static struct timing_entry kyo_entry(u32 least, u32 typical, u32 most)
{
	return (struct timing_entry) { min(least, typical), typical, max(most, typical) };
}

static int kyo_get_timings(struct drm_panel *panel, unsigned int count,
			   struct display_timing *dt)
{
	const struct kyo_panel_settings *s = &to_kyo(panel)->panel.settings;
	const struct kyo_timing *t = &s->timing;
	struct kyo_timing lo, hi;

	if (!dt || !count)
		return 1;

	kyo_timing_bounds(s->desc, s->supply, &lo, &hi);
	dt->pixelclock = kyo_entry(lo.clock_hz, t->clock_hz, hi.clock_hz);
	dt->hactive = kyo_entry(lo.hactive, t->hactive, hi.hactive);
	dt->hfront_porch = kyo_entry(lo.hfront_porch, t->hfront_porch, hi.hfront_porch);
	dt->hsync_len = kyo_entry(lo.hsync_len, t->hsync_len, hi.hsync_len);
	dt->hback_porch = kyo_entry(lo.hback_porch, t->hback_porch, hi.hback_porch);
	dt->vactive = kyo_entry(lo.vactive, t->vactive, hi.vactive);
	dt->vfront_porch = kyo_entry(lo.vfront_porch, t->vfront_porch, hi.vfront_porch);
	dt->vsync_len = kyo_entry(lo.vsync_len, t->vsync_len, hi.vsync_len);
	dt->vback_porch = kyo_entry(lo.vback_porch, t->vback_porch, hi.vback_porch);

	dt->flags = kyo_bus_flags(s) & DRM_BUS_FLAG_DE_LOW ? DISPLAY_FLAGS_DE_LOW :
							     DISPLAY_FLAGS_DE_HIGH;
	dt->flags |= kyo_hsync_high(s->desc) ? DISPLAY_FLAGS_HSYNC_HIGH : DISPLAY_FLAGS_HSYNC_LOW;
	dt->flags |= kyo_vsync_high(s->desc) ? DISPLAY_FLAGS_VSYNC_HIGH : DISPLAY_FLAGS_VSYNC_LOW;
	dt->flags |= s->data_on_rising ? DISPLAY_FLAGS_PIXDATA_NEGEDGE :
					 DISPLAY_FLAGS_PIXDATA_POSEDGE;

	return 1;
}

static enum drm_panel_orientation kyo_get_orientation(struct drm_panel *panel)
{
	return to_kyo(panel)->orientation;
}

static const struct drm_panel_funcs kyo_panel_funcs = {
	.prepare = kyo_prepare,
	.enable = kyo_enable,
	.disable = kyo_disable,
	.unprepare = kyo_unprepare,
	.get_modes = kyo_get_modes,
	.get_timings = kyo_get_timings,
	.get_orientation = kyo_get_orientation,
};

static void kyo_set_host(struct kyo_panel *panel, struct kyo_host *host)
{
	struct kyo_device *k = to_kyo(&panel->base);

	kyo_supervisor_set_host(&k->supervisor, host ?: &k->direct.host);
	kyo_lifetime_set_host(&k->lifetime, host);
}

static void kyo_host_failed(struct kyo_panel *panel)
{
	kyo_supervisor_host_failed(&to_kyo(&panel->base)->supervisor);
}

static bool kyo_awaits_restart(struct kyo_panel *panel)
{
	return kyo_supervisor_awaits_restart(&to_kyo(&panel->base)->supervisor);
}

static void kyo_idle(struct kyo_panel *panel)
{
	kyo_supervisor_idle(&to_kyo(&panel->base)->supervisor);
}

static const struct kyo_panel_ops kyo_panel_ops = {
	.set_host = kyo_set_host,
	.host_failed = kyo_host_failed,
	.awaits_restart = kyo_awaits_restart,
	.idle = kyo_idle,
};

/* Returns 1 or 0 for a polarity that the node gives, and otherwise KYO_ABSENT. */
static int kyo_polarity(const struct display_timing *dt, u32 high, u32 low)
{
	if (!(dt->flags & (high | low)))
		return KYO_ABSENT;

	return !!(dt->flags & high);
}

static int kyo_of_get_native_timing(struct device_node *node, struct display_timing *dt)
{
	struct display_timings *list = of_get_display_timings(node);

	if (!list)
		return -EINVAL;

	*dt = *list->timings[list->native_mode];
	display_timings_release(list);

	return 0;
}

static bool kyo_of_get_timing(const struct kyo_tree *tree, const char *child,
			      struct kyo_tree_timing *t)
{
	struct device *dev = tree->context;
	struct display_timing dt;
	int ret;

	if (!strcmp(child, "display-timings"))
		ret = kyo_of_get_native_timing(dev->of_node, &dt);
	else
		ret = of_get_display_timing(dev->of_node, child, &dt);
	if (ret)
		return false;

	t->timing = (struct kyo_timing) {
		dt.pixelclock.typ,
		dt.hactive.typ, dt.hfront_porch.typ, dt.hsync_len.typ, dt.hback_porch.typ,
		dt.vactive.typ, dt.vfront_porch.typ, dt.vsync_len.typ, dt.vback_porch.typ,
	};
	t->hsync_active = kyo_polarity(&dt, DISPLAY_FLAGS_HSYNC_HIGH, DISPLAY_FLAGS_HSYNC_LOW);
	t->vsync_active = kyo_polarity(&dt, DISPLAY_FLAGS_VSYNC_HIGH, DISPLAY_FLAGS_VSYNC_LOW);
	t->de_active = kyo_polarity(&dt, DISPLAY_FLAGS_DE_HIGH, DISPLAY_FLAGS_DE_LOW);
	t->pixelclk_active = kyo_polarity(&dt, DISPLAY_FLAGS_PIXDATA_POSEDGE,
					  DISPLAY_FLAGS_PIXDATA_NEGEDGE);
	t->syncclk_active = kyo_polarity(&dt, DISPLAY_FLAGS_SYNC_POSEDGE,
					 DISPLAY_FLAGS_SYNC_NEGEDGE);
	t->interlaced = dt.flags & DISPLAY_FLAGS_INTERLACED;
	t->doublescan = dt.flags & DISPLAY_FLAGS_DOUBLESCAN;
	t->doubleclk = dt.flags & DISPLAY_FLAGS_DOUBLECLK;

	return true;
}

static bool kyo_property_known(const char *name, const void *desc)
{
	return kyo_settings_know(desc, name);
}

static int kyo_read_settings(struct kyo_device *k, struct device *dev, struct kyo_reader *reader)
{
	struct kyo_panel_settings *settings = &k->panel.settings;
	int ret;

	kyo_warn_unread(dev, kyo_property_known, settings->desc);
	kyo_settings_read(settings, kyo_board_vdd_uv(&k->board), reader);
	ret = kyo_read_result(reader);
	if (ret)
		return ret;

	if (!settings->rotates_itself)
		return of_drm_get_panel_orientation(dev->of_node, &k->orientation);

	k->orientation = DRM_MODE_PANEL_ORIENTATION_NORMAL;

	return 0;
}

static int kyo_init_parts(struct kyo_device *k, struct device *dev, const struct kyo_desc *desc)
{
	int ret;

	k->panel.ops = &kyo_panel_ops;
	k->panel.desc = desc;
	k->board.dev = dev;
	k->board.settings = &k->panel.settings;
	kyo_contrast_init(&k->contrast, dev, &k->panel.settings);
	kyo_health_init(&k->health, dev);
	kyo_power_init(&k->power, &k->board, &k->contrast, &k->health);
	kyo_direct_init(&k->direct, &k->panel, &k->supervisor);
	kyo_supervisor_init(&k->supervisor, dev, &k->power, &k->health, &k->direct.host);
	dev_set_drvdata(dev, k);

	ret = kyo_lifetime_init(&k->lifetime, &k->panel.base, &k->power, &k->direct);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, kyo_health_close, &k->health);
}

/* The second half of the probe, which runs with the panel switched off. */
static int kyo_set_up(struct kyo_device *k, struct device *dev, struct kyo_reader *reader)
{
	int ret;

	ret = kyo_read_settings(k, dev, reader);
	if (ret)
		return ret;

	ret = kyo_contrast_setup(&k->contrast, reader);
	if (ret)
		return ret;

	ret = kyo_lcd_register(dev, &k->contrast);
	if (ret)
		return ret;

	ret = kyo_debugfs_register(dev, k);
	if (ret)
		return ret;

	ret = kyo_power_start(&k->power);
	if (ret)
		return ret;

	ret = kyo_events_register(&k->events, &k->board, &k->supervisor, &k->lifetime);
	if (ret)
		return ret;

	return kyo_lifetime_follow(&k->lifetime);
}

static int kyo_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct kyo_desc *desc = device_get_match_data(dev);
	struct kyo_tree tree = kyo_of_tree(dev);
	struct kyo_reader reader = { &tree };
	struct kyo_device *k;
	int ret;

	if (!dev->of_node)
		return -ENODEV;

	BUILD_BUG_ON(offsetof(struct kyo_device, panel.base));
	k = kyo_compat_panel_alloc(dev, sizeof(*k), &kyo_panel_funcs);
	if (IS_ERR(k))
		return PTR_ERR(k);

	tree.get_timing = kyo_of_get_timing;
	if (!desc) {
		bool stn = of_device_is_compatible(dev->of_node, KYO_GENERIC_STN);

		desc = kyo_describe(&k->generic, stn, &reader);
	}
	kyo_settings_init(&k->panel.settings, desc, &reader);

	ret = kyo_init_parts(k, dev, desc);
	if (ret)
		return ret;

	/*
	 * The boot loader may have left the panel on, so switch it off before an error in the tree
	 * ends the probe. Such an error also explains why a switch could not be had.
	 */
	ret = kyo_power_take_over(&k->power);
	if (ret != -EPROBE_DEFER && kyo_failed(&reader))
		return kyo_read_result(&reader);
	if (ret)
		return ret;

	ret = kyo_set_up(k, dev, &reader);
	if (ret)
		return ret;

	drm_panel_add(&k->panel.base);

	return 0;
}

static void kyo_remove(struct platform_device *pdev)
{
	struct kyo_device *k = platform_get_drvdata(pdev);

	drm_panel_remove(&k->panel.base);
	kyo_lifetime_retire(&k->lifetime);
}

/*
 * .prepare runs before any device suspends and .complete after all have
 * resumed, so the order holds whether or not the controller has PM hooks.
 */
static int kyo_pm_prepare(struct device *dev)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	kyo_lifetime_pause_host(&k->lifetime, true);
	kyo_supervisor_suspend(&k->supervisor);
	kyo_contrast_sleep(&k->contrast, true);

	return 0;
}

static void kyo_pm_complete(struct device *dev)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	kyo_contrast_sleep(&k->contrast, false);
	kyo_events_resume(&k->events);
	kyo_supervisor_resume(&k->supervisor);
	kyo_lifetime_pause_host(&k->lifetime, false);
}

static int kyo_pm_suspend_late(struct device *dev)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	kyo_power_flush(&k->power);

	return 0;
}

static const struct dev_pm_ops kyo_pm_ops = {
	.prepare = kyo_pm_prepare,
	.complete = kyo_pm_complete,
	LATE_SYSTEM_SLEEP_PM_OPS(kyo_pm_suspend_late, NULL)
};

static const struct of_device_id kyo_of_match[] = {
	{ .compatible = KYO_GENERIC_STN },
	{ .compatible = KYO_GENERIC_TFT },
	{ .compatible = "kyo,kcb060vg1cb-a02", .data = &kyo_panels[KYO_KCB060VG1CB_A02] },
	{ .compatible = "kyo,kcg057qv1db-g00", .data = &kyo_panels[KYO_KCG057QV1DB_G00] },
	{ .compatible = "kyo,khb104sv1aa-g81", .data = &kyo_panels[KYO_KHB104SV1AA_G81] },
	{ .compatible = "kyo,tcg057vg1ac-g50", .data = &kyo_panels[KYO_TCG057VG1AC_G50] },
	{ .compatible = "kyo,tcg062hv1ae-g00", .data = &kyo_panels[KYO_TCG062HV1AE_G00] },
	{ }
};
MODULE_DEVICE_TABLE(of, kyo_of_match);

static struct platform_driver kyo_driver = {
	.probe = kyo_probe,
	.KYO_REMOVE = kyo_remove,
	.driver = {
		.name = KYO_PANEL_DRIVER,
		.of_match_table = kyo_of_match,
		.dev_groups = kyo_sysfs_groups,
		.pm = pm_sleep_ptr(&kyo_pm_ops),
		/* An unbind could not be refused under a running controller. */
		.suppress_bind_attrs = true,
	},
};

static int __init kyo_init(void)
{
	return platform_driver_register(&kyo_driver);
}
module_init(kyo_init);

static void __exit kyo_exit(void)
{
	platform_driver_unregister(&kyo_driver);
	kyo_lifetime_exit();
}
module_exit(kyo_exit);

MODULE_DESCRIPTION("Kyocera TFT and STN panels, and others like them");
MODULE_LICENSE("GPL");
