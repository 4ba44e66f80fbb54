// SPDX-License-Identifier: GPL-2.0-only
/* Runs the encoder as kyocera-stn-dpi does. */

#include <stdlib.h>

#include "native.h"

/* The caller has filled in the wiring and the format. */
void rig_open(struct rig *rig, const struct kyo_carrier *carrier, u32 width, u32 height,
	      u32 phases)
{
	rig->coder = malloc(kyo_encoder_size(width));
	kyo_encoder_init(rig->coder, carrier, &rig->wiring, rig->format, width, phases);
	rig->coder->pack = vector_pack();
	rig->height = height;
	rig->picture = calloc(width * height, sizeof(u32));
	rig->pitch = carrier->timing.hactive * rig->coder->cpp;
	rig->frame_size = rig->pitch * carrier->timing.vactive;
	rig->frame = malloc(rig->frame_size);
	kyo_encode_black(rig->coder, rig->frame, rig->pitch);
}

void rig_encode(struct rig *rig, u32 phase)
{
	u32 row;

	for (row = 0; row < rig->coder->carrier.rows; row++)
		kyo_encode_row(rig->coder, rig->picture, row, phase, rig->frame, rig->pitch);
}

void rig_close(struct rig *rig)
{
	free(rig->frame);
	free(rig->picture);
	free(rig->coder);
}
