/* SPDX-License-Identifier: GPL-2.0-only */
/* Hides glitches from identify, which would otherwise take them for the panel's limits. */

#ifndef TIDY_H
#define TIDY_H

#include "capture.h"

/* Makes every later capture_play() leave the glitches out. Returns the channels that have any. */
u32 tidy_capture(struct capture *capture);

#endif
