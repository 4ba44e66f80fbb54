// SPDX-License-Identifier: GPL-2.0-only
/*
 * --inspect: guides the datasheet's visual inspection. The questions go to standard error, and
 * the report to standard output.
 */

#include <ctype.h>
#include <stdlib.h>

#include "input.h"
#include "screen.h"
#include "standards.h"

#define MAX_COUNT	9999
#define UNANSWERED	(-1)

static void show_field(const char *name)
{
	static const char *shown = "";
	static int page;

	if (!strcmp(name, shown))
		return;

	shown = name;
	page = (page + 1) % SCREEN_PAGES;
	screen_draw(page, pattern_find(name));
	screen_show(page);
	fprintf(stderr, "\nThe field is %s.\n", name);
}

static int ask(const struct item *item)
{
	const char *field = item->field;
	char line[32], *end;
	long count;

	for (;;) {
		show_field(field);
		fprintf(stderr, "%s (at most %d)? ", item->text, item->limit);
		if (!input_line(line, sizeof(line)))
			return UNANSWERED;

		count = strtol(line, &end, 10);
		if (isdigit((u8)line[0]) && !*end && count <= MAX_COUNT)
			return count;

		if (!strcmp(line, "b") || !strcmp(line, "w"))
			field = line[0] == 'b' ? "black" : "white";
		else
			fprintf(stderr, "'%s' is not a count; give 0 to %d, or b or w for the other field\n",
				line, MAX_COUNT);
	}
}

static void report_item(struct json_object *items, const struct item *item, int count, bool text)
{
	struct json_object *entry = append_object(items);
	bool met = count <= item->limit;

	put_text(entry, "id", item->id);
	put_text(entry, "text", item->text);
	put_int(entry, "count", count);
	put_int(entry, "limit", item->limit);
	put_bool(entry, "pass", met);
	if (text)
		printf("%-4s %s: %d (at most %d)\n", met ? "ok" : "FAIL", item->text, count,
		       item->limit);
}

/* Reports the first @answered items, so that an interrupted inspection loses no answer. */
static enum status report(const struct options *o, const struct display *d, const int *counts,
			  int answered)
{
	struct json_object *top = need(json_object_new_object()), *list;
	const char *result = standard_item(d->panel.desc, answered) ? "incomplete" : "pass";
	const char *date = input_date();
	int i;

	display_describe(d, top);
	put_text(top, "date", date);
	if (!o->json)
		printf("Visual inspection of %s, %s\n", d->panel.desc->part, date);

	list = put_array(top, "items");
	for (i = 0; i < answered; i++) {
		const struct item *item = standard_item(d->panel.desc, i);

		report_item(list, item, counts[i], !o->json);
		if (counts[i] > item->limit)
			result = "fail";
	}

	put_text(top, "result", result);
	finish_json(top, o->json);
	if (!o->json)
		printf("Result: %s\n", result);

	return strcmp(result, "pass") ? STATUS_FAILED : STATUS_OK;
}

enum status action_inspect(const struct options *options)
{
	const struct item *item;
	struct display display;
	enum status status;
	int *counts = NULL;
	int dots = 0, i;

	display_find(options, &display);
	display_need_panel(&display);
	if (!panel_by_part(display.panel.desc->part))
		die(STATUS_USAGE, "%s has no inspection standard in this program; --help lists the panels that have one",
		    display.panel.desc->part);
	display.panel.desc = panel_by_part(display.panel.desc->part);
	screen_take(&display, options->format);

	fprintf(stderr, "%s\n%s\nAnswer with a count; b and w show the black and the white field.\n",
		standard_conditions, standard_preparation(display.panel.desc));
	for (i = 0; (item = standard_item(display.panel.desc, i)); i++) {
		counts = need(reallocarray(counts, i + 1, sizeof(*counts)));
		counts[i] = item->tally == DOT_TOTAL ? dots : ask(item);
		if (counts[i] == UNANSWERED)
			break;
		if (item->tally == COUNTED_DOT)
			dots += counts[i];
	}
	fputc('\n', stderr);

	status = report(options, &display, counts, i);
	free(counts);

	return status;
}
