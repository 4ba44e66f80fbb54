// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks the pin states. The kernel gives a pad to the first state that asks for it, and fails
 * the second. On most SoCs it lets a GPIO and a state share a pad in silence, and one of the two
 * then has no effect.
 */

#include "rules.h"

static const char *state_name(const struct pad *pad)
{
	return text("the \"%s\" pin state of %s", pad->active ? "active" : "default",
		    pad->user->path);
}

/* Returns the first entry of @user's states for the same pad as @pad, or NULL. */
static const struct pad *pad_of(const struct display *d, const struct node *user,
				const struct pad *pad)
{
	const struct pad *found;

	for_each_pad(found, d->pads)
		if (found->user == user && pad_same(found, pad))
			return found;

	return NULL;
}

/* Reports the pads that both @ours and @other have in their states, in one finding. */
static void check_two_users(const struct display *d, const struct node *ours,
			    const struct node *other)
{
	struct words names = { };
	const struct pad *pad;

	for_each_pad(pad, d->pads)
		if (pad->user == ours && pad_of(d, ours, pad) == pad && pad_of(d, other, pad))
			words_add(&names, pad->name);

	if (names.count)
		found_fault(ours, "its pin states and those of %s both claim %s: delete the other node's pinctrl-0, or disable that node",
			    other->path, words_join(&names, ", "));
}

static bool is_low_hog(const struct link *gpio)
{
	bool inverted = link_is_active_low(gpio);

	return node_get(gpio->user, "gpio-hog", NULL) &&
	       node_get(gpio->user, inverted ? "output-high" : "output-low", NULL);
}

/* Checks a GPIO of the panel's own against a state, of any device, that has its pad. */
static void check_own_gpio(const struct link *gpio, const struct pad *pad)
{
	if (pad->use == PAD_PERIPHERAL || (pad->use == PAD_UNKNOWN && pad->active))
		found_fault(gpio->user, "%s is on %s, which %s gives to a peripheral: choose another GPIO",
			    gpio->property, pad->name, state_name(pad));
	else if (pad->exclusive)
		found_fault(gpio->user, "%s is on %s, which %s claims too, and this SoC allows only one of the two",
			    gpio->property, pad->name, state_name(pad));
}

/* Checks another device's GPIO against a state of the panel's own that has its pad. */
static void check_other_gpio(const struct link *gpio, const struct pad *pad)
{
	/* Such a hog is how a board holds a pad low in the "default" state. */
	if (is_low_hog(gpio) && !pad->exclusive)
		return;

	if (pad->use == PAD_PERIPHERAL || pad->exclusive || pad->active)
		found_fault(pad->user, "its pin states need %s, which is also %s", pad->name,
			    link_name(gpio));
}

static void check_gpios(const struct display *d)
{
	const struct link *gpio;
	const struct pad *pad;

	for_each_link(gpio, d->links) {
		for_each_pad(pad, d->pads) {
			if (!pad_has_gpio(pad, gpio))
				continue;
			if (!display_owns(d, gpio->user)) {
				if (display_owns(d, pad->user))
					check_other_gpio(gpio, pad);
			} else if (!begins(gpio->property, "interrupts")) {
				check_own_gpio(gpio, pad);
			}
		}
	}
}

/* Returns the entry of the panel's "default" state for a pad of its "active" state, or NULL. */
static const struct pad *parked_pad(const struct display *d, const struct pad *active)
{
	const struct pad *pad;

	for_each_pad(pad, d->pads)
		if (pad->user == d->panel && !pad->active && pad_same(pad, active))
			return pad;

	return NULL;
}

/* A pad keeps its function when the state that set it is left, until another state sets it. */
static void check_parking(const struct display *d)
{
	struct words running = { }, high = { };
	const struct pad *pad, *parked;

	for_each_pad(pad, d->pads) {
		if (pad->user != d->panel || !pad->active || pad->use == PAD_GPIO)
			continue;

		parked = parked_pad(d, pad);
		if (!parked || parked->use == PAD_PERIPHERAL)
			words_add(&running, pad->name);
		else if (parked->high)
			words_add(&high, pad->name);
	}

	if (running.count)
		found_fault(d->panel, "the \"default\" pin state leaves the display controller on %s, so signals would reach the panel without VDD: make each a GPIO there, held low",
			    words_join(&running, ", "));
	if (high.count)
		found_fault(d->panel, "the \"default\" pin state holds %s high, which feeds the panel without VDD: hold each low",
			    words_join(&high, ", "));
}

/* Swapped states would start the signals at the probe, and stop them when the panel goes on. */
static void check_swapped(const struct display *d)
{
	bool sends[2] = { }, has_active = false;
	const struct pad *pad;

	for_each_pad(pad, d->pads) {
		if (pad->user != d->panel)
			continue;
		has_active |= pad->active;
		sends[pad->active] |= pad->use != PAD_GPIO;
	}

	if (has_active && !sends[true])
		found_fault(d->panel, "the \"active\" pin state gives no pad to the display controller%s",
			    sends[false] ? ", and \"default\" does: swap the two" : "");
}

static void check_gate(const struct display *d)
{
	const struct node *panel = d->panel;
	bool states = fdt_stringlist_search(panel->tree->fdt, panel->offset, "pinctrl-names",
					    "active") >= 0;

	check_swapped(d);
	if (link_find(d->links, panel, "kyo,bus-enable-gpios") ||
	    link_find(d->links, panel, "kyo,bus-enable-gpio"))
		return;

	check_parking(d);
	if (!states && d->settings->desc->tft)
		found_warning(panel, "no kyo,bus-enable-gpios and no \"active\" pin state: the signals may start before VDD");
}

void rules_pads(const struct display *d)
{
	const struct node *ours, *other;

	for_each_node(ours, d->panel->tree) {
		if (!node_get(ours, "pinctrl-names", NULL) || !display_owns(d, ours))
			continue;

		/* Two nodes of the panel's own are compared only once. */
		for_each_node(other, d->panel->tree)
			if (node_get(other, "pinctrl-names", NULL) &&
			    (other > ours || !display_owns(d, other)))
				check_two_users(d, ours, other);
	}

	check_gpios(d);
	check_gate(d);
}
