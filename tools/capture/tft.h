/* SPDX-License-Identifier: GPL-2.0-only */
/* Measures a TFT's syncs, and judges them. */

#ifndef TFT_H
#define TFT_H

#include "watch.h"

/* Measures and judges the capture. Returns watch()'s power record, for the caller to free. */
struct power *tft_check(struct capture *capture, struct verdict *v);

#endif
