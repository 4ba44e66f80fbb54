// SPDX-License-Identifier: GPL-2.0-only
/*
 * Two overlays that set the same property leave no trace of the first in the finished tree. So
 * this file compares the trees before and after each step of the rehearsal.
 */

#include "rivals.h"
#include "wiring.h"

/* The properties that make a node what it is, and that connect it to pins or to a panel. */
static const char * const exclusive[] = { "compatible", "pinctrl-0", "remote-endpoint" };

/* Returns the node that has @node's path in the tree after the step @step, or NULL. */
static const struct node *node_at(const struct boot *boot, int step, const struct node *node)
{
	const struct node *found;

	for_each_node(found, boot->steps[step].tree)
		if (!strcmp(found->path, node->path))
			return found;

	return NULL;
}

static bool enabled_at(const struct boot *boot, int step, const struct node *node)
{
	node = node_at(boot, step, node);

	return node && node->enabled;
}

static struct blob value_at(const struct boot *boot, int step, const struct node *node,
			    const char *name)
{
	int length;
	const char *value = node_get(node_at(boot, step, node), name, &length);

	return (struct blob) { (char *)value, length };
}

static bool step_sets(const struct boot *boot, int step, const struct node *node, const char *name)
{
	return !blob_same(value_at(boot, step - 1, node, name), value_at(boot, step, node, name));
}

/* Returns the user's last line that set the property in the steps @first to @last, or NULL. */
static const char *line_that_set(const struct boot *boot, int first, int last,
				 const struct node *node, const char *name)
{
	for (; last >= first; last--)
		if (step_sets(boot, last, node, name))
			return boot->steps[last].cause;

	return NULL;
}

/* Returns the user's line that gives the property a second owner, or NULL. */
static const char *rival_line(const struct boot *boot, const struct node *node, const char *name)
{
	int ours = boot->our_step;
	const char *later;

	if (!node_get(node, name, NULL) || !step_sets(boot, ours, node, name))
		return NULL;

	later = line_that_set(boot, ours + 1, boot->step_count - 1, node, name);
	if (later || !enabled_at(boot, ours - 1, node))
		return later;

	return line_that_set(boot, 1, ours - 1, node, name);
}

static bool refuse_node(const struct boot *boot, const struct node *node)
{
	int ours = boot->our_step, last = boot->step_count - 1;
	const char *line = NULL;
	unsigned int i;

	for (i = 0; !line && i < ARRAY_SIZE(exclusive); i++)
		line = rival_line(boot, node, exclusive[i]);
	if (line) {
		remark("the panel needs %s, which is used for something else: remove %s",
		       printable(node->path), line);
		return true;
	}

	if (node->enabled && !enabled_at(boot, last, node) && step_sets(boot, ours, node, "status"))
		line = line_that_set(boot, ours + 1, last, node, "status");
	if (line)
		remark("the panel needs %s, which is switched off again: remove %s",
		       printable(node->path), line);

	return line;
}

static bool same_pwm(const struct node *a, const struct node *b)
{
	return a != b && node_count(a, "pwms") && node_link(a, "pwms") == node_link(b, "pwms") &&
	       node_cell(a, "pwms", 1, 0) == node_cell(b, "pwms", 1, 0);
}

/* A PWM channel can reach several pins, so two of its users need not share a pin. */
static int refuse_pwm_users(const struct boot *boot)
{
	int last = boot->step_count - 1, count = 0;
	const struct node *panel = panel_find(boot->steps[last].tree);
	const struct node *backlight = node_link(panel, "backlight"), *node;
	const char *line;

	for_each_node(node, boot->steps[last].tree) {
		if (!node->enabled || node == panel || node == backlight)
			continue;
		if (!same_pwm(node, panel) && !same_pwm(node, backlight))
			continue;

		line = line_that_set(boot, 1, last, node, "pwms");
		remark("the panel needs channel %u of %s, which %s uses: remove %s",
		       node_cell(node, "pwms", 1, 0), printable(node_link(node, "pwms")->name),
		       printable(node->name), line ?: text("that node from %s", boot->base_name));
		count++;
	}

	return count;
}

int rivals_refuse(const struct boot *boot)
{
	const struct tree *merged = boot->steps[boot->our_step].tree;
	const struct node *panel = panel_find(merged), *node;
	int count = refuse_pwm_users(boot);

	for_each_node(node, merged)
		count += refuse_node(boot, node);

	/* The panel's node would inherit the other panel's timing, supplies and pins. */
	if (panel && value_at(boot, 0, panel, "compatible").data) {
		remark("%s has another panel as %s: boot the board's original tree",
		       boot->base_name, printable(panel->path));
		count++;
	}

	return count;
}

/* It only offers pins to the user, with two nodes for each. */
static bool is_cape_universal(const struct node *node)
{
	return ends(node->name, "_pinmux") || strstr(node->path, "/cape-universal");
}

/* Returns the node's shortest label, such as i2c1, by which users know it; or NULL. */
static const char *label_of(const struct node *node)
{
	const void *fdt = node->tree->fdt;
	const char *label, *best = NULL, *path;
	int property, length;

	fdt_for_each_property_offset(property, fdt, fdt_path_offset(fdt, "/__symbols__")) {
		path = fdt_getprop_by_offset(fdt, property, &label, &length);
		if (path && fdt_stringlist_contains(path, length, node->path) &&
		    (!best || strlen(label) < strlen(best)))
			best = label;
	}

	return best;
}

/* Names a device, with its label or its compatible, and the user's line that brought it. */
static char *device_name(const struct boot *boot, const struct node *node)
{
	const char *known_as = label_of(node) ?: node_text(node, "compatible"), *line = NULL;
	int step;

	for (step = 1; step < boot->step_count; step++)
		if (!node_at(boot, step - 1, node) || step_sets(boot, step, node, "status"))
			line = boot->steps[step].cause ?: line;

	return text("%s%s%s%s", printable(node->name),
		    known_as ? text(" (%s)", printable(known_as)) : "", line ? ", of " : "",
		    line ?: "");
}

/* A child of a bus is a device if it has a driver or an address. */
static bool is_device(const struct node *node)
{
	return node_text(node, "compatible") ||
	       (strchr(node->name, '@') && !strstr(node->path, "/port"));
}

/* Whether @node sits on @bus, directly or behind a multiplexer. */
static bool is_behind(const struct node *node, const struct node *bus)
{
	for (node = node->parent; node; node = node->parent) {
		const struct node *parent = node_link(node, "i2c-parent");

		if (!strcmp(node->path, bus->path) || (parent && !strcmp(parent->path, bus->path)))
			return true;
	}

	return false;
}

/* Whether nothing but a disabled ancestor keeps the node from working. */
static bool wants_to_work(const struct node *node)
{
	return begins(node_text(node, "status") ?: "ok", "ok");
}

void rivals_tell_losses(const struct boot *boot)
{
	int ours = boot->our_step, last = boot->step_count - 1, i;
	const struct node *node, *device;

	for_each_node(node, boot->steps[ours].tree) {
		if (wants_to_work(node) || !enabled_at(boot, ours - 1, node) ||
		    enabled_at(boot, last, node) || is_cape_universal(node))
			continue;

		printf("The set-up switches off %s.\n", device_name(boot, node));
		for_each_node(device, boot->steps[last].tree)
			if (is_device(device) && wants_to_work(device) && is_behind(device, node))
				printf("With it goes %s.\n", device_name(boot, device));
	}
	for (i = 0; i < boot->losses.count; i++)
		printf("The set-up switches off %s.\n", boot->losses.word[i]);
}
