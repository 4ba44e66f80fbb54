// SPDX-License-Identifier: GPL-2.0-only
/* --look: the tone curve, the threshold, inversion and mirroring, from the keyboard. */

#include "input.h"
#include "screen.h"
#include "settings.h"

/* A step of 0 turns a flag over. */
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

/* As the overlays take it. */
static const char *parameters(const struct settings *look)
{
	static char text[80];
	const int *value = look->value;

	snprintf(text, sizeof(text), "gamma=%d threshold=%d%s%s%s", value[KYO_LOOK_GAMMA],
		 value[KYO_LOOK_THRESHOLD], value[KYO_LOOK_INVERT] ? " invert" : "",
		 value[KYO_LOOK_FLIP_X] ? " invx" : "", value[KYO_LOOK_FLIP_Y] ? " invy" : "");

	return text;
}

/* True to keep the new look. */
static bool tune(const struct panel *panel, struct settings *look)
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
	struct json_object *report = need(json_object_new_object());
	struct settings first, look;
	struct display display;
	const struct panel *panel = &display.panel;
	bool keep;

	display_find(options, &display);
	display_need_panel(&display);
	first = settings_now(panel);
	first.has[CONTRAST] = false;
	if (!first.has[KYO_LOOK_GAMMA])
		die(STATUS_USAGE, "kyocera-stn-dpi does not feed %s; --look is for an STN on an RGB port",
		    panel->desc->part);

	screen_take(&display, options->format);
	screen_draw(0, options->pattern);
	screen_show(0);

	look = first;
	keep = tune(panel, &look);
	if (!keep) {
		look = first;
		apply(panel, &look);
	}

	display_describe(&display, report);
	put_bool(report, "kept", keep);
	settings_describe(&look, report);
	put_text(report, "parameters", parameters(&look));
	if (!options->json)
		puts(keep ? parameters(&look) : "The look is as it was.");
	if (keep && options->save)
		save_tuned(panel, report);
	finish_json(report, options->json);

	return STATUS_OK;
}
