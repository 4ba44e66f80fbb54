/* SPDX-License-Identifier: GPL-2.0-only */
/* Hides glitches and spare probes from identify, so that they cannot change its description. */

#ifndef TIDY_H
#define TIDY_H

#include "capture.h"

/* Makes every later capture_play() leave the glitches out. Returns the channels that have any. */
u32 tidy_glitches(struct capture *capture);
/* Makes every later capture_play() show @channels as low. */
void tidy_channels(struct capture *capture, u32 channels);

#endif
