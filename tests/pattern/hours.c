// SPDX-License-Identifier: GPL-2.0-only
/* --hours, --set-hours and --keep-hours: the actions that report and save the tubes' hours. */

#include "input.h"
#include "options.h"
#include "store.h"
#include "tube.h"

static bool is_chosen(const struct options *options, const struct panel *panel)
{
	return panel->desc && (!options->desc || options->desc == panel->desc);
}

static unsigned int count_chosen(const struct options *options)
{
	unsigned int i, count = 0;
	struct panel panel;

	for (i = 0; panel_bound(i, &panel); i++)
		count += is_chosen(options, &panel);

	return count;
}

static enum status count_tube(const struct options *options, const struct panel *panel,
			      struct tube *tube)
{
	if (options->action == action_set_hours)
		return tube_set(panel, options->hours * SECONDS_PER_HOUR, tube);

	return options->save ? tube_save(panel, tube) : tube_count(panel, tube);
}

enum status action_hours(const struct options *options)
{
	struct json_object *report = need(json_object_new_object()), *list, *entry;
	enum status status = STATUS_OK, outcome;
	struct panel panel;
	struct tube tube;
	unsigned int i;

	put_text(report, "folder", store_folder());
	list = put_array(report, "panels");
	for (i = 0; panel_bound(i, &panel); i++) {
		if (!is_chosen(options, &panel))
			continue;

		outcome = count_tube(options, &panel, &tube);
		status = MAX(status, outcome);
		entry = append_object(list);
		put_text(entry, "panel", panel.desc->part);
		tube_describe(&tube, entry);
		if (!options->json)
			tube_print(&tube);
		if (outcome)
			remark("%s: %s", tube.path, tube.why);
	}
	if (!json_object_array_length(list)) {
		remark("no %s is bound; apply its overlay and load panel-kyocera",
		       options->desc ? options->desc->part : "panel");
		status = STATUS_SYSTEM;
	}
	finish_json(report, options->json);

	return status;
}

enum status action_set_hours(const struct options *options)
{
	unsigned int count = count_chosen(options);

	if (count > 1)
		die(STATUS_USAGE, "--set-hours would change %u panels; name one with --panel, or edit total_seconds in its file in %s",
		    count, store_folder());

	return action_hours(options);
}

/* Saves every panel's hours. @quiet keeps a lasting failure from filling the system's log. */
static enum status save_all(const struct options *options, bool quiet)
{
	enum status status = STATUS_OK, outcome;
	struct panel panel;
	struct tube tube;
	unsigned int i;

	for (i = 0; panel_bound(i, &panel); i++) {
		if (!is_chosen(options, &panel))
			continue;

		outcome = tube_save(&panel, &tube);
		status = MAX(status, outcome);
		if (outcome && !quiet)
			remark("%s: %s", tube.path, tube.why);
	}

	return status;
}

/*
 * Neither a missing panel nor a failed write ends the loop, since the driver may be loaded and the
 * folder mounted later. The driver's counter keeps the time until a write succeeds.
 */
enum status action_keep_hours(const struct options *options)
{
	double end = input_now() + options->duration, next;
	enum status status = STATUS_OK;
	bool last = false;

	/* Refuse a damaged defaults file now, and not only once a panel is bound. */
	store_folder();
	input_catch_signals();
	while (!last) {
		status = save_all(options, status != STATUS_OK);
		next = input_now() + options->interval;
		if (options->duration >= 0 && next >= end) {
			next = end;
			last = true;
		}
		if (input_wait(false, -1, next) == INPUT_SIGNAL)
			last = true;
	}

	return save_all(options, status != STATUS_OK);
}
