/* SPDX-License-Identifier: GPL-2.0-only */
/* The verb identify, for a TFT. */

#ifndef MODE_H
#define MODE_H

#include "options.h"

/* Reports the TFT's timing. Returns false, with nothing reported, if the capture has no TFT. */
bool mode_identify(struct options *options);

#endif
