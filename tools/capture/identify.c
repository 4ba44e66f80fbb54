// SPDX-License-Identifier: GPL-2.0-only
/* The verb identify: reports which panel a capture is for, and what remains unknown. */

#include <stdlib.h>

#include "mode.h"
#include "node.h"
#include "telling.h"
#include "tidy.h"

/* A dot order is reported only if its picture is this much smoother than the other order's. */
#define CLEARLY		1.1

static void tell_findings(const struct telling *t, const struct options *o, const struct guess *g)
{
	static const char * const keys[] = { "cp", "load", "frm", "m" };
	const struct kyo_timing *size = &o->probes.desc->timing;
	struct json_object *data;
	u32 i;

	put_text(t->report, "bus", g->bus->name);
	put_int(t->report, "width", size->hactive);
	put_int(t->report, "height", size->vactive);
	put_hz(t->report, "frame_rate_hz", g->roles.frame_hz);
	put_int(t->report, "cp_hz", lround(g->roles.cp_hz));
	put_int(t->report, "cps", g->roles.cps);
	put_int(t->report, "loads", g->roles.loads);
	for (i = CP; i <= M; i++)
		put_text(t->report, keys[i], channel_name(o->capture, o->probes.bit[i]));
	data = put_array(t->report, "data");
	for (i = 0; i < kyo_stn_data_lines(&g->stn); i++)
		append_text(data, channel_name(o->capture, o->probes.bit[DATA + i]));

	if (t->text)
		printf("%s, %ux%u at %.2f Hz: %u LOADs in a frame, %u CP pulses in a row, at %.3f MHz\n",
		       g->bus->name, size->hactive, size->vactive, g->roles.frame_hz,
		       g->roles.loads, g->roles.cps, g->roles.cp_hz / 1e6);
}

/*
 * Reports which LOAD has FRM. Idle lines, which have no CP pulses, mark the top of the frame
 * for certain. If there are none, the top is inferred from the picture.
 */
static void settle_frm(const struct telling *t, const struct guess *g)
{
	const char *by = "the idle lines";
	int row = g->roles.first_row;

	if (row < 0) {
		by = "the picture's top edge";
		row = g->raster.sums ? seam_row(&g->raster) : -1;
	}
	if (row > (int)g->roles.loads / 2)
		row -= g->roles.loads;
	else if (row < 0)
		by = NULL;

	json_object_object_add(t->report, "frm_loads_early", by ? json_object_new_int(row) : NULL);
	if (!by)
		tell(t, "FRM's place cannot be told: no LOAD is idle, and the picture's top is like its bottom.");
	else if (!row)
		tell(t, "By %s, FRM is high at the LOAD that follows row 1's data, as the driver assumes.",
		     by);
	else
		tell(t, "By %s, FRM comes %d LOADs %s than the driver assumes. Please report this.",
		     by, abs(row), row > 0 ? "earlier" : "later");
}

/*
 * Reports whether the odd and even buses alternate by dots or by bytes. The third dot after
 * any dot has the same colour, and so is most like it. If the buses alternate by dots, the
 * third dot after OD7's is on ED6, and OD4 has the sixth. If they alternate by bytes, the
 * third is on OD4, and ED6 has the ninth. The same holds for the lower lines.
 */
static void settle_dot_order(const struct telling *t, const struct options *o,
			     const struct guess *g)
{
	const u32 *bit = o->probes.bit + DATA;
	double by_dots = 0, by_bytes = 0;
	struct unlike u = { };
	const char *order;
	u32 line;

	if (g->raster.sums)
		u = unlike_measure(&g->raster);
	for (line = 7; line >= 3; line--) {
		if (!bit[line] || !bit[line - 3] || !bit[8 + line - 1])
			continue;
		by_dots += u.of[0][line][8 + line - 1];
		by_bytes += u.of[0][line][line - 3];
	}

	order = by_bytes > CLEARLY * by_dots ? "dots" :
		by_dots > CLEARLY * by_bytes ? "bytes" : NULL;
	put_text(t->report, "dot_order", order);
	if (!order)
		tell(t, "The dot order cannot be told: probe OD7, OD4 and ED6, and show a busy picture.");
	else
		tell(t, "The odd and even buses take turns by %s: %s.", order, *order == 'd' ?
		     "as the driver assumes" : "give the panel kyo,alternate-bytes");
}

static void identify_named(struct options *o)
{
	const struct kyo_desc *desc = o->panel.desc;
	struct guess g = { .stn = *desc->stn, .bus = kyo_named_buses };
	struct telling t = { .text = !o->json };
	bool fits;

	while (g.bus->bus != g.stn.bus || g.bus->mono != g.stn.mono ||
	       g.bus->narrow != g.stn.narrow)
		g.bus++;
	roles_find(&g.roles, o->capture, &o->probes);
	fits = g.roles.cps == stn_cps(desc) && g.roles.rows >= stn_rows(desc);
	if (!fits)
		die(STATUS_FAILED, "%s has %u rows of %u CP pulses, and %s takes %u of %u; leave --panel out to see what it is for",
		    o->capture->path, g.roles.rows, g.roles.cps, desc->part, stn_rows(desc),
		    stn_cps(desc));
	if (g.roles.first_row <= 0)
		g.raster = raster_read(o->capture, &o->probes, 1, U8_MAX);

	t.report = report_begin(o);
	tell_findings(&t, o, &g);
	t.notes = put_array(t.report, "notes");
	settle_frm(&t, &g);
	if (kyo_stn_odd_even(desc->stn))
		settle_dot_order(&t, o, &g);
	free(g.raster.sums);
	finish_json(t.report, o->json);
}

static void tell_doubts(const struct telling *t, const struct options *o, const struct guess *g)
{
	struct json_object *others = put_array(t->report, "alternatives"), *other;
	const struct kyo_named_bus *bus;
	u32 width, height;

	for (bus = kyo_named_buses; bus->name; bus++) {
		if (bus == g->bus || !guess_size(g, bus, &width, &height))
			continue;
		other = append_object(others);
		put_text(other, "bus", bus->name);
		put_int(other, "width", width);
		put_int(other, "height", height);
		tell(t, "The same signals would fit %s, %ux%u: check which the panel is.",
		     bus->name, width, height);
	}

	if ((g->roles.cps + g->roles.spare_cps + 0.5) * g->roles.loads * g->roles.frame_hz >
	    g->roles.cp_hz)
		tell(t, "CP never pauses, so the width may include pulses that carry no data. Look for them at the sides of what 'picture' gives.");

	put_bool(t->report, "order_is_sure", g->sure);
	if (g->lines != kyo_stn_data_lines(&g->stn))
		tell(t, "Only %u data lines move, so the bus is a guess and their order unknown.",
		     g->lines);
	else if (!g->sure)
		tell(t, "The picture is too plain to be sure of the data's order; record a busier one.");
	if (kyo_stn_odd_even(&g->stn))
		tell(t, "The data are named as if the buses took turns by dots. If you wire them by these names, that order is right.");
	if (!o->probes.bit[M])
		tell(t, "No M was seen. If the panel has an M input, it must be driven: add the parameter m.");
	tell(t, "A high bit may be a dark dot. If 'picture' gives a negative, add data-active-low.");
	tell(t, "The supplies cannot be told. Measure them, and add vdd=MICROVOLTS and one of: vlcd; own-bias; vcont-min=, vcont-typ= and vcont-max=. Without a DISP input, add no-disp.");
	settle_frm(t, g);
}

static void tell_node(const struct telling *t, const struct node *node)
{
	char *tree, *parameters;
	size_t size;
	FILE *file;

	file = need(open_memstream(&tree, &size));
	node_print(node, file);
	fclose(file);
	file = need(open_memstream(&parameters, &size));
	node_print_parameters(node, file);
	fclose(file);

	tell_description(t, "generic-stn", tree, parameters + 1);
	free(tree);
	free(parameters);
}

/* Names each channel of @mask in a note of its own, followed by @text. */
static void tell_channels(const struct telling *t, const struct capture *capture, u32 mask,
			  const char *text)
{
	for (; mask; mask &= mask - 1)
		tell(t, "%s %s", channel_name(capture, mask), text);
}

enum status verb_identify(struct options *o)
{
	struct telling t = { .text = !o->json };
	const char *fault;
	struct node node;
	struct guess g;
	u32 glitches;

	glitches = tidy_glitches(o->capture);
	if ((!o->panel.desc || o->panel.desc->tft) && mode_identify(o))
		return STATUS_OK;
	if (o->probes.bit[ENAB] || o->width || (o->panel.desc && o->panel.desc->tft))
		die(STATUS_FAILED, "%s: no channels behave as a TFT's Hsync, Vsync and data enable. Record all three, for two whole frames or more",
		    o->capture->path);
	if (o->panel.desc) {
		identify_named(o);
		return STATUS_OK;
	}

	guess_panel(&g, o->capture, &o->probes);
	tidy_channels(o->capture, g.roles.spares);
	fault = node_make(&node, &g, o->capture, &o->probes);

	t.report = report_begin(o);
	tell_findings(&t, o, &g);
	tell_node(&t, &node);
	t.notes = put_array(t.report, "notes");
	if (fault)
		tell(&t, "The driver cannot keep these limits: %s. Take them from a datasheet.",
		     fault);
	if (node.unproved)
		tell(&t, "check does not pass this capture against these limits. It says why, and which sample rate would do.");
	if (node.pauses)
		tell(&t, "This LOAD never pauses. A usual port cannot keep that up at this CP, so constant-load is left out: LOAD will pause between frames, with no row selected.");
	if (g.roles.spare_cps)
		tell(&t, "CP runs on while LOAD is high. Those %u pulses are taken to carry no data.",
		     g.roles.spare_cps);
	tell_channels(&t, o->capture, glitches, "has glitches, which were ignored.");
	tell_channels(&t, o->capture, g.roles.spares,
		      "is not in step with the bus, and is taken for a spare probe.");
	tell_doubts(&t, o, &g);
	free(g.raster.sums);
	finish_json(t.report, o->json);

	return STATUS_OK;
}
