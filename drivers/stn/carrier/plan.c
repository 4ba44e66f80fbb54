// SPDX-License-Identifier: GPL-2.0-only
/*
 * This file chooses the carrier and allocates its frames. It has three sections: which modes
 * and pixel formats the SoC's driver can send; the framebuffers, one for each dither phase;
 * and the search for the carrier.
 *
 * A SoC rarely makes exactly the pixel clock that a mode asks for, and the real clock can only
 * be found by trying. So the pump sends a carrier while the panel is still off, the panel
 * measures it, and core/search.c proposes the next one until it has found the best.
 */

#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include <drm/drm_gem_framebuffer_helper.h>

#include "include/mode.h"
#include "plan.h"
#include "stn/foreign.h"
#include "stn/fourcc.h"

/* The limit for the frames of all phases together. */
#define KYO_MAX_CARRIER_BYTES	SZ_16M

static void kyo_carrier_mode(const struct kyo_timing *timing, struct drm_display_mode *mode)
{
	kyo_timing_to_mode(timing, DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC, mode);
	/* DRM fills in the crtc_ fields only for modes that come from user space. */
	drm_mode_set_crtcinfo(mode, 0);
}

/* Returns true if the SoC's driver can send a carrier with @timing. @context is the port. */
static bool kyo_port_accepts(const struct kyo_timing *timing, void *context)
{
	const struct kyo_port *port = context;
	const struct drm_mode_config *config = &port->soc->mode_config;
	struct drm_display_mode mode;

	/* ltdc accepts a mode without a front porch, but raises its vblank interrupt there. */
	if (!timing->vfront_porch && !strcmp(port->soc->driver->name, "stm"))
		return false;

	kyo_carrier_mode(timing, &mode);

	return mode.hdisplay >= config->min_width && mode.hdisplay <= config->max_width &&
	       mode.vdisplay <= config->max_height && kyo_foreign_accepts(port->encoder, &mode);
}

/* Adds the port's own limits to those from the device tree. */
static void kyo_port_add_limits(struct kyo_port *port, struct kyo_port_limits *limits)
{
	limits->min_width = port->soc->mode_config.min_width;
	limits->max_height = port->soc->mode_config.max_height;
	limits->accepts = kyo_port_accepts;
	limits->context = port;
}

/* Returns true if @format has a bit for every lane in use, and a primary plane supports it. */
static bool kyo_port_can_use(const struct kyo_port *port, enum kyo_pixel_format format)
{
	unsigned long lanes = port->config->settings.lanes;
	struct drm_crtc *crtc;
	unsigned int i;

	for_each_set_bit(i, &lanes, KYO_LANES)
		if (!kyo_lane_mask(format, i))
			return false;

	drm_for_each_crtc(crtc, port->soc) {
		if (!drm_encoder_crtc_ok(port->encoder, crtc))
			continue;
		for (i = 0; i < crtc->primary->format_count; i++)
			if (crtc->primary->format_types[i] == kyo_fourcc(format))
				return true;
	}

	return false;
}

/*
 * The Pi 5's RP1 loses and repeats bits on the packed 18-bit buses. It does so on the packed
 * 16-bit bus too, unless the frames are RGB565, which it passes through.
 */
static bool kyo_port_corrupts(const struct kyo_port *port, enum kyo_pixel_format format)
{
	u32 bus = port->config->settings.bus->code;

	return !strcmp(port->soc->driver->name, "drm-rp1-dpi") &&
	       (bus == MEDIA_BUS_FMT_RGB666_1X18 || bus == MEDIA_BUS_FMT_BGR666_1X18 ||
		(bus == MEDIA_BUS_FMT_RGB565_1X16 && format != KYO_RGB565));
}

/*
 * Returns the pixel format for the frames, or a negative error. It prefers the format that is
 * nearest to the bus, so that the SoC has the least to convert.
 */
static int kyo_port_pixel_format(const struct kyo_port *port)
{
	int format;

	if (kyo_port_corrupts(port, KYO_RGB565)) {
		dev_err(port->config->dev, "kyo,bus-format is \"%s\", in which %s loses bits; allowed: any but the packed rgb666 and bgr666\n",
			port->config->settings.bus->name, port->soc->driver->name);
		return -EINVAL;
	}

	if (hweight32(port->config->settings.bus->lanes) == 16 &&
	    kyo_port_can_use(port, KYO_RGB565))
		return KYO_RGB565;

	for (format = 0; format < KYO_CARRIER_FORMATS; format++)
		if (kyo_port_can_use(port, format) && !kyo_port_corrupts(port, format))
			return format;

	dev_err(port->config->dev, "%s has no pixel format that reaches lanes %#08x\n",
		dev_name(port->soc->dev), port->config->settings.lanes);

	return -EINVAL;
}

static int kyo_frame_map(struct kyo_frame *frame)
{
	int ret;

	frame->target.pitch = frame->fb->pitches[0];

	ret = drm_gem_fb_vmap(frame->fb, frame->map, NULL);
	if (ret) {
		frame->target.pixels = kyo_foreign_map_pages(frame->fb->obj[0]);
		return frame->target.pixels ? 0 : ret;
	}

	/* The encoder writes through ordinary pointers. */
	if (frame->map[0].is_iomem)
		return -EOPNOTSUPP;

	frame->target.pixels = frame->map[0].vaddr;

	return 0;
}

/* Frees the last frames, until at most @phases are left. */
static void kyo_frames_trim(struct kyo_frames *frames, unsigned int phases)
{
	while (frames->phases > phases) {
		struct kyo_frame *frame = &frames->frame[--frames->phases];

		if (iosys_map_is_null(&frame->map[0]))
			vunmap(frame->target.pixels);
		else
			drm_gem_fb_vunmap(frame->fb, frame->map);
		frames->bytes -= frame->fb->obj[0]->size;
		drm_framebuffer_put(frame->fb);
	}
}

static void kyo_frames_free(struct kyo_frames *frames)
{
	kyo_frames_trim(frames, 0);
	kvfree(frames->coder);
	frames->coder = NULL;
}

static int kyo_frames_add(struct kyo_frames *frames, struct drm_client_dev *client, u32 fourcc)
{
	struct kyo_frame *frame = &frames->frame[frames->phases];
	struct drm_framebuffer *fb;
	int ret;

	fb = kyo_foreign_private_fb(client, frames->mode.hdisplay, frames->mode.vdisplay, fourcc);
	if (IS_ERR(fb))
		return PTR_ERR(fb);

	*frame = (struct kyo_frame) { .fb = fb, .target.phase = frames->phases };
	frames->phases++;
	frames->bytes += fb->obj[0]->size;
	if (frames->bytes > KYO_MAX_CARRIER_BYTES)
		ret = -EFBIG;
	else
		ret = kyo_frame_map(frame);
	if (ret)
		kyo_frames_trim(frames, frames->phases - 1);

	return ret;
}

/*
 * Allocates the frames for @carrier from the SoC's memory, unless they exist already. If
 * memory is short, there are fewer phases. New frames hold valid signals and a black picture.
 */
static int kyo_frames_load(struct kyo_frames *frames, struct kyo_port *port,
			   const struct kyo_carrier *carrier, enum kyo_pixel_format format)
{
	const struct kyo_stn_config *config = port->config;
	unsigned int i;
	int ret = 0;

	if (frames->phases && !memcmp(&frames->coder->spreader.carrier, carrier, sizeof(*carrier)))
		return 0;

	kyo_frames_free(frames);
	frames->coder = kvzalloc(sizeof(*frames->coder), GFP_KERNEL);
	if (!frames->coder)
		return -ENOMEM;

	kyo_carrier_mode(&carrier->timing, &frames->mode);
	while (!ret && frames->phases < config->settings.phases)
		ret = kyo_frames_add(frames, &port->client, kyo_fourcc(format));
	if (!frames->phases || ret == -EBUSY) {
		kyo_frames_free(frames);
		return ret;
	}
	if (ret) {
		/* The number of phases must stay odd. */
		kyo_frames_trim(frames, (frames->phases - 1) | 1);
		dev_warn(config->dev, "memory for only %u of %u dither phases (%s): greys are coarser\n",
			 frames->phases, config->settings.phases,
			 ret == -EFBIG ? "the limit is 16 MiB" : "is the CMA pool too small?");
	}

	kyo_encoder_init(frames->coder, &config->settings.glass, carrier, &config->settings.wiring,
			 format, frames->phases);
	for (i = 0; i < frames->phases; i++)
		kyo_encode_black(frames->coder, &frames->frame[i].target);
	frames->blank = true;

	return 0;
}

/* Computes the carrier with which the search begins. */
static int kyo_plan_first(struct kyo_plan *plan)
{
	const struct kyo_stn_config *config = plan->port->config;
	const struct kyo_glass *glass = &config->settings.glass;
	char text[KYO_ERROR_LEN];
	const char *why;

	why = kyo_carrier_plan(glass, &plan->limits, &plan->first);
	if (why) {
		dev_err(config->dev, "%s\n", kyo_no_carrier_text(glass, &plan->limits, why, text));
		return -EINVAL;
	}

	return 0;
}

/* Starts from the carrier for the device tree's limits. The port's limits are not yet known. */
void kyo_plan_init(struct kyo_plan *plan, struct kyo_port *port)
{
	plan->port = port;
	plan->limits = port->config->settings.limits;
	plan->first = port->config->settings.carrier;
}

static void kyo_plan_begin_search(struct kyo_plan *plan)
{
	kyo_search_begin(&plan->search, &plan->port->config->settings.glass, &plan->limits,
			 &plan->first);
}

/* Allocates the frames for the carrier that is to be sent next. The port must be stopped. */
int kyo_plan_load(struct kyo_plan *plan)
{
	return kyo_frames_load(&plan->frames, plan->port, &plan->search.carrier, plan->format);
}

/*
 * Plans for the limits of the SoC's driver, which has now been found. Call kyo_plan_close()
 * even if this fails.
 */
int kyo_plan_open(struct kyo_plan *plan)
{
	int ret;

	ret = kyo_port_pixel_format(plan->port);
	if (ret < 0)
		return ret;

	plan->format = ret;
	kyo_port_add_limits(plan->port, &plan->limits);
	if (!kyo_port_accepts(&plan->first.timing, plan->port)) {
		ret = kyo_plan_first(plan);
		if (ret)
			return ret;
	}
	kyo_plan_begin_search(plan);

	/*
	 * Allocate the frames early, while the CMA pool has room. -EBUSY means that a program has
	 * got hold of one, and the pump will try again when it starts the carrier.
	 */
	ret = kyo_plan_load(plan);

	return ret == -EBUSY ? 0 : ret;
}

/* Frees the frames. The port must be stopped. */
void kyo_plan_close(struct kyo_plan *plan)
{
	kyo_frames_free(&plan->frames);
}

/*
 * Gives the search the real clock of the carrier that is being sent. Returns true if the port
 * must be restarted, with the carrier that the search now proposes.
 */
bool kyo_plan_carrier_measured(struct kyo_plan *plan, const struct kyo_reading *reading)
{
	struct kyo_search *search = &plan->search;
	struct kyo_carrier sent = search->carrier;

	plan->frame_ns = reading->frame_ns;
	if (search->done && kyo_same_rate(reading->clock.hz, search->best.real.hz))
		return false;

	/* The clock has changed since the search ended, so its results no longer hold. */
	if (search->done) {
		kyo_plan_begin_search(plan);
		if (memcmp(&sent, &search->carrier, sizeof(sent)))
			return true;
	}

	kyo_search_step(search, &reading->clock, reading->obeyed);
	if (search->done && search->best.pace == KYO_PACE_LEGAL)
		dev_info(plan->port->config->dev, "carrier %ux%u at %u Hz\n",
			 search->carrier.timing.hactive, search->carrier.timing.vactive,
			 search->best.real.hz);

	/* ltdc sets its clock for any mode that it is asked about, so asking needs a restart. */
	return search->asked_port || memcmp(&sent, &search->carrier, sizeof(sent));
}

/*
 * Tells the search that the carrier could not be sent, or that the panel has refused it.
 * Returns true if it was only a trial, and there is another carrier to try at once.
 */
bool kyo_plan_carrier_failed(struct kyo_plan *plan)
{
	struct kyo_search *search = &plan->search;

	if (!search->done && search->trials) {
		kyo_search_step(search, NULL, false);
		return true;
	}

	/* Search again at the next start: a trial may have failed for a passing reason. */
	if (search->done && search->refused)
		kyo_plan_begin_search(plan);

	return false;
}
