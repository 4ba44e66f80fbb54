// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks the GPIOs, PWMs, supplies, backlight and sensor that a panel refers to. A provider that
 * is missing or disabled makes the probe wait for ever, and the kernel says little about that.
 */

#include <stdlib.h>
#include <strings.h>

#include "rules.h"

#define PWM_INVERTED	1

bool display_owns(const struct display *d, const struct node *node)
{
	const struct link *link;

	if (node == d->panel || node == d->stn)
		return true;

	for_each_link(link, d->links) {
		if (link->provider != node || link->kind == LINK_GPIO ||
		    link->kind == LINK_PIN_GROUP)
			continue;
		if (link->user == d->panel)
			return true;
		if (link->kind == LINK_PWM && link->user == node_link(d->panel, "backlight"))
			return true;
	}

	return false;
}

/* No property marks a regulator, so this goes by what the node and its properties are called. */
static bool is_regulator(const struct node *node)
{
	const void *fdt = node->tree->fdt;
	const char *name;
	int offset;

	fdt_for_each_property_offset(offset, fdt, node->offset)
		if (fdt_getprop_by_offset(fdt, offset, &name, NULL) && begins(name, "regulator-"))
			return true;

	return strstr(node->path, "regulator") ||
	       strstr(node_text(node, "compatible") ?: "", "regulator");
}

/* Returns the number of a GPIO controller's lines, or 0 if its node does not tell. */
static u32 lines_of(const struct node *chip)
{
	u32 lines = 0;
	int i;

	for (i = 0; i + 4 <= node_count(chip, "gpio-ranges"); i += 4) {
		u32 length = node_cell(chip, "gpio-ranges", i + 3, 0);

		/* A range without a length stands for a named group, whose size is not known. */
		if (!length)
			return node_cell(chip, "ngpios", 0, 0);
		lines = max_t(u32, lines, node_cell(chip, "gpio-ranges", i + 1, 0) + length);
	}

	return node_cell(chip, "ngpios", 0, lines);
}

static void check_line(const struct link *link)
{
	const struct node *chip = link->provider;
	const char *reserved = "gpio-reserved-ranges";
	u32 line = link->cells[0], lines = lines_of(chip);
	int i;

	/* With more cells, the first one is a bank and not a line. */
	if (link->count > 2)
		return;

	if (lines && line >= lines)
		found_fault(link->user, "%s is line %u of %s, allowed: 0 to %u", link->property,
			    line, chip->path, lines - 1);
	for (i = 0; i + 2 <= node_count(chip, reserved); i += 2)
		if (line - node_cell(chip, reserved, i, 0) < node_cell(chip, reserved, i + 1, 0))
			found_fault(link->user, "%s is line %u of %s, which is in its %s",
				    link->property, line, chip->path, reserved);
}

/* Returns true if the link leads to an enabled provider of its kind. */
static bool check_link(const struct link *link)
{
	if (link->flaw) {
		found_fault(link->user, "%s %s", link->property, link->flaw);
		return false;
	}
	if (!link->provider->enabled) {
		found_fault(link->user, "%s refers to %s, which is disabled: give it and its parents status = \"okay\"",
			    link->property, link->provider->path);
		return false;
	}
	if (link->kind == LINK_SUPPLY && !is_regulator(link->provider)) {
		found_fault(link->user, "%s refers to %s, which is no regulator", link->property,
			    link->provider->path);
		return false;
	}
	if (link->kind == LINK_GPIO)
		check_line(link);

	return true;
}

/* Checks the links of the panel, then those of its providers, and so on. */
static void check_needs(const struct display *d)
{
	const struct node *nodes = d->panel->tree->nodes, *node;
	const struct node **queue;
	const struct link *link;
	int count = 0, done;
	bool *queued;

	for_each_node(node, d->panel->tree)
		count++;
	queue = need(calloc(count + 1, sizeof(*queue)));
	queued = need(calloc(count, sizeof(*queued)));

	count = 0;
	queue[count++] = d->panel;
	queued[d->panel - nodes] = true;
	if (d->stn)
		queue[count++] = d->stn;

	for (done = 0; done < count; done++) {
		for_each_link(link, d->links) {
			if (link->user != queue[done] || !check_link(link))
				continue;
			if (link->kind == LINK_PIN_GROUP || queued[link->provider - nodes])
				continue;
			queued[link->provider - nodes] = true;
			queue[count++] = link->provider;
		}
	}
}

static u32 pwm_period(const struct link *link)
{
	return link->cells[link->count > 1];
}

/* All channels of these PWMs run from one counter. */
static bool shares_period(const struct link *a, const struct link *b)
{
	if (a->kind != LINK_PWM || b->kind != LINK_PWM || a->provider != b->provider)
		return false;

	return node_is(a->provider, "ti,am3352-ehrpwm") || node_is(a->provider, "st,stm32-pwm");
}

/* Reports it if @other takes what @ours needs. */
static void check_pair(const struct link *ours, const struct link *other)
{
	if (!link_same(ours, other)) {
		if (shares_period(ours, other) && pwm_period(ours) != pwm_period(other))
			found_fault(ours->user, "the period in pwms is %u ns, and in %s %u ns, but the channels of %s share one period",
				    pwm_period(ours), link_name(other), pwm_period(other),
				    ours->provider->path);
		return;
	}

	if (ours->kind == LINK_GPIO)
		found_fault(ours->user, "%s is line %u of %s, and so is %s: choose another GPIO",
			    ours->property, ours->cells[ours->count > 2], ours->provider->path,
			    link_name(other));
	else if (ours->kind == LINK_PWM)
		found_fault(ours->user, "pwms is the same channel of %s as %s: choose another channel",
			    ours->provider->path, link_name(other));
	else if (ours->kind == LINK_BACKLIGHT)
		found_warning(ours->user, "backlight is also %s, which may light the tube out of order",
			      link_name(other));
}

static void check_sharing(const struct display *d)
{
	const struct link *ours, *other;

	for_each_link(ours, d->links) {
		bool before = true;

		if (!ours->provider || !display_owns(d, ours->user))
			continue;

		/* Two links of the panel's own are compared only once. */
		for_each_link(other, d->links) {
			if (other == ours)
				before = false;
			else if (other->provider == ours->provider &&
				 !(before && display_owns(d, other->user)))
				check_pair(ours, other);
		}
	}
}

/* Returns true if a driver registers a zone of this name by itself, without a node for the zone. */
static bool is_drivers_zone(const struct tree *tree, const char *name)
{
	const struct node *node;

	for_each_node(node, tree)
		if (node->enabled && ends(node_text(node, "compatible") ?: "", "-tempmon"))
			return !strcasecmp(name, "imx_thermal_zone");

	return false;
}

static void check_zone(const struct node *panel)
{
	const char *name = node_text(panel, "kyo,thermal-zone") ?: "";
	const struct node *zone, *sensor;
	struct words names = { };

	if (is_drivers_zone(panel->tree, name))
		return;

	for_each_node(zone, panel->tree) {
		if (!zone->enabled || !zone->parent || strcmp(zone->parent->path, "/thermal-zones"))
			continue;

		words_add(&names, zone->name);
		if (strcasecmp(zone->name, name))
			continue;

		sensor = node_link(zone, "thermal-sensors");
		if (!sensor || !sensor->enabled)
			found_fault(panel, "kyo,thermal-zone is \"%s\", whose thermal-sensors is missing or disabled",
				    name);
		return;
	}

	found_fault(panel, "kyo,thermal-zone is \"%s\", which does not exist; /thermal-zones has: %s",
		    name, names.count ? words_join(&names, ", ") : "none");
}

static void check_contrast(const struct display *d)
{
	const struct link *pwm = link_find(d->links, d->panel, "pwms");
	const struct kyo_contrast_settings *c = &d->settings->contrast;

	if (c->sensor == KYO_SENSOR_ZONE)
		check_zone(d->panel);
	if (!pwm || !pwm->provider)
		return;

	if (d->pads && !node_count(pwm->provider, "pinctrl-0"))
		found_warning(d->panel, "pwms is of %s, which has no pin state: make sure that its pad is muxed",
			      pwm->provider->path);
	if (pwm->count > 2 && pwm->cells[2] & PWM_INVERTED)
		found_warning(d->panel, "pwms is inverted: the contrast voltage is at full scale while it should be off, unless the filter inverts too");
}

/* DISP keeps DC off the liquid crystal, so it must be low at reset and fall in an emergency. */
static void check_disp(const struct display *d)
{
	const struct link *disp = link_find(d->links, d->panel, "enable-gpios");
	const struct node *bus;

	if (!disp || !disp->provider)
		return;

	if (link_is_active_low(disp))
		found_warning(d->panel, "enable-gpios is active low: DISP is high while the panel should be off, unless the board inverts it");

	for (bus = disp->provider->parent; bus; bus = bus->parent)
		if (begins(bus->name, "i2c") || begins(bus->name, "spi"))
			found_warning(d->panel, "enable-gpios is on the expander %s, so DISP stays high after a panic or a reset: use a pin of the SoC",
				      disp->provider->path);
}

void rules_providers(const struct display *d)
{
	check_needs(d);
	check_sharing(d);
	if (d->settings->desc->stn)
		check_disp(d);
	if (kyo_has_contrast(d->settings->desc))
		check_contrast(d);
}
