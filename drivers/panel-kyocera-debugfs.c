// SPDX-License-Identifier: GPL-2.0-only
/* A summary for people: the state, the limits in force and VCONT. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "kyocera-timing.h"
#include "panel-kyocera.h"

static void kyo_show_power(struct seq_file *s, struct kyo_device *k)
{
	const struct kyo_power *p = &k->power;
	const struct kyo_config *c = &k->config;
	enum kyo_step step;

	seq_printf(s, "state: %s%s%s%s%s\n", kyo_step_name(p->level),
		   p->enabled ? ", enabled" : "", p->suspended ? ", suspended" : "",
		   READ_ONCE(p->tripped) ? ", VDD failed" : "",
		   p->backlight_stuck ? ", backlight stuck" : "");
	seq_printf(s, "gate:%s%s%s\n", k->board.gate ? " gpio" : "",
		   k->board.pins_active ? " pin-states" : "", kyo_gated(k) ? "" : " none");
	seq_printf(s, "VDD: %d uV (%u to %u)\n", c->vdd_uv,
		   k->panel.supply->uv.min, k->panel.supply->uv.max);

	for (step = KYO_VDD; step < KYO_NUM_STEPS; step++)
		if (kyo_step_exists(k, step))
			seq_printf(s, "wait after %s: %u ms on, %u ms off\n",
				   kyo_step_name(step), c->on_ms[step], c->off_ms[step]);
}

static void kyo_show_contrast(struct seq_file *s, struct kyo_device *k)
{
	const struct kyo_contrast *c = &k->contrast;

	seq_printf(s, "rest after DISP: %u ms\n", k->config.rest_ms);
	seq_printf(s, "VCONT: %d uV (%d to %d) from %s, %s\n", c->uv, k->vcont.min_uv,
		   k->vcont.max_uv, k->vcont.source, c->on ? "on" : "off");
	if (c->sensor || c->zone)
		seq_printf(s, "temperature: %d millidegrees C%s\n", c->millicelsius,
			   c->sensor_failed ? ", held: the sensor failed" : "");
	if (c->curve_len)
		seq_printf(s, "offset from the table: %d uV\n", c->offset_uv);
}

static void kyo_show_timing(struct seq_file *s, const struct kyo_panel *panel)
{
	char allowed[KYO_ALLOWED_LEN];
	struct kyo_rules rules;
	unsigned int i;

	kyo_timing_check(panel->desc, panel->supply, &panel->timing, &rules);
	for (i = 0; i < rules.count; i++) {
		const struct kyo_rule *rule = &rules.rule[i];

		kyo_rule_allowed(rule, allowed);
		seq_printf(s, "%s: %llu %s (%s)\n", rule->name, rule->value, rule->unit, allowed);
	}
}

static int kyo_summary_show(struct seq_file *s, void *unused)
{
	struct kyo_device *k = s->private;

	seq_printf(s, "panel: %s\n", k->panel.desc->part);
	mutex_lock(&k->lock);
	kyo_show_power(s, k);
	if (k->panel.desc->stn)
		kyo_show_contrast(s, k);
	mutex_unlock(&k->lock);
	kyo_show_timing(s, &k->panel);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(kyo_summary);

static void kyo_debugfs_remove(void *dir)
{
	debugfs_remove_recursive(dir);
}

int kyo_debugfs_register(struct kyo_device *k)
{
	struct dentry *dir;
	char name[64];

	snprintf(name, sizeof(name), "kyocera-%s", dev_name(k->dev));
	dir = debugfs_create_dir(name, NULL);
	debugfs_create_file("summary", 0444, dir, k, &kyo_summary_fops);

	return devm_add_action_or_reset(k->dev, kyo_debugfs_remove, dir);
}
