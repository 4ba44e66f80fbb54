// SPDX-License-Identifier: GPL-2.0-only
/* The contrast as user space sees it: sysfs files and the lcd class. */

#include <linux/lcd.h>
#include <linux/sysfs.h>

#include "panel-kyocera.h"

/* One unit of the lcd class's contrast. */
#define KYO_LCD_STEP_UV	10000

static ssize_t vcont_microvolt_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", READ_ONCE(k->contrast.uv));
}

static ssize_t vcont_microvolt_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct kyo_device *k = dev_get_drvdata(dev);
	int ret, uv;

	ret = kstrtoint(buf, 10, &uv);
	if (ret) {
		dev_err_ratelimited(dev, "VCONT of \"%*pE\" refused, allowed: whole microvolts, %d to %d\n",
				    (int)min_t(size_t, strcspn(buf, "\n"), 20), buf,
				    k->vcont.min_uv, k->vcont.max_uv);
		return ret;
	}

	return kyo_contrast_set(k, uv) ?: count;
}
static DEVICE_ATTR_RW(vcont_microvolt);

static ssize_t vcont_min_microvolt_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", k->vcont.min_uv);
}
static DEVICE_ATTR_RO(vcont_min_microvolt);

static ssize_t vcont_max_microvolt_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", k->vcont.max_uv);
}
static DEVICE_ATTR_RO(vcont_max_microvolt);

static ssize_t vcont_nominal_microvolt_show(struct device *dev, struct device_attribute *attr,
					    char *buf)
{
	return sysfs_emit(buf, "%d\n", kyo_contrast_nominal(dev_get_drvdata(dev)));
}
static DEVICE_ATTR_RO(vcont_nominal_microvolt);

static ssize_t vdd_microvolt_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", k->config.vdd_uv);
}
static DEVICE_ATTR_RO(vdd_microvolt);

static struct attribute *kyo_sysfs_attrs[] = {
	&dev_attr_vdd_microvolt.attr,
	&dev_attr_vcont_microvolt.attr,
	&dev_attr_vcont_min_microvolt.attr,
	&dev_attr_vcont_max_microvolt.attr,
	&dev_attr_vcont_nominal_microvolt.attr,
	NULL
};

static umode_t kyo_sysfs_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct kyo_device *k = dev_get_drvdata(kobj_to_dev(kobj));

	return k->panel.desc->stn || attr == &dev_attr_vdd_microvolt.attr ? attr->mode : 0;
}

static const struct attribute_group kyo_sysfs_group = {
	.attrs = kyo_sysfs_attrs,
	.is_visible = kyo_sysfs_visible,
};

const struct attribute_group *kyo_sysfs_groups[] = { &kyo_sysfs_group, NULL };

static int kyo_lcd_get_contrast(struct lcd_device *lcd)
{
	struct kyo_device *k = lcd_get_data(lcd);

	return DIV_ROUND_CLOSEST(READ_ONCE(k->contrast.uv) - k->vcont.min_uv, KYO_LCD_STEP_UV);
}

static int kyo_lcd_set_contrast(struct lcd_device *lcd, int contrast)
{
	struct kyo_device *k = lcd_get_data(lcd);
	s64 uv = k->vcont.min_uv + (s64)contrast * KYO_LCD_STEP_UV;

	return kyo_contrast_set(k, clamp_t(s64, uv, 0, INT_MAX));
}

static const struct lcd_ops kyo_lcd_ops = {
	.get_contrast = kyo_lcd_get_contrast,
	.set_contrast = kyo_lcd_set_contrast,
};

int kyo_lcd_register(struct kyo_device *k)
{
	struct lcd_device *lcd;

	if (!IS_REACHABLE(CONFIG_LCD_CLASS_DEVICE) || k->vcont.min_uv == k->vcont.max_uv)
		return 0;

	/* Older kernels take a plain pointer, though they write nothing. */
	lcd = devm_lcd_device_register(k->dev, dev_name(k->dev), k->dev, k, (void *)&kyo_lcd_ops);
	if (IS_ERR(lcd))
		return dev_err_probe(k->dev, PTR_ERR(lcd), "cannot join the lcd class\n");

	lcd->props.max_contrast = (k->vcont.max_uv - k->vcont.min_uv) / KYO_LCD_STEP_UV;

	return 0;
}
