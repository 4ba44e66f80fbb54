/* SPDX-License-Identifier: GPL-2.0-only */
/* The command line, and the verbs. */

#ifndef OPTIONS_H
#define OPTIONS_H

#include "probes.h"
#include "report.h"
#include "tft.h"

/* The panel that --panel names, with the settings from its device tree node. */
struct chosen {
	const struct kyo_desc *desc;	/* NULL without that flag */
	struct kyo_waits waits;
	u32 rest_ms;
	struct tft_edges edges;
	bool alternate_bytes;
};

/* The flags that stand before one file, or after the last. They apply once a file is open. */
struct file_flags {
	const char *path;
	char *pairs[NUM_LINES];
	unsigned int count;
	double hz;
};

struct options {
	struct file_flags *files;	/* one more than @num_files */
	unsigned int num_files;
	struct capture *capture;	/* the file that is open */
	struct chosen panel;
	struct probes probes;
	const char *png;
	u32 width;		/* a TFT's, for identify; or 0 */
	double volts;		/* 0: the panel's lowest VDD */
	double least_wait_ms;	/* negative: use the driver's waits */
	u32 frame;		/* 0: the mean of all frames */
	bool json, active_low, complete, no_m;
};

void chosen_find(struct chosen *chosen, const char *name);

/* Opens a file as @options->capture, and finds its probes. A verb begins with the first open. */
void options_open(struct options *options, unsigned int file);

enum status verb_check(struct options *options);
enum status verb_picture(struct options *options);
enum status verb_identify(struct options *options);

/* Begins a report with the file's name, its sample rate and the channel of each line. */
struct json_object *report_begin(const struct options *options);

#endif
