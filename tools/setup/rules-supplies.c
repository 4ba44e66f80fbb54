// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks the regulators of VDD, VCONT and VLCD. The modules' reader has judged a fixed voltage
 * already. This file judges a range of voltages, and whether the driver can switch the supply.
 *
 * VDD comes first in the power order, so a VDD that stays on keeps the order and gets only a
 * warning. VCONT or VLCD that stays on breaks the order.
 */

#include "rules.h"
#include "settings.h"

#define US_PER_MS	1000

/* Returns the enable GPIO of a regulator that has no other switch than that, or NULL. */
static const struct link *enable_gpio(const struct display *d, const struct node *regulator)
{
	const char *name = node_is(regulator, "regulator-fixed") ? "gpio" : "enable-gpio";

	return link_find(d->links, regulator, text("%ss", name)) ?:
	       link_find(d->links, regulator, name);
}

static bool is_switched_by_gpio(const struct node *regulator)
{
	return node_is(regulator, "regulator-fixed") || node_is(regulator, "regulator-gpio");
}

/* For these regulators, gpiolib ignores the GPIO's flag in favour of enable-active-high. */
static void check_polarity(const struct node *regulator, const struct link *gpio)
{
	bool high = node_get(regulator, "enable-active-high", NULL);

	if (!gpio->provider || gpio->count < 2)
		return;

	if (high && link_is_active_low(gpio))
		found_fault(regulator, "%s says GPIO_ACTIVE_LOW, but the kernel follows enable-active-high: remove the one that is wrong",
			    gpio->property);
	if (!high && !link_is_active_low(gpio))
		found_fault(regulator, "%s says GPIO_ACTIVE_HIGH, but without enable-active-high the kernel takes it as active low: add that property, or write GPIO_ACTIVE_LOW",
			    gpio->property);
}

/* Returns a consumer that can keep the regulator of @supply on, or NULL. */
static const struct link *other_consumer(const struct display *d, const struct link *supply)
{
	bool is_vdd = supply->provider == node_link(d->panel, "power-supply") &&
		      !strcmp(supply->property, "power-supply");
	const struct link *link;

	/* The panel's later steps may be fed from VDD, since they are off whenever it is. */
	for_each_link(link, d->links)
		if (link != supply && link_same(link, supply) &&
		    !(is_vdd && display_owns(d, link->user)))
			return link;

	return NULL;
}

/*
 * Returns why the driver cannot switch @supply off, or NULL if it can. A regulator without a
 * switch follows the one that feeds it.
 */
static const char *why_it_stays_on(const struct display *d, const struct link *supply)
{
	int depth;

	for (depth = 0; depth < MOST_REGULATORS; depth++) {
		const struct node *regulator = supply->provider;
		const struct link *other = other_consumer(d, supply), *gpio;

		if (node_get(regulator, "regulator-always-on", NULL))
			return text("%s is regulator-always-on", regulator->path);
		if (other)
			return text("%s is also %s", regulator->path, link_name(other));
		if (!is_switched_by_gpio(regulator))
			return NULL;

		gpio = enable_gpio(d, regulator);
		if (gpio) {
			check_polarity(regulator, gpio);
			return NULL;
		}

		supply = link_find(d->links, regulator, "vin-supply");
		if (!supply || !supply->provider)
			return text("%s has no %s", regulator->path,
				    node_is(regulator, "regulator-fixed") ? "gpio" : "enable-gpios");
	}

	return "its vin-supply leads in a circle";
}

/* Returns the link of a supply that the panel has, and whose regulator can probe. */
static const struct link *find_supply(const struct display *d, const char *property)
{
	const struct link *supply = link_find(d->links, d->panel, property);
	struct kyo_range uv;

	if (!supply || !supply->provider)
		return NULL;

	uv = regulator_range(supply->provider);
	if (uv.min > uv.max || (uv.min != uv.max && regulator_is_fixed(supply->provider))) {
		found_fault(supply->provider, "regulator-min-microvolt is %u and regulator-max-microvolt is %u, which its driver refuses",
			    uv.min, uv.max);
		return NULL;
	}

	return supply;
}

/* The driver never sets VDD's voltage, so all of the regulator's range must be legal. */
static void check_vdd_range(const struct display *d, const struct node *regulator)
{
	const struct kyo_range *legal = &d->settings->supply->uv;
	struct kyo_range uv = regulator_range(regulator);

	if (uv.max && (uv.min < legal->min || uv.max > legal->max))
		found_fault(d->panel, "power-supply may be anywhere from %u to %u uV, allowed: %u to %u; the driver does not set VDD, so narrow the range of %s",
			    uv.min, uv.max, legal->min, legal->max, regulator->path);
}

static void check_vdd_delay(const struct display *d, const struct node *regulator)
{
	u32 delay_us = node_cell(regulator, "startup-delay-us", 0, 0);
	u32 most_us = (KYO_TFT_T2_MS - d->settings->waits.on_ms[KYO_VDD]) * US_PER_MS;
	const struct kyo_desc *desc = d->settings->desc;

	if (desc->tft && !desc->generic && delay_us > most_us)
		found_fault(regulator, "startup-delay-us is %u, allowed: at most %u, because with kyo,vdd-on-delay-ms the signals must follow VDD within %d ms",
			    delay_us, most_us, KYO_TFT_T2_MS);
}

static void check_vdd(const struct display *d)
{
	const struct link *supply = find_supply(d, "power-supply");
	const struct kyo_desc *desc = d->settings->desc;
	const char *why;

	if (!supply)
		return;

	check_vdd_range(d, supply->provider);
	check_vdd_delay(d, supply->provider);

	why = why_it_stays_on(d, supply);
	if (why && desc->stn && kyo_step_drive(desc) == KYO_VDD)
		found_fault(d->panel, "power-supply does not switch off, since %s. VDD alone drives this panel's glass, which gets DC while it is blanked: give it a switch of its own",
			    why);
	else if (why)
		found_warning(d->panel, "power-supply does not switch off, since %s. The panel keeps VDD while it is blanked: give it a switch of its own",
			      why);
}

/* Checks the supply of a step that comes after the signals. */
static void check_bias(const struct display *d, const char *property, const char *step)
{
	const struct node *vdd = node_link(d->panel, "power-supply");
	const struct link *supply = find_supply(d, property);
	const char *why;

	if (!supply)
		return;

	why = why_it_stays_on(d, supply);
	if (why) {
		found_fault(d->panel, "%s does not switch by itself, since %s. %s cannot keep the power order: give it a switch of its own",
			    property, why, step);
		return;
	}
	if (!node_get(supply->provider, "regulator-boot-on", NULL))
		return;

	if (node_get(vdd, "regulator-boot-on", NULL) || node_get(vdd, "regulator-always-on", NULL))
		found_warning(supply->provider, "regulator-boot-on switches %s on at boot, which is safe only if the boot loader has lit the panel",
			      step);
	else
		found_fault(supply->provider, "regulator-boot-on switches %s on at boot, while VDD is off: remove it",
			    step);
}

/* The driver sets an adjustable source before it enables it, so one legal step is enough. */
static void check_source_range(const struct display *d)
{
	const struct kyo_contrast_settings *c = &d->settings->contrast;
	const char *property = kyo_source_property(c->source);
	const struct node *regulator = node_link(d->panel, property);
	struct kyo_range uv = regulator_range(regulator);
	u32 least = max_t(u32, uv.min, c->source_uv.min);
	u32 most = min_t(u32, uv.max, c->source_uv.max);
	bool listed = node_is(regulator, "regulator-gpio");
	bool reaches = !listed && least <= most;
	int i;

	if (uv.min >= uv.max)
		return;

	for (i = 0; listed && i < node_count(regulator, "states"); i += 2) {
		u32 step = node_cell(regulator, "states", i, 0);

		reaches |= step >= least && step <= most;
	}
	if (!reaches)
		found_fault(d->panel, "%s makes %u to %u uV, and has no step from %d to %d uV",
			    property, uv.min, uv.max, c->source_uv.min, c->source_uv.max);
}

void rules_supplies(const struct display *d)
{
	enum kyo_source_kind source = d->settings->contrast.source;

	check_vdd(d);
	if (source == KYO_SOURCE_REGULATOR || source == KYO_SOURCE_VLCD)
		check_source_range(d);
	if (source == KYO_SOURCE_REGULATOR)
		check_bias(d, "vcont-supply", "VCONT");
	if (kyo_step_exists(d->settings->desc, KYO_VLCD))
		check_bias(d, "vlcd-supply", "VLCD");
}
