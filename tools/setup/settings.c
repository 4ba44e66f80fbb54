// SPDX-License-Identifier: GPL-2.0-only
/*
 * On a Pi, a panel whose probe fails takes HDMI with it. So the programs run the modules' reader
 * over the tree first. What the probe asks of a provider, such as a regulator's voltage, is taken
 * here from the provider's node.
 */

#include <stdlib.h>

#include "findings.h"
#include "named.h"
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
	found_warning(context, "%s", warning);
}

static struct kyo_reader *reader_of(const struct node *node)
{
	struct kyo_reader *reader = need(calloc(1, sizeof(*reader)));
	struct kyo_tree *tree = need(malloc(sizeof(*tree)));

	*tree = (struct kyo_tree) { settings_get, (void *)node, tree_get_timing, settings_warn };
	reader->tree = tree;

	return reader;
}

static bool states_voltage(const struct node *regulator)
{
	return node_cell(regulator, "regulator-min-microvolt", 0, 0) ||
	       node_cell(regulator, "regulator-max-microvolt", 0, 0);
}

bool regulator_is_fixed(const struct node *regulator)
{
	return node_is(regulator, "regulator-fixed") && states_voltage(regulator);
}

/* As in the kernel, a switch that states no voltage has that of the regulator which feeds it. */
struct kyo_range regulator_range(const struct node *regulator)
{
	int depth;

	for (depth = 0; depth < MOST_REGULATORS; depth++)
		if (node_is(regulator, "regulator-fixed") && !states_voltage(regulator))
			regulator = node_link(regulator, "vin-supply");

	return (struct kyo_range) {
		node_cell(regulator, "regulator-min-microvolt", 0, 0),
		node_cell(regulator, "regulator-max-microvolt", 0, 0),
	};
}

/* For an adjustable regulator, this returns a legal voltage of its range if there is one. */
static u32 vdd_of(const struct kyo_desc *desc, const struct node *regulator)
{
	struct kyo_range uv = regulator_range(regulator);
	int i;

	for (i = 0; i < KYO_MAX_SUPPLIES; i++) {
		const struct kyo_range *legal = &desc->supplies[i].uv;

		if (uv.max && uv.min <= legal->max && uv.max >= legal->min && legal->max)
			return MAX(uv.min, legal->min);
	}

	return uv.min ?: uv.max;
}

static void read_source(struct kyo_panel_settings *s, const struct node *panel,
			struct kyo_reader *reader)
{
	const struct node *provider = node_link(panel, kyo_source_property(s->contrast.source));
	enum kyo_source_kind source = s->contrast.source;
	struct kyo_range uv = regulator_range(provider);
	/* The period follows the channel, which a provider with one cell does not have. */
	u32 period_cell = MIN(node_cell(provider, "#pwm-cells", 0, 2), 2);

	if (source == KYO_SOURCE_PWM && provider)
		kyo_settings_check_pwm(node_cell(panel, "pwms", period_cell, 0), reader);
	if (source == KYO_SOURCE_PWM || source == KYO_SOURCE_DAC || uv.min != uv.max)
		return;

	if (uv.min || node_is(provider, "regulator-fixed"))
		kyo_settings_fix_source(s, uv.min, reader);
}

/* @desc is NULL for a kyo,stn-dpi node. */
static bool is_read(const struct kyo_desc *desc, const char *name)
{
	return desc ? kyo_settings_know(desc, name) :
		      kyo_name_in(name, kyo_stn_controller_properties);
}

/* Like the modules, warns of a misspelt property, or of one that is for another driver. */
static void warn_of_unread(const struct node *device, const struct kyo_desc *desc)
{
	const void *fdt = device->tree->fdt;
	const struct node *node;
	const char *name;
	int offset;

	for (node = device; node_is_within(node, device); node++) {
		if (node->parent == device && !begins(node->name, "port") &&
		    !is_read(desc, node->name))
			found_warning(device, "the node %s is not for this driver, and ignored",
				      node->name);
		if (node != device && !begins(node->name, "endpoint"))
			continue;

		fdt_for_each_property_offset(offset, fdt, node->offset) {
			if (!fdt_getprop_by_offset(fdt, offset, &name, NULL))
				continue;
			if (kyo_name_is_standard(name) || (node == device && is_read(desc, name)))
				continue;
			found_warning(node, "%s is %s, and ignored", name,
				      begins(name, "kyo,") ? "unknown" : "not for this driver");
		}
	}
}

/* Returns true, and records the error, if the reader has met one. */
static bool refused(const struct kyo_reader *reader)
{
	if (kyo_failed(reader))
		found_fault(reader->tree->context, "%s", reader->error);

	return kyo_failed(reader);
}

const struct kyo_panel_settings *settings_of_panel(const struct node *panel)
{
	struct kyo_panel_settings *s = need(malloc(sizeof(*s)));
	struct kyo_reader *reader = reader_of(panel);
	const struct kyo_desc *desc = panel_describe(reader);

	if (!desc) {
		found_fault(panel, "the driver knows no panel \"%s\"",
			    printable(node_text(panel, "compatible") ?: ""));
		return NULL;
	}

	warn_of_unread(panel, desc);
	kyo_settings_init(s, desc, reader);
	kyo_settings_read(s, vdd_of(desc, node_link(panel, "power-supply")), reader);
	if (!kyo_failed(reader) && kyo_has_contrast(desc))
		read_source(s, panel, reader);

	return refused(reader) ? NULL : s;
}

const struct kyo_stn_settings *settings_of_stn(const struct node *stn,
					       const struct kyo_panel_settings *panel)
{
	struct kyo_stn_settings *s = need(malloc(sizeof(*s)));
	struct kyo_reader *reader = reader_of(stn);

	warn_of_unread(stn, NULL);
	kyo_stn_settings_read(s, panel, reader);

	return refused(reader) ? NULL : s;
}

const struct kyo_panel_settings *settings_need(const struct node *panel, const struct node *stn)
{
	const struct kyo_panel_settings *s = settings_of_panel(panel);

	if (!s || (stn && !settings_of_stn(stn, s)))
		exit(STATUS_USAGE);

	return s;
}

/* A compute module has GPIOs beyond those of the header. */
static void check_gpio(const struct wiring *w, const struct node *node, const char *parameter,
		       const char *name)
{
	const struct tree *tree = w->panel->tree;
	const struct node *chip = tree_named(tree, "/__symbols__", w->header->banks[0]);
	u32 line = node_cell(node, name, 1, 0);

	if (strstr(node_text(tree->nodes, "compatible") ?: "", "compute-module"))
		return;

	if (w->header->lines && chip && node_link(node, name) == chip && line >= w->header->lines)
		found_fault(NULL, "%s (%s) is %d, allowed: 0 to %u", parameter, name, line,
			    w->header->lines - 1);
}

static void check_brightness(const struct node *backlight)
{
	u32 brightness = node_cell(backlight, "default-brightness-level", 0, 0);
	u32 levels = node_count(backlight, "brightness-levels");

	if (levels && brightness >= levels && !node_count(backlight, "num-interpolated-steps"))
		found_fault(NULL, "backlight-def-brightness (default-brightness-level) is %d, allowed: 0 to %u",
			    brightness, levels - 1);
}

int settings_check_providers(const struct wiring *w)
{
	const struct node *backlight = node_link(w->panel, "backlight");
	int before = findings_faults();

	check_gpio(w, node_link(w->panel, "power-supply"), "vdd-gpio", "gpio");
	check_gpio(w, w->panel, "disp-gpio", "enable-gpios");
	check_gpio(w, w->panel, "power-fail-gpio", "kyo,power-fail-gpios");
	check_gpio(w, backlight, "backlight-gpio", "enable-gpios");
	check_gpio(w, backlight, "backlight-gpio", "gpios");
	check_brightness(backlight);

	return findings_faults() - before;
}

/* Returns the text of @panel, or of @stn if @panel is NULL. */
static const char *settings_text(const struct kyo_panel_settings *panel,
				 const struct kyo_stn_settings *stn)
{
	char *lines;
	size_t size;
	struct seq_file out = { need(open_memstream(&lines, &size)) };

	if (panel)
		kyo_settings_show(panel, &out);
	else
		kyo_stn_settings_show(stn, &out);

	return need(fclose(out.file) ? NULL : lines);
}

const char *settings_panel_text(const struct kyo_panel_settings *settings)
{
	return settings_text(settings, NULL);
}

const char *settings_stn_text(const struct kyo_stn_settings *settings)
{
	return settings_text(NULL, settings);
}
