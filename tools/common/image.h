/* SPDX-License-Identifier: GPL-2.0-only */
/* Writes a PNG file. */

#ifndef IMAGE_H
#define IMAGE_H

#include "core/portable.h"

/* @rgb has three bytes for each pixel. */
void image_write(const char *path, u32 width, u32 height, const u8 *rgb);

#endif
