/* SPDX-License-Identifier: GPL-2.0-only */
/* The test patterns. */

#ifndef PATTERNS_H
#define PATTERNS_H

#include "canvas.h"
#include "panel.h"

struct scene {
	struct canvas canvas;
	const struct panel *panel;	/* its desc is NULL if it is not a Kyocera panel */
	int refresh_hz;
	u32 *row;			/* scratch, as wide as the canvas */
};

struct pattern {
	const char *name;
	const char *purpose;
	void (*draw)(const struct scene *s);	/* NULL to fill the screen with @colour */
	u32 colour;
};

/* Ends with a NULL name. The first is the default. */
extern const struct pattern patterns[];

const struct pattern *pattern_find(const char *name);
void pattern_draw(const struct pattern *pattern, const struct canvas *canvas,
		  const struct panel *panel, int refresh_hz);

/* wiring.c */
void draw_wiring(const struct scene *s);

#endif
