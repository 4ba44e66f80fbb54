// SPDX-License-Identifier: GPL-2.0-only
/* Runs the encoder as kyocera-stn-dpi does. */

#include <stdlib.h>

#include "native.h"

void rig_open(struct rig *rig, const struct kyo_carrier *carrier, u32 phases)
{
	rig->coder = calloc(1, sizeof(*rig->coder));
	kyo_encoder_init(rig->coder, &rig->glass, carrier, &rig->wiring, rig->format, phases);
	rig->plain = rig->coder->dither;
	kyo_encoder_set_gamma(rig->coder, rig->gamma);
	rig->width = rig->glass.timing->hactive;
	rig->height = rig->glass.timing->vactive;
	rig->picture = calloc(rig->width * rig->height, rig->rgb565 ? 2 : 4);
	rig->pitch = carrier->timing.hactive * rig->coder->cpp;
	rig->frame_size = rig->pitch * carrier->timing.vactive;
	rig->frame = malloc(rig->frame_size);
}

void rig_black(struct rig *rig)
{
	memset(rig->frame, 0xa5, rig->frame_size);
	kyo_encode_black(rig->coder, &(struct kyo_target) { rig->frame, rig->pitch });
}

void rig_encode(struct rig *rig, const struct kyo_packers *packers, u32 phase, u32 x0, u32 x1)
{
	long cpp = rig->rgb565 ? 2 : 4;
	struct kyo_target target = { rig->frame, rig->pitch, phase };
	struct kyo_scene scene = { };
	u32 row;

	scene.layer[0] = (struct kyo_layer) {
		rig->picture, cpp, cpp * rig->width, { 0, 0, rig->width, rig->height },
		rig->rgb565 ? KYO_RGB565 : KYO_XRGB8888
	};
	for (row = 0; row < rig->coder->carrier.rows; row++)
		kyo_encode_row(rig->coder, packers, &scene, row, x0, x1, &target);
}

void rig_close(struct rig *rig)
{
	free(rig->frame);
	free(rig->picture);
	free(rig->coder);
}
