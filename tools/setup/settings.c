// SPDX-License-Identifier: GPL-2.0-only
/*
 * On a Pi, a panel whose probe fails takes HDMI with it. So the programs run the modules' reader
 * over the tree first. What the probe asks of a provider, such as a regulator's voltage, is taken
 * here from the provider's node.
 */

#include <stdlib.h>

#include "named.h"
#include "plain.h"
#include "settings.h"

/* As in the kernel, the native mode of display-timings is the one that it names, or its first. */
static int child_offset(const struct node *node, const char *child)
{
	const void *fdt = node->tree->fdt;
	int offset = fdt_subnode_offset(fdt, node->offset, child);
	const fdt32_t *native;
	int length;

	if (offset < 0 || strcmp(child, "display-timings"))
		return offset;

	native = fdt_getprop(fdt, offset, "native-mode", &length);
	if (native && length == sizeof(*native))
		return fdt_node_offset_by_phandle(fdt, fdt32_ld(native));

	return MAX(fdt_first_subnode(fdt, offset), offset);
}

static const void *settings_get(void *context, const char *child, const char *name, int *length)
{
	const struct node *node = context;
	int offset = child ? child_offset(node, child) : node->offset;

	if (!name)
		return offset < 0 ? NULL : node;

	return fdt_getprop(node->tree->fdt, offset, name, length);
}

static void settings_warn(void *context, const char *warning)
{
	const struct node *node = context;

	remark("%s: %s", printable(node->path), warning);
}

static struct kyo_reader *reader_of(const struct node *node)
{
	struct kyo_reader *reader = need(calloc(1, sizeof(*reader)));
	struct kyo_tree *tree = need(malloc(sizeof(*tree)));

	*tree = (struct kyo_tree) { settings_get, (void *)node, tree_get_timing, settings_warn };
	reader->tree = tree;

	return reader;
}

/* An adjustable regulator may be at any voltage of its range, so it passes if one is legal. */
static u32 vdd_of(const struct kyo_desc *desc, const struct node *regulator)
{
	u32 least = node_cell(regulator, "regulator-min-microvolt", 0, 0);
	u32 most = node_cell(regulator, "regulator-max-microvolt", 0, least);
	int i;

	for (i = 0; i < KYO_MAX_SUPPLIES && least < most; i++)
		if (least <= desc->supplies[i].uv.max && most >= desc->supplies[i].uv.min)
			return 0;

	return least;
}

static void read_source(struct kyo_panel_settings *s, const struct node *panel,
			struct kyo_reader *reader)
{
	const struct node *provider = node_link(panel, kyo_source_property(s->contrast.source));
	const char *compatible = node_text(provider, "compatible") ?: "";
	/* The period follows the channel, which a provider with one cell does not have. */
	u32 period_cell = MIN(node_cell(provider, "#pwm-cells", 0, 2), 2);

	if (s->contrast.source == KYO_SOURCE_PWM && provider)
		kyo_settings_check_pwm(node_cell(panel, "pwms", period_cell, 0), reader);
	if (!strcmp(compatible, "regulator-fixed"))
		kyo_settings_fix_source(s, node_cell(provider, "regulator-min-microvolt", 0, 0),
					reader);
}

static const struct kyo_panel_settings *read_panel(const struct node *panel,
						   struct kyo_reader *reader)
{
	struct kyo_panel_settings *s = need(malloc(sizeof(*s)));
	const struct kyo_desc *desc = panel_describe(reader);

	if (!desc) {
		kyo_read_err(reader, "the driver knows no panel \"%s\"",
			     printable(node_text(panel, "compatible") ?: ""));
		return NULL;
	}

	kyo_settings_init(s, desc, reader);
	kyo_settings_read(s, vdd_of(desc, node_link(panel, "power-supply")), reader);
	if (!kyo_failed(reader) && kyo_has_contrast(desc))
		read_source(s, panel, reader);

	return kyo_failed(reader) ? NULL : s;
}

/* The error may quote the tree's own text, which must not reach a terminal as it is. */
static const char *refusal(struct kyo_reader *reader)
{
	const struct node *node = reader->tree->context;

	return text("%s: %s", printable(node->path), make_printable(reader->error));
}

const struct kyo_panel_settings *settings_need(const struct node *panel, const struct node *stn)
{
	struct kyo_reader *reader = reader_of(panel);
	const struct kyo_panel_settings *s = read_panel(panel, reader);
	struct kyo_stn_settings stn_settings;

	if (s && stn) {
		reader = reader_of(stn);
		kyo_stn_settings_read(&stn_settings, s, reader);
	}
	if (kyo_failed(reader))
		die(STATUS_USAGE, "%s", refusal(reader));

	return s;
}

static void check_gpio(const struct wiring *w, const struct node *node, const char *parameter,
		       const char *name)
{
	const struct node *chip = tree_named(w->panel->tree, "/__symbols__", w->header->banks[0]);
	u32 line = node_cell(node, name, 1, 0);

	if (w->header->lines && chip && node_link(node, name) == chip && line >= w->header->lines)
		die(STATUS_USAGE, "%s (%s) is %d, allowed: 0 to %u", parameter, name, line,
		    w->header->lines - 1);
}

void settings_check_providers(const struct wiring *w)
{
	const struct node *backlight = node_link(w->panel, "backlight");
	u32 brightness = node_cell(backlight, "default-brightness-level", 0, 0);
	u32 brightest = MAX(node_count(backlight, "brightness-levels") - 1, 0);

	check_gpio(w, node_link(w->panel, "power-supply"), "vdd-gpio", "gpio");
	check_gpio(w, w->panel, "disp-gpio", "enable-gpios");
	check_gpio(w, w->panel, "power-fail-gpio", "kyo,power-fail-gpios");
	check_gpio(w, backlight, "backlight-gpio", "enable-gpios");
	check_gpio(w, backlight, "backlight-gpio", "gpios");
	if (brightness > brightest)
		die(STATUS_USAGE, "backlight-def-brightness (default-brightness-level) is %d, allowed: 0 to %u",
		    brightness, brightest);
}

/* Returns the device at the far end of an STN controller's port@1, or NULL. */
static const struct node *panel_behind(const struct node *stn)
{
	const struct node *node, *remote = NULL;

	for_each_node(node, stn->tree)
		if (!remote && (begins(node->path, text("%s/port@1/", stn->path)) ||
				begins(node->path, text("%s/ports/port@1/", stn->path))))
			remote = node_link(node, "remote-endpoint");

	while (remote && !node_text(remote, "compatible"))
		remote = remote->parent;

	return remote;
}

static void report_stn(const struct node *stn, struct kyo_reader *reader, struct seq_file *out)
{
	const struct node *panel = panel_behind(stn);
	const struct kyo_panel_settings *panel_settings = NULL;
	struct kyo_stn_settings s;

	if (panel)
		panel_settings = read_panel(panel, reader_of(panel));
	if (!panel_settings) {
		kyo_read_err(reader, "port@1 must lead to a panel that panel-kyocera accepts");
		return;
	}

	kyo_stn_settings_read(&s, panel_settings, reader);
	if (kyo_failed(reader))
		return;

	printf("%s:\n", printable(stn->path));
	kyo_stn_settings_show(&s, out);
}

static void report_panel(const struct node *panel, struct kyo_reader *reader, struct seq_file *out)
{
	const struct kyo_panel_settings *s = read_panel(panel, reader);

	if (!s)
		return;

	printf("%s:\n", printable(panel->path));
	kyo_settings_show(s, out);
}

int settings_report(const struct tree *tree)
{
	struct seq_file out = { stdout };
	const struct node *node;
	int refused = 0;

	for_each_node(node, tree) {
		const char *compatible = node_text(node, "compatible") ?: "";
		struct kyo_reader *reader;

		if (!node->enabled || !begins(compatible, "kyo,"))
			continue;

		reader = reader_of(node);
		if (!strcmp(compatible, KYO_STN_CONTROLLER))
			report_stn(node, reader, &out);
		else
			report_panel(node, reader, &out);

		if (kyo_failed(reader)) {
			remark("%s", refusal(reader));
			refused++;
		} else {
			putchar('\n');
		}
	}

	return refused;
}
