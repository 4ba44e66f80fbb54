// SPDX-License-Identifier: GPL-2.0-only
/* A summary for people: the state, the limits in force and VCONT. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "debugfs.h"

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
