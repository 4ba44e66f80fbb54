/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the grid of samples that a capture's times lie on. */

#ifndef GRID_H
#define GRID_H

#include "capture.h"

/* Sets the capture's @tick, and its @hz if that is not yet known, from its first @changes. */
void grid_find(struct capture *capture, const struct change *changes, size_t count);

#endif
