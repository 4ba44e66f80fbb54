// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns the times of a TFT's syncs into a timing in clocks, and reports it. That takes the number
 * of clocks in a line. A CK that the analyser can follow gives it. A CK that is too fast leaves
 * an alias, which only a few numbers explain. Without CK, only --width or a usual size can tell.
 */

#include <math.h>
#include <stdlib.h>

#include "core/describe.h"
#include "core/timing.h"
#include "mode.h"
#include "syncs.h"
#include "telling.h"

#define LEAST_CLOCKS	10
#define MOST_CLOCKS	8192
#define MOST_FITS	8
/* Misfits, in clocks, that differ by less than this are equally good. */
#define CLEARLY		0.15
/* kyocera-setup needs a size in mm, which a capture does not show. This is a common pitch. */
#define PIXELS_PER_MM	5
#define UNKNOWN		(-1)

static const u16 usual_sizes[][2] = {
	{ 320, 240 }, { 400, 240 }, { 480, 240 }, { 640, 240 }, { 480, 234 }, { 480, 272 },
	{ 240, 320 }, { 480, 320 }, { 320, 480 }, { 480, 480 }, { 640, 480 }, { 800, 480 },
	{ 480, 640 }, { 480, 800 }, { 480, 854 }, { 800, 600 }, { 1024, 600 }, { 720, 720 },
	{ 1280, 720 }, { 1024, 768 }, { 1280, 768 }, { 1366, 768 }, { 1280, 800 }, { 1280, 1024 },
	{ 1920, 1080 },
};

/* What the timing would be, if a line had a certain number of clocks. */
struct fit {
	struct kyo_timing timing;
	double misfit;	/* how far an edge is from a whole clock, at worst */
	int usual;	/* 2 if panels of this size are common, 1 if they exist, or 0 */
	bool explains;	/* such a CK would give the edges that were sampled */
	bool resolved;	/* and the analyser can follow it */
};

struct mode {
	struct syncs syncs;
	struct fit best, others[MOST_FITS];
	unsigned int num_others;
	int pixelclk_active;
};

/* Returns whether a signal changes with CK's rise and not its fall. It may lead a little. */
static bool follows_rise(double phase)
{
	return phase < 0.375 || phase >= 0.875;
}

/* Upright and square panels are the rarer ones. */
static int how_usual(const struct kyo_timing *t)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(usual_sizes); i++)
		if (usual_sizes[i][0] == t->hactive && usual_sizes[i][1] == t->vactive)
			return t->hactive > t->vactive ? 2 : 1;

	return 0;
}

static long whole_clocks(struct fit *f, double clocks)
{
	f->misfit = fmax(f->misfit, fabs(clocks - round(clocks)));

	return lround(clocks);
}

/* Returns false if the syncs do not fit a line of @total clocks. */
static bool fit_clocks(struct fit *f, const struct syncs *s, double hz, long total)
{
	double period = s->line / total, samples = s->line * hz / PS_PER_S, start;
	double alias = fabs(remainder(total, samples));
	long sync, back, active;

	*f = (struct fit) { };
	f->explains = s->ck_edges && fabs(2 * alias - s->ck_edges) < 0.5;
	f->resolved = f->explains && 2 * total < samples + 1;

	/* If the syncs and ENAB change on different edges of CK, they are half a clock apart. */
	start = s->enab_start / period;
	if (f->resolved && follows_rise(s->enab_phase) != follows_rise(s->hsync_phase))
		start -= 0.5;
	sync = whole_clocks(f, s->hsync_end / period);
	back = whole_clocks(f, start) - sync;
	active = whole_clocks(f, (s->enab_end - s->enab_start) / period);
	if (sync < 1 || back < 0 || sync + back + active > total)
		return false;

	f->timing = (struct kyo_timing) {
		.clock_hz = fmin(round(PS_PER_S / period / 1000) * 1000, U32_MAX),
		.hactive = active, .hsync_len = sync, .hback_porch = back,
		.hfront_porch = total - sync - back - active,
		.vactive = s->rows, .vsync_len = s->vsync_end,
		.vback_porch = s->first_row - s->vsync_end,
		.vfront_porch = s->frame - s->first_row - s->rows,
	};
	f->usual = how_usual(&f->timing);

	return true;
}

/* An alias can look like a clean, slow clock. The picture then seems to be far too narrow. */
static int rank(const struct fit *f)
{
	bool narrow = 2 * f->timing.hactive <= f->timing.vactive;

	return 8 * (f->resolved && !narrow) + 4 * f->explains + f->usual;
}

static bool is_candidate(struct fit *f, const struct options *o, const struct syncs *s, long total)
{
	u32 width = o->width ?: o->panel.desc ? o->panel.desc->timing.hactive : 0;

	if (!fit_clocks(f, s, o->capture->hz, total))
		return false;

	return width ? f->timing.hactive == width : rank(f);
}

/* Of equal fits the one with the slowest clock is taken, since it cannot overdrive the panel. */
static void choose(struct mode *m, const struct options *o)
{
	bool found = false;
	struct fit f;
	long total;

	for (total = LEAST_CLOCKS; total <= MOST_CLOCKS; total++) {
		double margin;

		if (!is_candidate(&f, o, &m->syncs, total))
			continue;
		margin = f.timing.hactive == m->best.timing.hactive ? 0 : CLEARLY;
		if (!found || rank(&f) > rank(&m->best) ||
		    (rank(&f) == rank(&m->best) && f.misfit < m->best.misfit - margin))
			m->best = f;
		found = true;
	}
	if (!found)
		die(STATUS_FAILED, "%s is of a TFT with %u rows at %.2f Hz, whose width cannot be told; give it with --width, or record CK at four samples to its period",
		    o->capture->path, m->syncs.rows, PS_PER_S / m->syncs.line / m->syncs.frame);

	for (total = LEAST_CLOCKS; total <= MOST_CLOCKS && m->num_others < MOST_FITS; total++) {
		u32 last = m->num_others ? m->others[m->num_others - 1].timing.hactive : 0;

		if (!is_candidate(&f, o, &m->syncs, total) || rank(&f) + 1 < rank(&m->best))
			continue;
		if (f.timing.hactive != m->best.timing.hactive && f.timing.hactive != last)
			m->others[m->num_others++] = f;
	}
	m->pixelclk_active = m->best.resolved ? follows_rise(m->syncs.enab_phase) : UNKNOWN;
}

static void tell_timing(const struct telling *t, const struct mode *m)
{
	const struct kyo_timing *timing = &m->best.timing;
	const struct {
		const char *name;
		long long value;
	} fields[] = {
		{ "clock-frequency", timing->clock_hz },
		{ "hactive", timing->hactive }, { "hfront-porch", timing->hfront_porch },
		{ "hsync-len", timing->hsync_len }, { "hback-porch", timing->hback_porch },
		{ "vactive", timing->vactive }, { "vfront-porch", timing->vfront_porch },
		{ "vsync-len", timing->vsync_len }, { "vback-porch", timing->vback_porch },
		{ "hsync-active", m->syncs.hsync_high }, { "vsync-active", m->syncs.vsync_high },
		{ "de-active", m->syncs.enab_high }, { "pixelclk-active", m->pixelclk_active },
	};
	u32 width_mm = DIV_ROUND_UP(timing->hactive, PIXELS_PER_MM);
	u32 height_mm = DIV_ROUND_UP(timing->vactive, PIXELS_PER_MM);
	struct json_object *object = need(json_object_new_object());
	char *tree, *parameters;
	size_t tree_size, size;
	FILE *node = need(open_memstream(&tree, &tree_size));
	FILE *words = need(open_memstream(&parameters, &size));
	unsigned int i;

	fprintf(node, "&kyo_panel {\n\tcompatible = \"" KYO_GENERIC_TFT "\";\n");
	fprintf(node, "\twidth-mm = <%u>;\n\theight-mm = <%u>;\n\n\tpanel-timing {\n", width_mm,
		height_mm);
	fprintf(words, "width-mm=%u height-mm=%u", width_mm, height_mm);
	for (i = 0; i < ARRAY_SIZE(fields); i++) {
		if (fields[i].value == UNKNOWN)
			continue;
		put_int(object, fields[i].name, fields[i].value);
		fprintf(node, "\t\t%s = <%lld>;\n", fields[i].name, fields[i].value);
		fprintf(words, " %s=%lld", fields[i].name, fields[i].value);
	}
	fputs("\t};\n};\n", node);
	fclose(node);
	fclose(words);

	json_object_object_add(t->report, "timing", object);
	tell_description(t, "generic-tft", tree, parameters);
	free(tree);
	free(parameters);
}

static void tell_doubts(const struct telling *t, const struct options *o, const struct mode *m)
{
	struct json_object *others = put_array(t->report, "alternatives"), *other;
	const struct kyo_timing *timing = &m->best.timing;
	bool given = o->width || o->panel.desc;
	unsigned int i;

	put_bool(t->report, "width_is_sure", m->best.resolved || given);
	if (!m->best.resolved && !given)
		tell(t, "The width is a guess, and the clock and the porches follow from it. If you know it, give --width.");
	for (i = 0; i < m->num_others; i++) {
		other = append_object(others);
		put_int(other, "width", m->others[i].timing.hactive);
		put_int(other, "height", timing->vactive);
		tell(t, "The same signals would fit %ux%u: check which the panel is.",
		     m->others[i].timing.hactive, timing->vactive);
	}

	if (!m->best.resolved)
		tell(t, "CK was %s, so pixelclk-active cannot be told, and the horizontal figures may be off by %.0f. To be sure, record CK at %.0f MS/s or more.",
		     o->probes.bit[CP] ? "too fast for the analyser" : "not seen",
		     ceil((double)o->capture->tick * timing->clock_hz / PS_PER_S),
		     ceil(4.0 * timing->clock_hz / 1e6));
	else if (follows_rise(m->syncs.enab_phase) != follows_rise(m->syncs.hsync_phase))
		tell(t, "Hsync changes on the other edge of CK than ENAB. To copy that, add syncclk-active = <%d> to the node.",
		     !m->pixelclk_active);
	tell(t, "width-mm and height-mm are made up, at %d pixels to a mm. Measure the picture.",
	     PIXELS_PER_MM);
	tell(t, "The supply and the power delays cannot be told. If VDD is not 3.3 V, add vdd=MICROVOLTS. If the panel has those inputs, add disp and reset.");
}

bool mode_identify(struct options *o)
{
	static const struct kyo_tft tft;
	static const struct kyo_desc unknown = { "the panel", .tft = &tft };
	struct telling t = { .text = !o->json };
	const struct kyo_timing *timing;
	struct mode m = { };
	double frame_hz;

	if (!syncs_find(&m.syncs, o->capture, &o->probes))
		return false;

	choose(&m, o);
	timing = &m.best.timing;
	frame_hz = PS_PER_S / m.syncs.line / m.syncs.frame;
	o->probes.desc = o->panel.desc ?: &unknown;

	t.report = report_begin(o);
	put_int(t.report, "width", timing->hactive);
	put_int(t.report, "height", timing->vactive);
	put_hz(t.report, "frame_rate_hz", frame_hz);
	if (t.text)
		printf("TFT, %ux%u at %.2f Hz: %u lines in a frame, %u clocks in a line, at %.3f MHz\n",
		       timing->hactive, timing->vactive, frame_hz, m.syncs.frame,
		       (u32)kyo_htotal(timing), timing->clock_hz / 1e6);
	tell_timing(&t, &m);
	t.notes = put_array(t.report, "notes");
	tell_doubts(&t, o, &m);
	finish_json(t.report, o->json);

	return true;
}
