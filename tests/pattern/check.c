// SPDX-License-Identifier: GPL-2.0-only
/* --check: compares the current mode and the measured refresh rate with the datasheet. */

#include <stdlib.h>

#include "check.h"
#include "screen.h"

#define SAMPLES			61
/* A rate this far from the mode's is assumed to mean that the SoC cannot make the clock. */
#define RATE_TOLERANCE_PERCENT	5

void check_rule(struct verdict *v, const char *prefix, const struct kyo_rule *rule)
{
	struct json_object *line = append_object(v->lines);
	char allowed[KYO_ALLOWED_LEN], name[128];
	bool met = kyo_rule_met(rule);

	snprintf(name, sizeof(name), "%s%s", prefix, rule->name);
	put_text(line, "name", name);
	put_int(line, "value", rule->value);
	put_text(line, "unit", rule->unit);
	put_int(line, "min", rule->min);
	if (rule->max == KYO_NO_LIMIT)
		put_text(line, "max", NULL);
	else
		put_int(line, "max", rule->max);
	put_bool(line, "pass", met);

	kyo_rule_allowed(rule, allowed);
	if (v->text)
		printf("%-4s %s: %llu%s%s (%s)\n", met ? "ok" : "FAIL", name, rule->value,
		       rule->unit[0] ? " " : "", rule->unit, allowed);
	v->passed &= met;
}

void check_flag(struct verdict *v, const char *name, u32 set, bool wanted)
{
	check_rule(v, "", &(struct kyo_rule) { name, "", !!set, wanted, wanted });
}

static int compare_times(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

/*
 * Measures the refresh rate from the median frame time, which a late interrupt does not affect.
 * Returns 0 if no frames come.
 */
static double measure_hz(const struct display *d, int index)
{
	double periods[SAMPLES], before = 0;
	unsigned int sequence = 0;
	int i;

	for (i = -1; i < SAMPLES; i++) {
		drmVBlank blank = { };
		double now;

		blank.request.type = DRM_VBLANK_RELATIVE | index << DRM_VBLANK_HIGH_CRTC_SHIFT;
		blank.request.sequence = 1;
		if (drmWaitVBlank(d->fd, &blank) || blank.reply.sequence == sequence)
			return 0;

		now = blank.reply.tval_sec + blank.reply.tval_usec / 1e6;
		if (i >= 0)
			periods[i] = (now - before) / (blank.reply.sequence - sequence);
		before = now;
		sequence = blank.reply.sequence;
	}
	qsort(periods, SAMPLES, sizeof(*periods), compare_times);

	return 1 / periods[SAMPLES / 2];
}

/*
 * Returns the CRTC's mode. An active display is left alone, whoever its DRM master is. An
 * inactive one is enabled first.
 */
static drmModeModeInfo live_mode(const struct options *o, const struct display *d, int *index)
{
	drmModeModeInfo mode;
	drmModeCrtc *crtc;
	u64 active = 0;

	drmSetClientCap(d->fd, DRM_CLIENT_CAP_ATOMIC, 1);
	kms_property(d->fd, screen_live_crtc(d, index), "ACTIVE", &active);
	if (!active)
		screen_start(d, o);

	crtc = need(drmModeGetCrtc(d->fd, screen_live_crtc(d, index)));
	mode = crtc->mode;
	drmModeFreeCrtc(crtc);

	return mode;
}

static void judge_mode(struct verdict *v, const struct panel *panel, const drmModeModeInfo *m,
		       double hz)
{
	const struct kyo_desc *desc = panel->desc;
	const struct kyo_supply *supply;
	struct kyo_timing t = {
		1000 * m->clock,
		m->hdisplay, m->hsync_start - m->hdisplay, m->hsync_end - m->hsync_start,
		m->htotal - m->hsync_end,
		m->vdisplay, m->vsync_start - m->vdisplay, m->vsync_end - m->vsync_start,
		m->vtotal - m->vsync_end,
	};
	struct kyo_rules asked, measured;
	unsigned int i;

	supply = kyo_supply_at(desc, panel_read(panel, "vdd_microvolt")) ?: desc->supplies;
	kyo_timing_check(desc, supply, &t, &asked);
	for (i = 0; i < asked.count; i++)
		check_rule(v, "", &asked.rule[i]);
	check_flag(v, "hsync-active", !(m->flags & DRM_MODE_FLAG_NHSYNC), kyo_hsync_high(desc));
	check_flag(v, "vsync-active", !(m->flags & DRM_MODE_FLAG_NVSYNC), kyo_vsync_high(desc));
	check_flag(v, "interlaced or doublescan",
		   m->flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN), false);
	if (!hz)
		return;

	check_rule(v, "measured ", &(struct kyo_rule) {
		"refresh rate against the mode's", "mHz", 1000 * hz,
		mode_hz(m) * 10 * (100 - RATE_TOLERANCE_PERCENT),
		mode_hz(m) * 10 * (100 + RATE_TOLERANCE_PERCENT),
	});

	/* Check the times and rates again, with the clock that the SoC really makes. */
	t.clock_hz = hz * m->htotal * m->vtotal;
	kyo_timing_check(desc, supply, &t, &measured);
	for (i = 0; i < measured.count; i++)
		if (measured.rule[i].kind != KYO_RULE_COUNT)
			check_rule(v, "measured ", &measured.rule[i]);
}

bool check_display(const struct options *options, const struct display *display,
		   struct verdict *v, struct json_object *report)
{
	int index = 0;
	drmModeModeInfo mode = live_mode(options, display, &index);
	double hz = measure_hz(display, index);

	put_hz(report, "refresh_hz", mode_hz(&mode));
	put_hz(report, "measured_hz", hz);
	v->lines = put_array(report, "checks");
	judge_mode(v, &display->panel, &mode, hz);

	return hz > 0;
}

void check_put_health(struct json_object *report, const struct panel *panel, bool text)
{
	int faults = panel_read(panel, "faults"), seconds = panel_read(panel, "backlight_seconds");
	char state[SYSFS_WORD_LEN];

	if (sysfs_read_word(panel->sysfs, "state", state))
		return;

	put_text(report, "state", state);
	put_int(report, "faults", faults);
	put_int(report, "backlight_seconds", seconds);
	if (text)
		printf("state: %s, faults: %d, backlight: %d s\n", state, faults, seconds);
}

enum status action_check(const struct options *options)
{
	struct json_object *report = need(json_object_new_object());
	struct verdict v = { .text = !options->json, .passed = true };
	struct display display;

	display_find(options, &display);
	display_need_panel(&display);
	display_describe(&display, report);
	if (!check_display(options, &display, &v, report))
		die(STATUS_SYSTEM, "no frames come from %s: it was blanked, or its clock has stopped; see dmesg",
		    display.name);

	check_put_health(report, &display.panel, v.text);
	put_bool(report, "pass", v.passed);
	finish_json(report, options->json);
	if (v.text)
		printf("%s: %s\n", display.panel.desc->part, v.passed ? "PASS" : "FAIL");

	return v.passed ? STATUS_OK : STATUS_FAILED;
}
