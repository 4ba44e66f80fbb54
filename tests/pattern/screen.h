/* SPDX-License-Identifier: GPL-2.0-only */
/* The one display that the program has taken. It is given back at exit. */

#ifndef SCREEN_H
#define SCREEN_H

#include "display.h"

#define SCREEN_PAGES	2

/* The CRTC that feeds @display now, and its index; 0 if none does. */
u32 screen_live_crtc(const struct display *display, int *index);
const struct format *screen_take(const struct display *display, const struct format *format);
const struct canvas *screen_draw(int page, const struct pattern *pattern);
/* Returns once @page is on the glass. */
void screen_show(int page);
/* Returns at once; an event follows, with @context. */
void screen_flip(int page, void *context);

#endif
