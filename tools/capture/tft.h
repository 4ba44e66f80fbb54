/* SPDX-License-Identifier: GPL-2.0-only */
/* Measures a TFT's syncs, and judges them. */

#ifndef TFT_H
#define TFT_H

#include "watch.h"

/* Returns what watch() does. */
struct power *tft_check(struct capture *capture, struct verdict *v);

#endif
