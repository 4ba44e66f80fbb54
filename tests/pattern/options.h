/* SPDX-License-Identifier: GPL-2.0-only */
/* The command line, and the things that it can ask for. */

#ifndef OPTIONS_H
#define OPTIONS_H

#include "patterns.h"
#include "report.h"

struct options {
	enum status (*action)(const struct options *options);
	const struct pattern *pattern;
	const struct format *format;	/* NULL for any */
	const struct kyo_desc *desc;
	const char *device;
	const char *connector;
	const char *png;
	const char *node;	/* the folder of a device tree node, if --panel named one */
	const char *serial;
	double duration;	/* in seconds; negative for none */
	double interval;	/* the seconds between two saves of the hours */
	double hours;
	bool ask;
	bool json;
	bool save;
};

enum status action_show(const struct options *options);
enum status action_flip(const struct options *options);
enum status action_png(const struct options *options);
enum status action_list(const struct options *options);
enum status action_check(const struct options *options);
enum status action_tune(const struct options *options);
enum status action_look(const struct options *options);
enum status action_inspect(const struct options *options);
enum status action_save(const struct options *options);
enum status action_restore(const struct options *options);
enum status action_hours(const struct options *options);
enum status action_set_hours(const struct options *options);
enum status action_keep_hours(const struct options *options);
enum status action_factory(const struct options *options);

/* Saves what the user has just tuned, and reports the file's name. */
void save_tuned(const struct panel *panel, struct json_object *report);

#endif
