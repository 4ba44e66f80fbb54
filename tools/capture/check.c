// SPDX-License-Identifier: GPL-2.0-only
/* The verb check: compares captures with a panel's limits. */

#include <stdlib.h>

#include "options.h"
#include "stn.h"
#include "summary.h"

/* Reads the capture once, and returns its findings for the caller to free. */
static struct verdict *judge_capture(struct options *o, const struct kyo_supply *supply,
				     struct glitches *glitches)
{
	struct verdict *v = need(malloc(sizeof(*v)));
	struct stn_measures stn;
	struct tft_measures tft;
	struct power *power;

	*v = (struct verdict) {
		&o->probes, o->capture, o->capture->tick, o->complete || o->num_files > 1, o->no_m,
		.glitches = glitches,
	};
	if (o->panel.desc->stn) {
		power = stn_measure(o->capture, &o->probes, &supply->switching, glitches, &stn);
		stn_judge(&stn, v, &supply->switching);
	} else {
		power = tft_measure(o->capture, &o->probes, &o->panel.edges, glitches, &tft);
		tft_judge(&tft, v, &o->panel.edges);
	}
	power_judge(power, v, &o->panel.waits, o->panel.rest_ms);
	free(power);

	return v;
}

static bool fails_beside_a_glitch(const struct verdict *v)
{
	unsigned int i;
	s64 ps = 0;

	for (i = 0; i < v->count; i++)
		if (v->findings[i].result == FAILED)
			return glitches_nearest(v->glitches, &ps);

	return false;
}

static void check_capture(struct options *o, const struct kyo_supply *supply,
			  struct summary *summary)
{
	struct glitches glitches = { };
	struct verdict *v, *without;

	v = judge_capture(o, supply, &glitches);
	if (fails_beside_a_glitch(v)) {
		glitches.hide = true;
		without = judge_capture(o, supply, &glitches);
		verdict_excuse_glitches(v, without);
		free(without);
	}
	summary_add(summary, v);
	free(v);
}

/* The report's own file, rate and lines are the first capture's. */
static struct json_object *report_first(struct json_object *captures)
{
	struct json_object *report = NULL;

	json_object_deep_copy(json_object_array_get_idx(captures, 0), &report, NULL);
	json_object_object_add(need(report), "captures", captures);

	return report;
}

enum status verb_check(struct options *o)
{
	const struct kyo_desc *desc = o->panel.desc;
	struct summary summary = { desc, !o->json, o->complete };
	struct json_object *captures, *report;
	const struct kyo_supply *supply;
	enum kyo_step step;
	enum status status;
	unsigned int file;

	if (!desc)
		die(STATUS_USAGE, "check needs --panel; 'identify' describes an unknown one");
	supply = o->volts ? kyo_supply_at(desc, o->volts * 1e6) : desc->supplies;
	if (!supply)
		die(STATUS_USAGE, "--vdd is %g, at which %s does not run; its lowest range is %g to %g",
		    o->volts, desc->part, desc->supplies->uv.min / 1e6,
		    desc->supplies->uv.max / 1e6);

	for (step = KYO_VDD; o->least_wait_ms >= 0 && step < KYO_NUM_STEPS; step++) {
		o->panel.waits.on_ms[step] = MIN(o->panel.waits.on_ms[step], o->least_wait_ms);
		o->panel.waits.off_ms[step] = MIN(o->panel.waits.off_ms[step], o->least_wait_ms);
	}

	captures = need(json_object_new_array());
	for (file = 0; file < o->num_files; file++) {
		if (file)
			options_open(o, file);
		if (!probes_mask(&o->probes, 0, DATA))
			probes_die_unnamed(&o->probes, o->capture, CP,
					   "no channel has the name of a clock or a supply");
		json_object_array_add(captures, report_begin(o));
		check_capture(o, supply, &summary);
	}

	report = report_first(captures);
	put_text(report, "panel", desc->part);
	status = summary_end(&summary, report);
	finish_json(report, o->json);

	return status;
}
