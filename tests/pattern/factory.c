// SPDX-License-Identifier: GPL-2.0-only
/*
 * --factory: the test at the end of a production line. It checks the mode and the real rate, shows
 * the patterns, and then checks the panel's health and the hours of its tube. Questions go to
 * standard error, and the report to standard output.
 */

#include <stdlib.h>
#include <strings.h>

#include "check.h"
#include "input.h"
#include "plain.h"
#include "screen.h"
#include "tube.h"

#define BOARD_NODE	"/sys/firmware/devicetree/base"
#define MOST_SERIAL	64
#define PATTERN_S	1
/* The time that the power sequence gets, with KHB104's rest and the driver's clock measurement. */
#define LIGHT_S		10
#define POLL_S		0.05

enum shown_on { ANY_PANEL, ANY_STN, DUAL_SCAN };

static const struct step {
	const char *pattern;
	enum shown_on on;
	const char *question;
} steps[] = {
	{ "card", ANY_PANEL, "Are all four borders visible, with TOP at the top" },
	{ "bars", ANY_PANEL, "Are the bars white, yellow, cyan, green, magenta, red, blue, black" },
	{ "ramps", ANY_PANEL, "Does each ramp brighten evenly" },
	{ "checker", ANY_PANEL, "Is the screen an even grey, without sparkle" },
	{ "wiring", ANY_PANEL, "Does every band show its stripes, in its own colour" },
	{ "contrast", ANY_STN, "Is black dark and white bright, with 16 greys between them" },
	{ "seam", DUAL_SCAN, "Are the diagonals unbroken where the halves meet" },
	{ "black", ANY_PANEL, "Is the screen evenly black" },
	{ "white", ANY_PANEL, "Is the screen evenly white" },
};

/* This is static because an exit handler finishes the report if an error ends the program. */
static struct {
	struct json_object *report;
	struct verdict verdict;
	const char *serial;
	bool complete;
} test;

static const char *find_serial(const struct options *options)
{
	static char serial[MOST_SERIAL + 1];
	const char *given = options->serial;
	int length;

	if (!given)
		given = folder_get(BOARD_NODE, NULL, "serial-number", &length);
	if (!given)
		die(STATUS_USAGE, "the device tree has no serial-number; give one with --serial");

	snprintf(serial, sizeof(serial), "%s", given);
	make_printable(serial);
	if (!serial[strspn(serial, " ")] || strcmp(serial, given))
		die(STATUS_USAGE, "the serial number is '%s' (%zu bytes); give --serial 1 to %d printable ASCII characters",
		    serial, strlen(given), MOST_SERIAL);

	return serial;
}

static bool has_passed(void)
{
	return test.complete && test.verdict.passed;
}

static void finish_report(void)
{
	const char *result = test.complete ? "pass" : "incomplete";

	if (!test.report)
		return;

	if (!test.verdict.passed)
		result = "fail";
	put_text(test.report, "result", result);
	put_bool(test.report, "pass", has_passed());
	finish_json(test.report, !test.verdict.text);
	test.report = NULL;
	if (test.verdict.text)
		printf("Result for %s: %s\n", test.serial, result);
}

static void start_report(const struct options *options)
{
	const char *date = input_date();

	test.serial = find_serial(options);
	test.report = need(json_object_new_object());
	test.verdict = (struct verdict) { .text = !options->json, .passed = true };
	atexit(finish_report);

	put_text(test.report, "serial", test.serial);
	put_text(test.report, "date", date);
	put_text(test.report, "version", VERSION);
	if (!options->json)
		printf("Factory test of %s, %s\n", test.serial, date);
}

static bool is_lit(const struct panel *panel)
{
	char state[SYSFS_WORD_LEN];

	sysfs_read_word(panel->sysfs, "state", state);

	return !strcmp(state, "lit");
}

/* This and the other functions that wait return false if the test was interrupted. */
static bool pause_for(double seconds)
{
	return input_wait(false, -1, input_now() + seconds) != INPUT_SIGNAL;
}

static bool await_light(const struct panel *panel)
{
	double deadline = input_now() + LIGHT_S;

	while (!is_lit(panel) && input_now() < deadline)
		if (!pause_for(POLL_S))
			return false;

	return true;
}

static bool ask(const struct step *step, bool *good)
{
	char line[32];

	for (;;) {
		fprintf(stderr, "%s: %s (y or n)?\n", step->pattern, step->question);
		if (!input_line(line, sizeof(line)))
			return false;

		*good = !strcasecmp(line, "y") || !strcasecmp(line, "yes");
		if (*good || !strcasecmp(line, "n") || !strcasecmp(line, "no"))
			return true;

		fprintf(stderr, "'%s' is not an answer; give y or n\n", make_printable(line));
	}
}

static bool run_step(const struct options *options, const struct panel *panel,
		     const struct step *step, struct json_object *list)
{
	struct json_object *entry;
	bool good = true, lit;
	static int page;

	page = (page + 1) % SCREEN_PAGES;
	screen_draw(page, pattern_find(step->pattern));
	screen_show(page);
	if (options->ask && !ask(step, &good))
		return false;
	if (!options->ask && !pause_for(options->duration < 0 ? PATTERN_S : options->duration))
		return false;

	lit = is_lit(panel);
	entry = append_object(list);
	put_text(entry, "name", step->pattern);
	put_bool(entry, "lit", lit);
	if (options->ask)
		put_bool(entry, "accepted", good);
	else
		put_text(entry, "accepted", NULL);
	put_bool(entry, "pass", lit && good);
	test.verdict.passed &= lit && good;

	if (test.verdict.text) {
		const char *answer = good ? "accepted" : "rejected";

		printf("%-4s pattern %s: %s, %s\n", lit && good ? "ok" : "FAIL", step->pattern,
		       lit ? "shown" : "the panel was dark", options->ask ? answer : "not judged");
	}

	return true;
}

static bool suits(const struct step *step, const struct kyo_desc *desc)
{
	if (step->on == ANY_PANEL)
		return true;

	return desc->stn && (step->on == ANY_STN || desc->stn->bus == KYO_BUS_DUAL);
}

static bool run_steps(const struct options *options, const struct panel *panel)
{
	struct json_object *list = put_array(test.report, "patterns");
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(steps); i++)
		if (suits(&steps[i], panel->desc) && !run_step(options, panel, &steps[i], list))
			return false;

	return true;
}

static void check_health(const struct panel *panel)
{
	check_flag(&test.verdict, "panel is lit", is_lit(panel), true);
	check_rule(&test.verdict, "", &(struct kyo_rule) {
		"faults since the probe", "", panel_read(panel, "faults"), 0, 0,
	});
	check_put_health(test.report, panel, test.verdict.text);
}

static void check_tube(const struct panel *panel)
{
	struct json_object *object = need(json_object_new_object());
	unsigned int rated = tube_rated_hours(panel->desc);
	struct tube tube;
	bool known = tube_count(panel, &tube) == STATUS_OK;

	json_object_object_add(test.report, "tube", object);
	tube_describe(&tube, object);
	if (!known)
		remark("%s: %s", tube.path, tube.why);

	check_flag(&test.verdict, "tube's hours are known", known, true);
	if (known && rated)
		check_rule(&test.verdict, "", &(struct kyo_rule) {
			"tube's hours", "h", tube.seconds / SECONDS_PER_HOUR, 0, rated,
		});
	if (test.verdict.text)
		tube_print(&tube);
}

/* Returns false if the test was interrupted. */
static bool run_test(const struct options *options, const struct display *display)
{
	bool frames, complete;

	screen_start(display, options);
	if (!await_light(&display->panel))
		return false;

	frames = check_display(options, display, &test.verdict, test.report);
	check_flag(&test.verdict, "frames come", frames, true);
	complete = !frames || run_steps(options, &display->panel);
	check_health(&display->panel);
	check_tube(&display->panel);

	return complete;
}

enum status action_factory(const struct options *options)
{
	struct display display;

	start_report(options);
	display_find(options, &display);
	display_need_panel(&display);
	display_describe(&display, test.report);
	if (!display.panel.sysfs[0])
		die(STATUS_SYSTEM, "panel-kyocera does not drive %s, so its health is unknown; use --check",
		    display.name);

	test.complete = run_test(options, &display);
	finish_report();

	return has_passed() ? STATUS_OK : STATUS_FAILED;
}
