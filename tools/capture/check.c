// SPDX-License-Identifier: GPL-2.0-only
/* The verb check: compares a capture with a panel's limits. */

#include <stdlib.h>

#include "options.h"
#include "stn.h"
#include "tft.h"

enum status verb_check(struct options *o)
{
	const struct kyo_desc *desc = o->panel.desc;
	struct verdict v = { &o->probes, o->capture->tick, .text = !o->json };
	const struct kyo_supply *supply;
	struct stn_measures measures;
	struct json_object *report;
	struct power *power;
	enum kyo_step step;
	enum status status;

	if (!desc)
		die(STATUS_USAGE, "check needs --panel; 'identify' describes an unknown one");
	supply = o->volts ? kyo_supply_at(desc, o->volts * 1e6) : desc->supplies;
	if (!supply)
		die(STATUS_USAGE, "--vdd is %g, at which %s does not run; its lowest range is %g to %g",
		    o->volts, desc->part, desc->supplies->uv.min / 1e6,
		    desc->supplies->uv.max / 1e6);
	if (!probes_mask(&o->probes, 0, DATA))
		probes_die_unnamed(&o->probes, o->capture, CP,
				   "no channel has the name of a clock or a supply");

	for (step = KYO_VDD; o->least_wait_ms >= 0 && step < KYO_NUM_STEPS; step++) {
		o->panel.waits.on_ms[step] = MIN(o->panel.waits.on_ms[step], o->least_wait_ms);
		o->panel.waits.off_ms[step] = MIN(o->panel.waits.off_ms[step], o->least_wait_ms);
	}

	report = report_begin(o);
	put_text(report, "panel", desc->part);
	v.lines = put_array(report, "checks");
	if (desc->stn) {
		power = stn_measure(o->capture, &o->probes, &measures);
		stn_judge(&measures, &v, supply);
	} else {
		power = tft_check(o->capture, &v);
	}
	power_judge(power, &v, &o->panel.waits, o->panel.rest_ms);
	free(power);

	status = verdict_end(&v, report);
	finish_json(report, o->json);

	return status;
}
