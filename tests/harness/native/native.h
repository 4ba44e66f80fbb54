/* SPDX-License-Identifier: GPL-2.0-only */
/* The drivers' pure code in user space, with what the tests put beside it. */

#ifndef NATIVE_H
#define NATIVE_H

#include "core/encode.h"

/* One encoder, with a picture and a frame of the right sizes. */
struct rig {
	struct kyo_encoder *coder;
	struct kyo_wiring wiring;
	enum kyo_pixel_format format;
	u32 height;
	u32 *picture;
	void *frame;
	size_t pitch, frame_size;
};

/* The best that this CPU has. */
kyo_pack_fn *vector_pack(void);

void rig_open(struct rig *rig, const struct kyo_carrier *carrier, u32 width, u32 height,
	      u32 phases);
void rig_encode(struct rig *rig, u32 phase);
void rig_close(struct rig *rig);

void reference_data(const struct rig *rig, u32 phase, void *frame);
void reference_frame(const struct rig *rig, u32 phase, void *frame);

#endif
