// SPDX-License-Identifier: GPL-2.0-only
/* A summary for people: the state, the limits in force and VCONT. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "core/timing.h"
#include "debugfs.h"

static void kyo_show_config(struct seq_file *s, const struct kyo_panel *panel,
			    const struct kyo_config *c)
{
	enum kyo_step step;

	seq_printf(s, "VDD: %d uV (%u to %u)\n", c->vdd_uv, panel->supply->uv.min,
		   panel->supply->uv.max);
	for (step = KYO_VDD; step < KYO_NUM_STEPS; step++)
		if (kyo_step_exists(panel->desc, step))
			seq_printf(s, "wait after %s: %u ms on, %u ms off\n",
				   kyo_step_name(step), c->waits.on_ms[step],
				   c->waits.off_ms[step]);
	if (panel->desc->stn)
		seq_printf(s, "rest after DISP: %u ms\n", c->rest_ms);
}

static void kyo_show_timing(struct seq_file *s, const struct kyo_panel *panel)
{
	char allowed[KYO_ALLOWED_LEN];
	struct kyo_rules rules;
	unsigned int i;

	kyo_timing_check(panel->desc, panel->supply, &panel->timing, &rules);
	for (i = 0; i < rules.count; i++) {
		const struct kyo_rule *rule = &rules.rule[i];

		seq_printf(s, "%s: %llu %s (%s)\n", rule->name, rule->value, rule->unit,
			   kyo_rule_allowed(rule, allowed));
	}
}

static int kyo_summary_show(struct seq_file *s, void *unused)
{
	struct kyo_device *k = s->private;

	seq_printf(s, "panel: %s\n", k->panel.desc->part);
	kyo_power_show(&k->power, s);
	kyo_supervisor_show(&k->supervisor, s);
	kyo_board_show(&k->board, s);
	kyo_show_config(s, &k->panel, &k->config);
	if (kyo_has_contrast(k->panel.desc))
		kyo_contrast_show(&k->contrast, s);
	kyo_show_timing(s, &k->panel);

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
