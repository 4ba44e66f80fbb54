/* SPDX-License-Identifier: GPL-2.0-only */
/* The SoC's output that our bridge is attached to, and what it can send. */

#ifndef KYO_STN_OUTPUT_H
#define KYO_STN_OUTPUT_H

#include <drm/drm_encoder.h>

#include "config.h"

struct kyo_output {
	struct drm_device *soc;
	struct drm_encoder *encoder;
	struct drm_connector *connector;
};

int kyo_output_find_connector(struct kyo_output *output);
bool kyo_output_accepts(const struct kyo_timing *timing, void *context);
int kyo_output_pick_format(const struct kyo_output *output, const struct kyo_stn_config *config);
u32 kyo_output_fourcc(enum kyo_pixel_format format);

#endif
