// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each signal can use only some pins, so the choice is a bipartite matching. It starts from the
 * present wiring, and moves a signal only if its pin is taken or another signal needs that pin.
 * Augmenting paths make the matching as large as possible, so the count of missing pins is exact.
 *
 * The result is a list of ordinary pin parameters. Later runs therefore keep the wiring, whatever
 * happens to the system's other devices.
 */

#include "choice.h"
#include "free.h"
#include "parameters.h"
#include "places.h"
#include "wiring.h"

#define PINS_FREE	"pins=free"

struct matching {
	struct places places;
	u64 taken;			/* by other devices, or by signals that may not move */
	struct place *holder[MOST_PINS];
};

static void hold(struct matching *m, struct place *place, int pin)
{
	m->holder[pin] = place;
	place->pin = pin;
}

static int first_vacant(const struct matching *m, u64 pins)
{
	int pin;

	for_each_pin(pin, pins)
		if (!m->holder[pin])
			return pin;

	return NO_PIN;
}

/* Finds @place a pin outside *@tried, if necessary by moving the signal that holds one. */
static bool find_pin(struct matching *m, struct place *place, u64 *tried)
{
	const struct header *header = m->places.header;
	u64 pins = place->allowed & ~m->taken & ~*tried;
	int pin = first_vacant(m, pins & ~header->high & ~header->console);

	if (pin == NO_PIN)
		pin = first_vacant(m, pins);
	if (pin != NO_PIN) {
		hold(m, place, pin);
		return true;
	}

	*tried |= pins;
	for_each_pin(pin, pins) {
		if (find_pin(m, m->holder[pin], tried)) {
			hold(m, place, pin);
			return true;
		}
	}

	return false;
}

/* Returns the number of signals that are left without a pin. */
static int match(struct matching *m, const struct words *given)
{
	bool placed[MOST_PLACES] = { };
	struct place *all = m->places.place;
	int missing = 0, i;

	for (i = 0; i < m->places.count; i++) {
		placed[i] = all[i].kind == PLACE_INPUT || settings_last(given, all[i].parameter);
		if (placed[i])
			m->taken |= pin_bit(all[i].pin);
	}

	for (i = 0; i < m->places.count; i++) {
		if (placed[i] || m->holder[all[i].pin])
			continue;
		placed[i] = pin_bit(all[i].pin) & all[i].allowed & ~m->taken;
		if (placed[i])
			hold(m, &all[i], all[i].pin);
	}

	for (i = 0; i < m->places.count; i++)
		if (!placed[i] && !find_pin(m, &all[i], &(u64) { 0 }))
			missing++;

	return missing;
}

/* Adds to m->taken those of @wanted that @claims hold, and describes them in @users. */
static void take(struct matching *m, const struct wiring *w, const struct claim *claims,
		 u64 wanted, struct words *users)
{
	for (; claims; claims = claims->next) {
		u64 pins = claims->pins & wanted & ~m->taken;

		if (!pins || !wiring_must_avoid(w, claims))
			continue;
		m->taken |= pins;
		words_add(users, text("%s takes %s", claims->cause ?: printable(claims->node->name),
				      pin_names(w->header, pins)));
	}
}

static u64 usable_pins(const struct places *places)
{
	const struct place *place;
	u64 pins = 0;

	for_each_place(place, places)
		pins |= place->allowed;

	return pins;
}

static struct words with_pins(const struct words *choice, struct places *places)
{
	const struct place *place;
	struct words words = { };
	int i;

	for (i = 0; i < choice->count; i++) {
		place = i ? places_find(places, choice->word[i]) : NULL;
		if (!place || place->kind == PLACE_INPUT)
			words_add(&words, choice->word[i]);
	}

	for_each_place(place, places) {
		const char *old = settings_last(choice, place->parameter);
		const char *new = text("%s=%s", place->parameter,
				       pin_value(places->header, place->pin));

		if (place->kind == PLACE_INPUT)
			continue;
		if (old && pin_parse(places->header, setting_value(old)) != place->pin)
			remark("MOVE THIS WIRE: %s is now %s", printable(old), new);
		words_add(&words, new);
	}

	return words;
}

struct words free_pins(const struct boot *boot, const struct words *choice,
		       const struct words *given)
{
	struct words rest = { }, users = { };
	struct boot trial = *boot;
	struct matching m = { };
	struct wiring wiring;
	int missing, i;

	for (i = 0; i < choice->count; i++)
		if (!i || strcmp(choice->word[i], PINS_FREE))
			words_add(&rest, choice->word[i]);
	if (rest.count == choice->count)
		return rest;

	choice_to_overlay(&trial, &rest);
	if (!places_read(&m.places, trial.overlay))
		die(STATUS_USAGE, PINS_FREE " needs an overlay with this version's pin states for a Raspberry Pi or a BeagleBone");
	if (!m.places.stn)
		die(STATUS_USAGE, PINS_FREE " is for STN panels, since a TFT's bus has fixed pins; wiring.md in the manual says how to free a TFT's other pins");

	/* A trial of the boot, with the present wiring, tells which pins the other devices use. */
	trial.rehearse(&trial);
	wiring_read(&wiring, m.places.header, tree_index(trial.tree), NULL);
	if (!wiring.panel)
		die(STATUS_USAGE, "%s has no panel for these drivers", trial.overlay_name);
	take(&m, &wiring, trial.claims, usable_pins(&m.places), &users);
	/* The overlay for sixteen data lines switches the console's UART off by itself. */
	take(&m, &wiring, trial.displaced, m.places.header->console, &users);

	missing = match(&m, given);
	if (missing)
		die(STATUS_FAILED, "the panel needs %d pins, and %d %s missing%s%s. Switch a device off, or save one pin with dimmer-gpio=none. Nothing was changed",
		    m.places.count, missing, missing == 1 ? "is" : "are", users.count ? ": " : "",
		    words_join(&users, "; "));

	return with_pins(&rest, &m.places);
}
