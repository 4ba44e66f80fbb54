// SPDX-License-Identifier: GPL-2.0-only
/* The wiring is read from the merged tree, so it reflects the parameters and all overlays. */

#include "core/stn-settings.h"
#include "findings.h"
#include "parameters.h"
#include "wiring.h"

#define MOST_DATA	16

static const struct node *find_ours(const struct tree *tree, bool controller)
{
	const struct node *node;

	for_each_node(node, tree) {
		const char *compatible = node_text(node, "compatible") ?: "";

		if (node->enabled && begins(compatible, "kyo,") &&
		    controller == !strcmp(compatible, KYO_STN_CONTROLLER))
			return node;
	}

	return NULL;
}

const struct node *panel_find(const struct tree *tree)
{
	return find_ours(tree, false);
}

const struct node *stn_controller_find(const struct tree *tree)
{
	return find_ours(tree, true);
}

static void add_wire(struct wiring *w, struct wire new, const struct node *owner)
{
	if (new.pin == NO_PIN || w->count == MOST_WIRES)
		return;

	w->wires[w->count++] = new;
	w->pins |= pin_bit(new.pin);
	if (owner != w->panel && w->owner_count < MOST_OWNERS)
		w->owners[w->owner_count++] = owner;
}

static void add_gpio(struct wiring *w, const char *signal, const char *through,
		     const struct node *node, const char *name)
{
	u64 pins = node ? claims_gpios(w->header, node, name) : 0;

	add_wire(w, (struct wire) { signal, __builtin_ffsll(pins) - 1, through, true }, node);
}

/* A buffer's output enable is usually active low. */
static void add_buffer(struct wiring *w)
{
	const char *name = "kyo,bus-enable-gpios";
	int count = w->count;

	add_gpio(w, "Buffer enable", NULL, w->panel, name);
	if (w->count > count)
		w->wires[count].idles_high = node_cell(w->panel, name, 2, 0) & 1;
}

static void add_input(struct wiring *w, const char *signal, const struct node *node,
		      const char *name)
{
	u64 pins = claims_gpios(w->header, node, name);

	add_wire(w, (struct wire) { signal, __builtin_ffsll(pins) - 1, .input = true }, node);
}

static void add_pwm(struct wiring *w, const char *signal, const char *through,
		    const struct node *node)
{
	const struct node *pwm = node_link(node, "pwms");
	int odd = node_cell(node, "pwms", 1, 0) % 2, pin = w->header->pwms[odd];

	if (!pwm)
		return;

	if (claims_muxed(w->header, pwm) & pin_bit(w->header->other_pwms[odd]))
		pin = w->header->other_pwms[odd];
	add_wire(w, (struct wire) { signal, pin, through, true }, pwm);
}

static void add_lane(struct wiring *w, const char *signal, u32 lane, const char *format)
{
	if (lane < 24)
		add_wire(w, (struct wire) { signal, w->header->lane(lane, format) }, w->panel);
}

static void read_stn(struct wiring *w, const struct kyo_desc *desc)
{
	static const char * const controls[][2] = {
		{ "CP", "kyo,cp-lane" }, { "LOAD", "kyo,load-lane" }, { "FRM", "kyo,frm-lane" },
		{ "M", "kyo,m-lane" },
	};
	int count = min_t(int, node_count(w->stn, "kyo,data-lanes"), MOST_DATA);
	const char *format = node_text(w->stn, "kyo,bus-format") ?: "rgb888";
	char name[KYO_LINE_NAME_LEN] = "data";
	int i;

	for (i = 0; i < (int)ARRAY_SIZE(controls); i++)
		add_lane(w, controls[i][0], node_cell(w->stn, controls[i][1], 0, U32_MAX), format);
	for (i = 0; i < count; i++) {
		if (desc && desc->stn)
			kyo_stn_line_name(desc->stn, i, name);
		add_lane(w, text("%s", name), node_cell(w->stn, "kyo,data-lanes", i, 0), format);
	}
}

static void read_tft(struct wiring *w)
{
	static const char * const syncs[TFT_SYNCS] = { "CK", "ENAB", "Vsync", "Hsync" };
	const char *format = node_text(w->panel, "kyo,bus-format") ?: "rgb666";
	int bits = tft_bits(node_text(w->panel, "compatible"), format);
	bool crossed = begins(format, "bgr");
	const struct node *node;
	int i;

	for_each_node(node, w->panel->tree)
		crossed ^= !strcmp(node_text(node, "blue-and-red-wiring") ?: "", "crossed");

	for (i = 0; i < TFT_SYNCS; i++)
		add_wire(w, (struct wire) { syncs[i], w->header->syncs[i] }, w->panel);
	for (i = 0; i < 3 * bits; i++) {
		int colour = i / bits, bit = i % bits;
		int byte = crossed ? colour : 2 - colour;

		add_lane(w, text("%c%d", "RGB"[colour], bit), 8 * (byte + 1) - bits + bit, format);
	}
}

void wiring_read(struct wiring *w, const struct header *header, const struct tree *tree,
		 const struct kyo_desc *desc)
{
	const struct node *panel = panel_find(tree);
	const struct node *backlight = node_link(panel, "backlight");
	const struct node *vcont = node_link(panel, "vcont-supply");

	*w = (struct wiring) { header, panel, stn_controller_find(tree) };
	if (!panel)
		return;

	/* Start from the muxed pins, since a generic overlay muxes more than a narrow bus needs. */
	w->pins = claims_muxed(header, panel);
	if (w->stn)
		read_stn(w, desc);
	else
		read_tft(w);

	add_gpio(w, "R/L", NULL, panel, "kyo,rl-gpios");
	add_gpio(w, "U/D", NULL, panel, "kyo,ud-gpios");
	add_gpio(w, "V/Q", NULL, panel, "kyo,vq-gpios");
	add_gpio(w, "DISP", NULL, panel, "enable-gpios");
	add_gpio(w, "RESET", NULL, panel, "reset-gpios");
	add_gpio(w, "VDD", "a switch", node_link(panel, "power-supply"), "gpio");
	add_gpio(w, "VLCD", "its supply's enable", node_link(panel, "vlcd-supply"), "gpio");
	add_gpio(w, "VCONT", "its supply's enable", vcont, "enable-gpios");
	add_gpio(w, "VCONT", "a switch and the trimmer", vcont, "gpio");
	add_pwm(w, node_get(panel, "kyo,vlcd-range-microvolt", NULL) ? "VLCD control" : "VCONT",
		"a filter", panel);
	w->panel_count = w->count;

	add_input(w, "Power-fail input", panel, "kyo,power-fail-gpios");
	add_buffer(w);
	add_gpio(w, "Inverter enable", NULL, backlight, "enable-gpios");
	add_gpio(w, "Inverter enable", NULL, backlight, "gpios");
	add_pwm(w, "Inverter dimming", NULL, backlight);
}

static bool is_ours(const struct wiring *w, const struct node *node)
{
	int i;

	for (i = 0; i < w->owner_count; i++)
		if (!strcmp(node->path, w->owners[i]->path))
			return true;

	return !strcmp(node->path, w->panel->path) || begins(node->name, "kyocera-");
}

bool wiring_must_avoid(const struct wiring *w, const struct claim *claim)
{
	/* The overlay disables cape-universal's helper for each pin that it uses. */
	return !is_ours(w, claim->node) && !ends(claim->node->name, "_pinmux");
}

static const char *cure(const struct claim *claim)
{
	const char *parameter = parameter_switch(claim->node);

	if (claim->cause)
		return text("remove %s", claim->cause);
	if (parameter)
		return text("add the line dtparam=%s=off", printable(parameter));

	return text("add to the overlay &{%s} { status = \"disabled\"; };", claim->node->path);
}

int wiring_clashes(const struct wiring *w, const struct claim *claims)
{
	const struct wire *wire, *other;
	int count = 0;

	for (wire = w->wires; wire < w->wires + w->count; wire++) {
		const char *pin = w->header->name(wire->pin);
		/* A TFT's low bits may be tied to its high ones. */
		bool shared = !wire->control && !wire->input && !w->stn;

		if (wire->control && !wire->idles_high && pin_bit(wire->pin) & w->header->high) {
			found_fault(NULL, "%s is on %s, which is high from reset; allowed: none of %s",
				    wire->signal, pin, pin_names(w->header, w->header->high));
			count++;
		}
		for (other = w->wires; !shared && other < wire; other++) {
			if (other->pin != wire->pin)
				continue;
			found_fault(NULL, "%s is both %s and %s: choose another pin", pin,
				    other->signal, wire->signal);
			count++;
		}
	}

	for (; claims; claims = claims->next) {
		if (!(claims->pins & w->pins) || is_ours(w, claims->node))
			continue;
		found_fault(NULL, "the panel needs %s, which %s takes: %s",
			    pin_names(w->header, claims->pins & w->pins),
			    printable(claims->node->name), cure(claims));
		count++;
	}

	return count;
}
