// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tuning from the keyboard while a pattern is shown. --contrast adjusts VCONT, or an
 * adjustable VLCD. --look adjusts the tone curve, the threshold, inversion and mirroring.
 */

#include "input.h"
#include "screen.h"
#include "settings.h"

#define FINE_UV		10000
#define COARSE_UV	100000

static struct json_object *tuning_report(const struct display *display, bool keep)
{
	struct json_object *report = need(json_object_new_object());

	display_describe(display, report);
	put_bool(report, "kept", keep);

	return report;
}

/*
 * Prints the outcome, and saves it if --save was given. @name is what was tuned. @kept is the
 * new setting as the user can write it down, or NULL if the user cancelled.
 */
static enum status tuning_finish(const struct options *options, const struct panel *panel,
				 struct json_object *report, const char *name, const char *kept)
{
	if (!options->json && kept)
		puts(kept);
	else if (!options->json)
		printf("%s is as it was.\n", name);
	if (kept && options->save)
		save_tuned(panel, report);
	finish_json(report, options->json);

	return STATUS_OK;
}

static int read_uv(const struct panel *panel, const char *file)
{
	int uv, ret = sysfs_read(panel->sysfs, file, &uv);

	if (ret)
		die(STATUS_SYSTEM, "cannot read %s: %s; is panel-kyocera driving the panel?", file,
		    strerror(-ret));

	return uv;
}

static void set_uv(const struct panel *panel, int uv)
{
	int ret = sysfs_write(panel->sysfs, "vcont_microvolt", uv);

	if (ret)
		die(STATUS_SYSTEM, "cannot set %s to %d uV: %s; %s", kyo_contrast_name(panel->desc),
		    uv, strerror(-ret), ret == -EACCES ? "run as root" : "see dmesg");
}

static int step_of(int key)
{
	switch (key) {
	case '+':
	case '=':
		return FINE_UV;
	case '-':
		return -FINE_UV;
	case ']':
		return COARSE_UV;
	case '[':
		return -COARSE_UV;
	default:
		return 0;
	}
}

/* Handles keys until the user is done. Returns true to keep the new voltage. */
static bool tune_contrast(const struct panel *panel, int uv, int least, int most)
{
	int key;

	fputs("+ and - (right, left): 10 mV. ] and [ (up, down): 100 mV. Enter keeps, q cancels.\n",
	      stderr);
	input_raw();
	do {
		fprintf(stderr, "\r%s %.3f V (%.2f to %.2f) ", kyo_contrast_name(panel->desc),
			read_uv(panel, "vcont_microvolt") / 1e6, least / 1e6, most / 1e6);
		key = input_key();
		/* Step the requested voltage, even while a coarse source has not yet moved. */
		if (step_of(key)) {
			uv = min_t(int, max_t(int, uv + step_of(key), least), most);
			set_uv(panel, uv);
		}
	} while (input_goes_on(key));
	fputc('\n', stderr);

	return input_keeps(key);
}

enum status action_tune(const struct options *options)
{
	struct json_object *report;
	struct display display;
	const struct panel *panel = &display.panel;
	int first, least, most, nominal_uv;
	char line[64];
	bool keep;

	display_find(options, &display);
	display_need_panel(&display);
	if (!panel->desc->stn)
		die(STATUS_USAGE, "%s is a TFT and has no VCONT; --contrast is for STN panels",
		    panel->desc->part);
	if (!kyo_has_contrast(panel->desc))
		die(STATUS_USAGE, "%s has no source of VCONT in the device tree; adjust its trimmer while 'kyocera-pattern contrast' runs",
		    panel->desc->part);

	first = read_uv(panel, "vcont_microvolt");
	least = read_uv(panel, "vcont_min_microvolt");
	most = read_uv(panel, "vcont_max_microvolt");
	if (least == most)
		die(STATUS_USAGE, "%s is fixed on this board; adjust its trimmer while 'kyocera-pattern contrast' runs",
		    kyo_contrast_name(panel->desc));

	screen_start(&display, options);
	keep = tune_contrast(panel, first, least, most);
	if (!keep)
		set_uv(panel, first);

	nominal_uv = read_uv(panel, "vcont_nominal_microvolt");
	snprintf(line, sizeof(line), nominal_uv < 0 ? "kyo,vcont-microvolt = <(%d)>;" :
		 "kyo,vcont-microvolt = <%d>;", nominal_uv);
	report = tuning_report(&display, keep);
	put_int(report, "vcont_microvolt", read_uv(panel, "vcont_microvolt"));
	put_text(report, "device_tree", line);

	return tuning_finish(options, panel, report, kyo_contrast_name(panel->desc),
			     keep ? line : NULL);
}

/* The keys of --look. A step of 0 toggles a flag. */
static const struct {
	char key;
	enum kyo_look_item item;
	int step;
} keys[] = {
	{ '+', KYO_LOOK_GAMMA, 10 },
	{ '=', KYO_LOOK_GAMMA, 10 },
	{ '-', KYO_LOOK_GAMMA, -10 },
	{ ']', KYO_LOOK_THRESHOLD, 16 },
	{ '[', KYO_LOOK_THRESHOLD, -16 },
	{ 'i', KYO_LOOK_INVERT },
	{ 'h', KYO_LOOK_FLIP_X },
	{ 'v', KYO_LOOK_FLIP_Y },
};

static void apply(const struct panel *panel, const struct settings *look)
{
	char why[128];
	enum status status = settings_apply(panel, look, why, sizeof(why));

	if (status)
		die(status, "%s", why);
}

static void press(struct settings *look, int key)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(keys); i++) {
		const struct kyo_look_rule *rule = kyo_look_rule(keys[i].item);
		int *value = &look->value[keys[i].item];

		if (keys[i].key != key)
			continue;

		*value = keys[i].step ? *value + keys[i].step : !*value;
		*value = min_t(int, max_t(int, *value, rule->least), rule->most);
	}
}

/* Formats @look as parameters for an overlay. */
static const char *parameters(const struct settings *look)
{
	static char text[80];
	const int *value = look->value;

	snprintf(text, sizeof(text), "gamma=%d threshold=%d%s%s%s", value[KYO_LOOK_GAMMA],
		 value[KYO_LOOK_THRESHOLD], value[KYO_LOOK_INVERT] ? " invert" : "",
		 value[KYO_LOOK_FLIP_X] ? " invx" : "", value[KYO_LOOK_FLIP_Y] ? " invy" : "");

	return text;
}

/* Handles keys until the user is done. Returns true to keep the new look. */
static bool tune_look(const struct panel *panel, struct settings *look)
{
	int key;

	fputs("+ and - (right, left): tone curve. ] and [ (up, down): threshold, 0 dithers.\n"
	      "i inverts, h and v mirror. Enter keeps, q cancels.\n", stderr);
	input_raw();
	do {
		fprintf(stderr, "\r%-42s", parameters(look));
		key = input_key();
		press(look, key);
		apply(panel, look);
	} while (input_goes_on(key));
	fputc('\n', stderr);

	return input_keeps(key);
}

enum status action_look(const struct options *options)
{
	struct json_object *report;
	struct settings first, look;
	struct display display;
	const struct panel *panel = &display.panel;
	bool keep;

	display_find(options, &display);
	display_need_panel(&display);
	first = settings_now(panel);
	first.has[CONTRAST] = false;
	if (!first.has[KYO_LOOK_GAMMA])
		die(STATUS_USAGE, "kyocera-stn-dpi does not drive %s; --look is for an STN on an RGB port",
		    panel->desc->part);

	screen_start(&display, options);
	look = first;
	keep = tune_look(panel, &look);
	if (!keep) {
		look = first;
		apply(panel, &look);
	}

	report = tuning_report(&display, keep);
	settings_describe(&look, report);
	put_text(report, "parameters", parameters(&look));

	return tuning_finish(options, panel, report, "The look", keep ? parameters(&look) : NULL);
}
