// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each parameter here replaces a property by others, or changes the pins that must be muxed. The
 * circuits are changed first, since they decide which signals there are, and then the pins.
 */

#include <stdlib.h>

#include "core/panel-settings.h"
#include "edit.h"
#include "parameters.h"
#include "rewire.h"
#include "states.h"

#define FORMAT		"kyo,bus-format"
#define CROSSING	"blue-and-red-wiring"
#define BUFFER		"buffer-gpio"
#define NONE		"none"
#define ACTIVE_LOW	1

static __noreturn void refuse(const char *setting, const char *why)
{
	die(STATUS_USAGE, "bad parameter '%s'; %s", printable(setting), why);
}

static const char *panel_path(const struct places *p)
{
	const struct node *panel = edit_find(p->tree, "panel", "compatible");

	if (!panel)
		die(STATUS_USAGE, "the overlay has no node called panel, so it takes no such parameter");

	return panel->path;
}

/* Parses a whole number at *@at, and moves *@at past it. */
static bool take_number(const char **at, u32 *cell)
{
	char *end;
	long long number = strtoll(*at, &end, 10);
	bool found = end != *at && number >= S32_MIN && number <= S32_MAX;

	*at = end;
	*cell = number;

	return found;
}

static bool is_tft(const struct places *p)
{
	return !p->stn;
}

static bool has_contrast_pwm(const struct places *p)
{
	return p->stn && edit_find(p->tree, "panel", "pwms");
}

static bool has_vcont_pwm(const struct places *p)
{
	return has_contrast_pwm(p) && !edit_find(p->tree, "panel", "kyo,vlcd-range-microvolt");
}

static bool format_allowed(const struct places *p, const char *format)
{
	return !strchr(format, ' ') &&
	       strstr(text(" %s,", p->family->formats), text(" %s,", format));
}

static void set_bus_format(struct places *p, void *overlay, const char *setting)
{
	const struct node *controller = edit_find(p->tree, NULL, CROSSING);
	const char *format = setting_value(setting);

	if (!format_allowed(p, format))
		refuse(setting, text("allowed on this board: %s", p->family->formats));

	edit_set_text(overlay, panel_path(p), FORMAT, format);
	/* The AM335x swaps red and blue in its 24-bit modes. */
	if (controller)
		edit_set_text(overlay, controller->path, CROSSING,
			      ends(format, "565") ? "straight" : "crossed");
}

/* tilcdc ignores the bus format, and has a property of its own for the order of the colours. */
static void swap_red_blue(struct places *p, void *overlay, const char *setting)
{
	const struct node *controller = edit_find(p->tree, NULL, CROSSING);
	const char *format = node_text(edit_find(p->tree, "panel", FORMAT), FORMAT) ?: "rgb666";
	const char *swapped;
	long long on;

	if (!read_number(setting_value(setting), &on))
		refuse(setting, "allowed: on or off");
	if (!on)
		return;

	if (controller) {
		swapped = begins(node_text(controller, CROSSING) ?: "", "crossed") ? "straight" :
										     "crossed";
		edit_set_text(overlay, controller->path, CROSSING, swapped);
		return;
	}

	swapped = text("%s%s", begins(format, "rgb") ? "bgr" : "rgb", format + strnlen(format, 3));
	if (!format_allowed(p, swapped))
		refuse(setting, text("it needs the bus format %s; allowed on this board: %s",
				     printable(swapped), p->family->formats));
	edit_set_text(overlay, panel_path(p), FORMAT, swapped);
}

/* The PWM's pin becomes the switch of the trimmer's supply. */
static void set_trimmer(struct places *p, void *overlay, const char *setting)
{
	const struct place *pwm = places_find(p, "vcont-gpio");
	const char *panel = panel_path(p), *value = setting_value(setting);
	const char *trimmer = text("%.*s/regulator-panel-trimmer",
				   (int)(strrchr(panel, '/') - panel), panel);
	u32 uv;

	if (!strcmp(value, NONE))
		return;
	if (!take_number(&value, &uv) || *value || (s32)uv <= 0)
		refuse(setting, "allowed: the voltage at the trimmer's wiper in microvolts, such as 1800000, or none");
	if (!pwm)
		refuse(setting, "VCONT's PWM is not on the header, so it has no pin to give to a trimmer");

	edit_delete(overlay, pwm->node->path, "pwms");
	edit_set_text(overlay, trimmer, "compatible", "regulator-fixed");
	edit_set_text(overlay, trimmer, "regulator-name", "panel-vcont");
	edit_set_cells(overlay, trimmer, "regulator-min-microvolt", &uv, 1);
	edit_set_cells(overlay, trimmer, "regulator-max-microvolt", &uv, 1);
	edit_set_cells(overlay, trimmer, "enable-active-high", NULL, 0);
	places_link_gpio(p, overlay, trimmer, "gpio", pwm->pin, 0);
	edit_set_local_link(overlay, panel, "vcont-supply", trimmer);
}

/* The probe's reader judges the points later. */
static void set_table(struct places *p, void *overlay, const char *setting)
{
	const char *at = setting_value(setting);
	u32 cells[2 * KYO_CURVE_MAX_POINTS];
	unsigned int count = 0;

	do {
		if (count == ARRAY_SIZE(cells))
			refuse(setting, text("allowed: at most %d points", KYO_CURVE_MAX_POINTS));
		if (!take_number(&at, &cells[count]) || (*at && *at != ":,"[count % 2]))
			refuse(setting, "allowed: points of millidegrees and microvolts, such as 0:2100000,50000:1600000");
		count++;
	} while (*at++);

	edit_set_cells(overlay, panel_path(p), "kyo,vcont-temperature-table", cells, count);
}

/* The parameters that change a circuit, in the order in which they are applied. */
static const struct circuit {
	const char *parameter;
	bool (*suits)(const struct places *p);
	void (*set)(struct places *p, void *overlay, const char *setting);
	bool is_wiring;
} circuits[] = {
	{ "bus-format", is_tft, set_bus_format, true },
	{ "swap-red-blue", is_tft, swap_red_blue, true },
	{ "vcont-table", has_contrast_pwm, set_table },
	{ "vcont-trimmer", has_vcont_pwm, set_trimmer, true },
};

static const struct circuit *circuit_of(const char *setting)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(circuits); i++)
		if (setting_is(setting, circuits[i].parameter))
			return &circuits[i];

	return NULL;
}

bool rewire_knows(const char *setting)
{
	return circuit_of(setting) || places_know(setting);
}

bool rewire_is_wiring(const char *setting)
{
	return circuit_of(setting) ? circuit_of(setting)->is_wiring : places_know(setting);
}

void rewire_names(const void *overlay, struct words *names)
{
	const struct place *place;
	struct places p;
	unsigned int i;

	if (!places_read(&p, overlay))
		return;

	for (i = 0; i < ARRAY_SIZE(circuits); i++)
		if (circuits[i].suits(&p))
			words_add(names, circuits[i].parameter);
	if (!places_find(&p, BUFFER))
		words_add(names, BUFFER);
	for_each_place(place, &p)
		if (!parameter_known(overlay, place->parameter))
			words_add(names, place->parameter);
}

static int parse_pin(const struct places *p, const char *setting, u64 allowed, bool optional)
{
	int pin = pin_parse(p->header, setting_value(setting));

	if (optional && !strcmp(setting_value(setting), NONE))
		return NO_PIN;
	if (!(pin_bit(pin) & allowed))
		refuse(setting, text("allowed: %s%s", pin_names(p->header, allowed),
				     optional ? ", or " NONE : ""));

	return pin;
}

/* The overlays have no buffer, so its property is added before it can be placed. */
static void add_buffer(struct places *p, void *overlay, const char *setting)
{
	int pin = parse_pin(p, setting, p->header->low | p->header->high, true);

	if (pin != NO_PIN)
		places_link_gpio(p, overlay, panel_path(p), "kyo,bus-enable-gpios", pin,
				 ACTIVE_LOW);
}

/*
 * Some bus formats take the usual pins of a TFT's controls. Each such control has one fixed spare
 * pin, so that it does not move again when the user adds another.
 */
static void make_way_for_bus(struct places *p, const struct words *settings)
{
	const struct spare *spare;

	for (spare = p->header->spares; spare->parameter; spare++) {
		struct place *place = places_find(p, spare->parameter);

		if (!place || settings_last(settings, spare->parameter))
			continue;
		if (pin_bit(place->pin) & p->tft_bus)
			place->pin = pin_parse(p->header, spare->pin);
	}
}

static bool is_for_rewire(const void *overlay, const char *setting)
{
	return setting && !parameter_known(overlay, setting);
}

/* Returns true if there was a circuit to change. */
static bool change_circuits(struct places *p, void *overlay, const struct words *settings)
{
	const char *setting;
	bool changed = false;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(circuits); i++) {
		setting = settings_last(settings, circuits[i].parameter);
		if (!is_for_rewire(overlay, setting))
			continue;
		if (!circuits[i].suits(p))
			parameter_unknown(overlay, setting);
		circuits[i].set(p, overlay, setting);
		places_read(p, overlay);
		changed |= circuits[i].is_wiring;
	}

	setting = settings_last(settings, BUFFER);
	if (is_for_rewire(overlay, setting) && !places_find(p, BUFFER)) {
		add_buffer(p, overlay, setting);
		places_read(p, overlay);
	}

	return changed;
}

/* Returns true if there was a signal to place. */
static bool move_signals(struct places *p, void *overlay, const struct words *settings)
{
	bool moved = false;
	int i;

	for (i = 0; i < settings->count; i++) {
		const char *setting = settings->word[i];
		struct place *place = places_find(p, setting);

		if (!places_know(setting) || !is_for_rewire(overlay, setting))
			continue;
		if (!place && setting_is(setting, BUFFER))
			continue;
		if (!place)
			parameter_unknown(overlay, setting);
		place->pin = parse_pin(p, setting, place->allowed, place->optional);
		moved = true;
	}

	return moved;
}

void rewire(void *overlay, const struct words *settings)
{
	struct places p;
	bool changed;
	int i;

	if (!places_read(&p, overlay)) {
		for (i = 0; i < settings->count; i++)
			if (is_for_rewire(overlay, settings->word[i]))
				parameter_unknown(overlay, settings->word[i]);
		return;
	}

	changed = change_circuits(&p, overlay, settings);
	if (changed)
		make_way_for_bus(&p, settings);
	changed |= move_signals(&p, overlay, settings);
	if (changed || !states_cover_bus(&p))
		places_write(&p, overlay);
}
