/* SPDX-License-Identifier: GPL-2.0-only */
/* The bytes that the guest's programs draw. ../model/scene.py makes the same. */

#ifndef NOISE_H
#define NOISE_H

#include "core/portable.h"

static inline void noise_row(u8 *row, u32 bytes, u32 y, u32 seed)
{
	u32 i;

	for (i = 0; i < bytes; i++) {
		u32 hash = (i + (y << 14) + (seed << 26)) * 2654435761U;

		row[i] = (hash ^ hash >> 15) * 2246822519U >> 24;
	}
}

#endif
