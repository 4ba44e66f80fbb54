/* SPDX-License-Identifier: GPL-2.0-only */
/* Shows patterns on one display, whose previous state is restored at exit. */

#ifndef SCREEN_H
#define SCREEN_H

#include "display.h"

#define SCREEN_PAGES	2

/* Returns the id of the CRTC that drives @display now, or 0, and stores its index. */
u32 screen_live_crtc(const struct display *display, int *index);
/* Prepares to show pages on @display. If @format is NULL, it picks the first that works. */
const struct format *screen_take(const struct display *display, const struct format *format);
const struct canvas *screen_draw(int page, const struct pattern *pattern);
/* Shows @page, with a modeset if needed, and returns once it is on the screen. */
void screen_show(int page);
/* Queues a flip to @page and returns at once. The flip's event carries @context. */
void screen_flip(int page, void *context);
/* Takes @display, and shows the pattern that @options name as page 0. */
const struct canvas *screen_start(const struct display *display, const struct options *options);

#endif
