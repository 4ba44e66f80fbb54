// SPDX-License-Identifier: GPL-2.0-only
/*
 * kyocera-stn-dpi is an STN controller in software, on a SoC's parallel RGB port. It deals
 * with two DRM devices. Its own, in display/, is an ordinary KMS device of the panel's size.
 * On the SoC's device, in carrier/, it is an in-kernel client that shows the carrier: an RGB
 * mode whose pixel bits are the panel's data, clock and line signals. The thread in pump.c
 * encodes the picture of the first into the frames of the second.
 *
 * This file is the platform driver. It creates the parts and registers the DRM device, and it
 * holds the sysfs and debugfs files.
 */

#include <linux/debugfs.h>
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/seq_file.h>
#include <linux/sysfs.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_file.h>
#include <drm/drm_gem.h>
#include <drm/drm_ioctl.h>

#include "carrier/bridge.h"
#include "display/buffer.h"
#include "display/fbdev.h"
#include "display/kms.h"

/* One controller. It lives as long as its DRM device, and each part has its own locking. */
struct kyo_stn_device {
	struct kyo_kms kms;
	struct kyo_stn_config config;
	struct kyo_picture picture;
	struct kyo_client client;
	struct kyo_pump pump;
	struct kyo_fbdev fbdev;
	struct drm_bridge *bridge;
};

/* Each item of the look (see core/look.h) has a sysfs file, whose name identifies the item. */
static enum kyo_look_item kyo_look_item_of(const struct device_attribute *attr)
{
	enum kyo_look_item item = 0;

	while (strcmp(kyo_look_rule(item)->file, attr->attr.name))
		item++;

	return item;
}

static ssize_t kyo_look_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kyo_stn_device *stn = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(stn->picture.look.value[kyo_look_item_of(attr)]));
}

static ssize_t kyo_look_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	enum kyo_look_item item = kyo_look_item_of(attr);
	const struct kyo_look_rule *rule = kyo_look_rule(item);
	struct kyo_stn_device *stn = dev_get_drvdata(dev);
	u32 value;
	int ret;

	ret = kstrtou32(buf, 10, &value);
	if (!ret && (value < rule->least || value > rule->most))
		ret = -ERANGE;
	if (ret) {
		dev_err_ratelimited(dev, "%s of \"%*pE\" refused, allowed: %u to %u\n", rule->file,
				    (int)min_t(size_t, strcspn(buf, "\n"), 20), buf, rule->least,
				    rule->most);
		return ret;
	}

	kyo_picture_set_look(&stn->picture, item, value);

	return count;
}

#define KYO_LOOK_ATTR(name) \
	(&(struct device_attribute)__ATTR(name, 0644, kyo_look_show, kyo_look_store).attr)

static struct attribute *kyo_look_attrs[] = {
	KYO_LOOK_ATTR(gamma_percent),
	KYO_LOOK_ATTR(threshold),
	KYO_LOOK_ATTR(invert),
	KYO_LOOK_ATTR(flip_horizontal),
	KYO_LOOK_ATTR(flip_vertical),
	NULL
};

static const struct attribute_group kyo_look_group = { .attrs = kyo_look_attrs };

static const struct attribute_group *kyo_look_groups[] = { &kyo_look_group, NULL };

static void kyo_stn_unlink_panel(void *kobj)
{
	sysfs_remove_link(kobj, "panel");
}

/* The "panel" link tells programs which panel the look's files belong to. */
static int kyo_stn_link_panel(struct device *dev, struct device *panel)
{
	int ret;

	ret = sysfs_create_link(&dev->kobj, &panel->kobj, "panel");
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, kyo_stn_unlink_panel, &dev->kobj);
}

static int kyo_stn_summary_show(struct seq_file *s, void *unused)
{
	struct kyo_stn_device *stn = dev_get_drvdata(s->private);

	kyo_stn_settings_show(&stn->config.settings, s);
	kyo_pump_show(&stn->pump, s);

	return 0;
}

static void kyo_stn_debugfs_init(struct drm_minor *minor)
{
	debugfs_create_devm_seqfile(minor->dev->dev, "stn", minor->debugfs_root,
				    kyo_stn_summary_show);
}

static struct kyo_stn_device *file_to_stn(struct file *file)
{
	struct drm_file *client = file->private_data;

	return container_of(client->minor->dev, struct kyo_stn_device, kms.drm);
}

static int kyo_stn_mmap(struct file *file, struct vm_area_struct *vma)
{
	return kyo_frontbuffer_mmap(&file_to_stn(file)->picture.front, file, vma);
}

static int kyo_stn_release(struct inode *inode, struct file *file)
{
	struct kyo_kms *kms = &file_to_stn(file)->kms;
	int ret;

	drm_dev_get(&kms->drm);
	ret = drm_release(inode, file);
	kyo_kms_disable_if_unused(kms);
	drm_dev_put(&kms->drm);

	return ret;
}

static const struct file_operations kyo_stn_fops = {
	.owner = THIS_MODULE,
	.open = drm_open,
	.release = kyo_stn_release,
	.unlocked_ioctl = drm_ioctl,
	.compat_ioctl = drm_compat_ioctl,
	.poll = drm_poll,
	.read = drm_read,
	.llseek = noop_llseek,
	.mmap = kyo_stn_mmap,
	KYO_FOP_FLAGS
};

static const struct drm_driver kyo_stn_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	.fops = &kyo_stn_fops,
	.debugfs_init = kyo_stn_debugfs_init,
	.name = "kyocera-stn",
	.desc = "STN panel on an RGB port",
	.major = 1,
	KYO_DRIVER_DATE
	.gem_create_object = KYO_CREATE_OBJECT,
	KYO_GEM_OPS,
	KYO_FBDEV_OPS
};

static struct kyo_panel *kyo_stn_find_panel(struct device *dev)
{
	struct device_node *node = of_graph_get_remote_node(dev->of_node, 1, -1);
	struct drm_panel *found;
	struct kyo_panel *panel;

	if (!node)
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "port@1 must lead to an enabled panel\n"));

	/* panel-kyocera keeps the panel allocated for as long as this device is bound. */
	found = of_drm_find_panel(node);
	of_node_put(node);
	if (IS_ERR(found))
		return ERR_PTR(dev_err_probe(dev, PTR_ERR(found), "waiting for panel-kyocera\n"));

	panel = kyo_panel_from(found);
	if (!panel)
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "port@1 leads to %s, which panel-kyocera does not drive\n",
					     dev_name(found->dev)));

	return panel;
}

static int kyo_stn_init_parts(struct kyo_stn_device *stn)
{
	struct drm_device *drm = &stn->kms.drm;
	int ret;

	kyo_client_init(&stn->client, &stn->config, &stn->pump, drm);

	ret = kyo_picture_init(&stn->picture, drm, &stn->config);
	if (ret)
		return ret;

	kyo_pump_init(&stn->pump, &stn->picture, &stn->kms.vblank, &stn->client.port);

	return kyo_kms_init(&stn->kms, stn->config.panel, &stn->picture, &stn->pump);
}

static int kyo_stn_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct kyo_stn_device *stn;
	struct kyo_panel *panel;
	int ret;

	panel = kyo_stn_find_panel(dev);
	if (IS_ERR(panel))
		return PTR_ERR(panel);

	stn = devm_drm_dev_alloc(dev, &kyo_stn_drm_driver, struct kyo_stn_device, kms.drm);
	if (IS_ERR(stn))
		return PTR_ERR(stn);

	platform_set_drvdata(pdev, stn);

	stn->bridge = kyo_bridge_create(dev, &stn->client);
	if (IS_ERR(stn->bridge))
		return PTR_ERR(stn->bridge);

	ret = kyo_stn_configure(&stn->config, dev, panel);
	if (ret)
		return ret;

	/* Imported buffers are mapped for this device. It does no DMA, so any address will do. */
	dma_set_max_seg_size(dev, UINT_MAX);
	ret = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	if (ret)
		return ret;

	ret = kyo_stn_init_parts(stn);
	if (ret)
		return ret;

	ret = kyo_stn_link_panel(dev, panel->base.dev);
	if (ret)
		return ret;

	ret = drm_dev_register(&stn->kms.drm, 0);
	if (ret)
		return ret;

	kyo_fbdev_start(&stn->kms.drm, &stn->fbdev);
	drm_bridge_add(stn->bridge);

	return 0;
}

static void kyo_stn_remove(struct platform_device *pdev)
{
	struct kyo_stn_device *stn = platform_get_drvdata(pdev);

	drm_bridge_remove(stn->bridge);
	kyo_client_fini(&stn->client);
	drm_dev_unplug(&stn->kms.drm);
	drm_atomic_helper_shutdown(&stn->kms.drm);
}

static const struct of_device_id kyo_stn_of_match[] = {
	{ .compatible = "kyo,stn-dpi" },
	{ }
};
MODULE_DEVICE_TABLE(of, kyo_stn_of_match);

static struct platform_driver kyo_stn_driver = {
	.probe = kyo_stn_probe,
	.KYO_REMOVE = kyo_stn_remove,
	.driver = {
		.name = "kyocera-stn-dpi",
		.of_match_table = kyo_stn_of_match,
		.dev_groups = kyo_look_groups,
		/* After an unbind, the SoC's driver could not attach to the new bridge. */
		.suppress_bind_attrs = true,
	},
};
module_platform_driver(kyo_stn_driver);

MODULE_DESCRIPTION("STN controller in software, on an RGB port");
MODULE_LICENSE("GPL");
MODULE_SOFTDEP("pre: panel-kyocera");
