// SPDX-License-Identifier: GPL-2.0-only
/* The panel's files: its health and contrast in sysfs and the lcd class, and a debugfs summary. */

#include <linux/debugfs.h>
#include <linux/lcd.h>
#include <linux/seq_file.h>
#include <linux/sysfs.h>

#include "sysfs.h"

/* One unit of the lcd class's contrast. */
#define KYO_LCD_STEP_UV	10000

static struct kyo_contrast *to_contrast(struct device *dev)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	return &k->contrast;
}

static ssize_t vcont_microvolt_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", kyo_contrast_uv(to_contrast(dev)));
}

static ssize_t kyo_store_uv(struct device *dev, const char *buf, size_t count,
			    int (*set)(struct kyo_contrast *c, int uv))
{
	struct kyo_signed_range range = kyo_contrast_range(to_contrast(dev));
	int ret, uv;

	ret = kstrtoint(buf, 10, &uv);
	if (ret) {
		dev_err_ratelimited(dev, "VCONT of \"%*pE\" refused, allowed: whole microvolts, %d to %d\n",
				    (int)min_t(size_t, strcspn(buf, "\n"), 20), buf,
				    range.min, range.max);
		return ret;
	}

	ret = set(to_contrast(dev), uv);
	if (ret)
		return ret;

	return count;
}

static ssize_t vcont_microvolt_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	return kyo_store_uv(dev, buf, count, kyo_contrast_set);
}
static DEVICE_ATTR_RW(vcont_microvolt);

static ssize_t vcont_min_microvolt_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	return sysfs_emit(buf, "%d\n", kyo_contrast_range(to_contrast(dev)).min);
}
static DEVICE_ATTR_RO(vcont_min_microvolt);

static ssize_t vcont_max_microvolt_show(struct device *dev, struct device_attribute *attr,
					char *buf)
{
	return sysfs_emit(buf, "%d\n", kyo_contrast_range(to_contrast(dev)).max);
}
static DEVICE_ATTR_RO(vcont_max_microvolt);

static ssize_t vcont_nominal_microvolt_show(struct device *dev, struct device_attribute *attr,
					    char *buf)
{
	return sysfs_emit(buf, "%d\n", kyo_contrast_nominal(to_contrast(dev)));
}

static ssize_t vcont_nominal_microvolt_store(struct device *dev, struct device_attribute *attr,
					     const char *buf, size_t count)
{
	return kyo_store_uv(dev, buf, count, kyo_contrast_set_nominal);
}
static DEVICE_ATTR_RW(vcont_nominal_microvolt);

static ssize_t vdd_microvolt_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", k->panel.settings.vdd_uv);
}
static DEVICE_ATTR_RO(vdd_microvolt);

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", kyo_health_state(&k->health));
}
static DEVICE_ATTR_RO(state);

static ssize_t faults_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", atomic_read(&k->health.faults));
}
static DEVICE_ATTR_RO(faults);

static ssize_t backlight_seconds_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct kyo_device *k = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%llu\n", kyo_health_backlight_seconds(&k->health));
}
static DEVICE_ATTR_RO(backlight_seconds);

static struct attribute *kyo_panel_attrs[] = {
	&dev_attr_state.attr,
	&dev_attr_faults.attr,
	&dev_attr_backlight_seconds.attr,
	&dev_attr_vdd_microvolt.attr,
	NULL
};

static struct attribute *kyo_contrast_attrs[] = {
	&dev_attr_vcont_microvolt.attr,
	&dev_attr_vcont_min_microvolt.attr,
	&dev_attr_vcont_max_microvolt.attr,
	&dev_attr_vcont_nominal_microvolt.attr,
	NULL
};

static umode_t kyo_contrast_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct kyo_device *k = dev_get_drvdata(kobj_to_dev(kobj));

	return kyo_has_contrast(k->panel.desc) ? attr->mode : 0;
}

static const struct attribute_group kyo_panel_group = {
	.attrs = kyo_panel_attrs,
};

static const struct attribute_group kyo_contrast_group = {
	.attrs = kyo_contrast_attrs,
	.is_visible = kyo_contrast_visible,
};

const struct attribute_group *kyo_sysfs_groups[] = { &kyo_panel_group, &kyo_contrast_group, NULL };

static int kyo_lcd_get_contrast(struct lcd_device *lcd)
{
	struct kyo_contrast *c = lcd_get_data(lcd);

	return DIV_ROUND_CLOSEST(kyo_contrast_uv(c) - kyo_contrast_range(c).min, KYO_LCD_STEP_UV);
}

static int kyo_lcd_set_contrast(struct lcd_device *lcd, int contrast)
{
	struct kyo_contrast *c = lcd_get_data(lcd);
	s64 uv = kyo_contrast_range(c).min + (s64)contrast * KYO_LCD_STEP_UV;

	return kyo_contrast_set(c, clamp_t(s64, uv, INT_MIN, INT_MAX));
}

static const struct lcd_ops kyo_lcd_ops = {
	.get_contrast = kyo_lcd_get_contrast,
	.set_contrast = kyo_lcd_set_contrast,
};

int kyo_lcd_register(struct device *dev, struct kyo_contrast *contrast)
{
	struct kyo_signed_range range = kyo_contrast_range(contrast);
	struct lcd_device *lcd;

	if (!IS_REACHABLE(CONFIG_LCD_CLASS_DEVICE) || range.min == range.max)
		return 0;

	/* Older kernels take a pointer that is not const, though they write nothing. */
	lcd = devm_lcd_device_register(dev, dev_name(dev), dev, contrast, (void *)&kyo_lcd_ops);
	if (IS_ERR(lcd))
		return dev_err_probe(dev, PTR_ERR(lcd), "cannot join the lcd class\n");

	lcd->props.max_contrast = (range.max - range.min) / KYO_LCD_STEP_UV;

	return 0;
}

static int kyo_summary_show(struct seq_file *s, void *unused)
{
	struct kyo_device *k = s->private;

	kyo_settings_show(&k->panel.settings, s);
	kyo_power_show(&k->power, s);
	kyo_supervisor_show(&k->supervisor, s);
	kyo_board_show(&k->board, s);
	if (kyo_has_contrast(k->panel.desc))
		kyo_contrast_show(&k->contrast, s);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(kyo_summary);

static void kyo_debugfs_remove(void *dir)
{
	debugfs_remove_recursive(dir);
}

int kyo_debugfs_register(struct device *dev, struct kyo_device *k)
{
	struct dentry *dir;
	char name[64];

	snprintf(name, sizeof(name), "kyocera-%s", dev_name(dev));
	dir = debugfs_create_dir(name, NULL);
	debugfs_create_file("summary", 0444, dir, k, &kyo_summary_fops);

	return devm_add_action_or_reset(dev, kyo_debugfs_remove, dir);
}
