// SPDX-License-Identifier: GPL-2.0-only
/* Takes the carrier's buffers from the SoC's memory, as many as there is room for. */

#include <linux/sizes.h>

#include <drm/drm_gem.h>

#include "frames.h"
#include "include/compat.h"

#define KYO_MAX_CARRIER_BYTES	SZ_16M

static void kyo_frames_trim(struct kyo_frames *frames, unsigned int phases)
{
	while (frames->phases > phases)
		drm_client_buffer_delete(frames->buffers[--frames->phases]);
}

static int kyo_frames_add(struct kyo_frames *frames, struct drm_client_dev *client,
			  const struct kyo_timing *timing, u32 fourcc)
{
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	int ret;

	buffer = drm_client_buffer_create_dumb(client, timing->hactive, timing->vactive, fourcc);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);

	ret = drm_client_buffer_vmap(buffer, &map);
	if (!ret && map.is_iomem)
		ret = -EOPNOTSUPP;
	if (!ret && (frames->phases + 1) * buffer->gem->size > KYO_MAX_CARRIER_BYTES)
		ret = -EFBIG;
	if (ret) {
		drm_client_buffer_delete(buffer);
		return ret;
	}
	frames->buffers[frames->phases++] = buffer;

	return 0;
}

/* Every buffer starts as a valid, black frame. kyo_frames_free() follows a failure too. */
int kyo_frames_alloc(struct kyo_frames *frames, struct drm_client_dev *client,
		     const struct kyo_stn_config *config, const struct kyo_carrier *carrier,
		     enum kyo_pixel_format format)
{
	u32 width = config->panel->timing.hactive;
	unsigned int i;
	int ret = 0;

	frames->coder = kvzalloc(kyo_encoder_size(width), GFP_KERNEL);
	if (!frames->coder)
		return -ENOMEM;

	while (!ret && frames->phases < config->phases)
		ret = kyo_frames_add(frames, client, &carrier->timing, kyo_output_fourcc(format));
	if (!frames->phases)
		return ret;
	if (ret) {
		kyo_frames_trim(frames, (frames->phases - 1) | 1);
		dev_warn(config->dev, "memory for only %u of %u dither phases (%s): greys are coarser\n",
			 frames->phases, config->phases,
			 ret == -EFBIG ? "16 MiB at most" : "is the CMA pool too small?");
	}

	kyo_encoder_init(frames->coder, carrier, &config->wiring, format, width, frames->phases);
	for (i = 0; i < frames->phases; i++)
		kyo_encode_black(frames->coder, kyo_frames_pixels(frames, i),
				 kyo_frames_fb(frames, i)->pitches[0]);

	return 0;
}

void kyo_frames_free(struct kyo_frames *frames)
{
	kyo_frames_trim(frames, 0);
	kvfree(frames->coder);
	frames->coder = NULL;
}

bool kyo_frames_own(const struct kyo_frames *frames, const struct drm_framebuffer *fb)
{
	unsigned int i;

	for (i = 0; i < frames->phases; i++)
		if (kyo_frames_fb(frames, i) == fb)
			return true;

	return false;
}

size_t kyo_frames_bytes(const struct kyo_frames *frames)
{
	return frames->phases ? frames->phases * frames->buffers[0]->gem->size : 0;
}
