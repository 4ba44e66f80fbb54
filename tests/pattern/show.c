// SPDX-License-Identifier: GPL-2.0-only
/* The actions that show a pattern: still, with page flips (--flip), or in a file (--png). */

#include <stdlib.h>
#include <unistd.h>

#include "image.h"
#include "input.h"
#include "screen.h"

#define MARKER	8

struct flips {
	unsigned int count, missed;
	unsigned int sequence;
	double first, last;
};

static struct json_object *describe(const struct options *o, const struct canvas *c, double hz)
{
	struct json_object *report = need(json_object_new_object());

	put_text(report, "pattern", o->pattern->name);
	put_text(report, "format", c->format->name);
	put_int(report, "width", c->width);
	put_int(report, "height", c->height);
	put_hz(report, "refresh_hz", hz);

	return report;
}

/* Only a foreground job may read the terminal; a background job would be stopped for it. */
static bool has_keyboard(void)
{
	return isatty(STDIN_FILENO) && tcgetpgrp(STDIN_FILENO) == getpgrp();
}

static struct json_object *start(const struct options *o, struct display *d)
{
	const struct canvas *c;
	struct json_object *report;

	display_find(o, d);
	c = screen_start(d, o);

	report = describe(o, c, mode_hz(&d->mode));
	display_describe(d, report);
	if (!o->json)
		printf("%s on %s, %s %s: %dx%d at %.2f Hz, %s%s\n", o->pattern->name,
		       d->panel.desc ? d->panel.desc->part : "a display", d->path, d->name,
		       c->width, c->height, mode_hz(&d->mode), c->format->name,
		       has_keyboard() ? "; Enter ends" : "");
	fflush(stdout);

	return report;
}

static double deadline_of(const struct options *o)
{
	return o->duration < 0 ? -1 : input_now() + o->duration;
}

/* Waits. Returns true for an event on @fd, and false on Enter, a signal or the deadline. */
static bool await(int fd, double deadline)
{
	int got;

	do {
		got = input_wait(has_keyboard(), fd, deadline);
	} while (got >= 0 && got != '\n');

	return got == INPUT_EVENT;
}

enum status action_show(const struct options *options)
{
	struct display display;

	finish_json(start(options, &display), options->json);
	fflush(stdout);
	await(-1, deadline_of(options));

	return STATUS_OK;
}

static void flipped(int fd, unsigned int sequence, unsigned int sec, unsigned int usec, void *data)
{
	struct flips *f = data;

	f->last = sec + usec / 1e6;
	if (!f->count)
		f->first = f->last;
	else if (sequence != f->sequence)
		f->missed += sequence - f->sequence - 1;
	f->sequence = sequence;
	f->count++;
}

/* Draws a block that moves along the bottom edge, so that a stutter is visible. */
static void draw_marker(const struct canvas *c, unsigned int count)
{
	canvas_fill(c, 0, c->height - MARKER, c->width, MARKER, BLACK);
	canvas_fill(c, 2 * count % c->width, c->height - MARKER, MARKER, MARKER, WHITE);
}

enum status action_flip(const struct options *options)
{
	drmEventContext events = { .version = 2, .page_flip_handler = flipped };
	const struct canvas *pages[SCREEN_PAGES];
	struct json_object *report;
	struct display display;
	struct flips f = { };
	double deadline, hz;
	int page;

	report = start(options, &display);
	for (page = 0; page < SCREEN_PAGES; page++)
		pages[page] = screen_draw(page, options->pattern);

	deadline = deadline_of(options);
	for (;;) {
		page = (f.count + 1) % SCREEN_PAGES;
		draw_marker(pages[page], f.count);
		screen_flip(page, &f);
		if (!await(display.fd, deadline))
			break;
		if (drmHandleEvent(display.fd, &events))
			break;
	}

	hz = f.last > f.first ? (f.count - 1) / (f.last - f.first) : 0;
	put_int(report, "flips", f.count);
	put_hz(report, "flip_hz", hz);
	put_int(report, "missed_frames", f.missed);
	finish_json(report, options->json);
	if (!options->json)
		printf("%u flips at %.2f Hz, %u frames missed\n", f.count, hz, f.missed);

	return STATUS_OK;
}

static void write_png(const char *path, const struct canvas *c)
{
	u8 *rgb = need(calloc(c->width * c->height, 3)), *at = rgb;
	int x, y;

	for (y = 0; y < c->height; y++) {
		for (x = 0; x < c->width; x++) {
			u32 colour = canvas_get(c, x, y);

			*at++ = colour >> 16;
			*at++ = colour >> 8;
			*at++ = colour;
		}
	}
	image_write(path, c->width, c->height, rgb);
	free(rgb);
}

enum status action_png(const struct options *options)
{
	const struct kyo_timing *t;
	struct json_object *report;
	struct panel panel;
	struct canvas c;
	double hz;

	panel_bound(0, &panel);
	/* Draw for the panel that --panel names, else for the bound one, else for the first. */
	if (options->desc ? panel.desc != options->desc : !panel.desc)
		panel = (struct panel) { options->desc ?: kyo_panels };
	if (options->node)
		panel_read_wiring(&panel, options->node);

	t = &panel.desc->timing;
	hz = (double)t->clock_hz / kyo_htotal(t) / kyo_vtotal(t);
	c = (struct canvas) { NULL, t->hactive, t->vactive, 0, options->format ?: formats };
	c.pitch = c.width * c.format->cpp;
	c.data = need(calloc(c.height, c.pitch));
	pattern_draw(options->pattern, &c, &panel, hz + 0.5);
	write_png(options->png, &c);
	free(c.data);

	report = describe(options, &c, hz);
	put_text(report, "panel", panel.desc->part);
	put_text(report, "file", options->png);
	finish_json(report, options->json);

	return STATUS_OK;
}
