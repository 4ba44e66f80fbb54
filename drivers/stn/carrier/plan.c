// SPDX-License-Identifier: GPL-2.0-only
/* The port's real clock is known only by trying it, with the panel dark. */

#include "commit.h"
#include "core/cadence.h"
#include "limits.h"
#include "plan.h"

#define KYO_SAME_CLOCK_PER_MILLE	10

static int kyo_plan_search(struct kyo_plan *plan)
{
	const struct kyo_stn_config *config = plan->port->config;
	const struct kyo_range *frame_hz = &config->panel->desc->stn->frame_hz;
	const struct kyo_port_limits *limits = &plan->limits;
	const char *why = kyo_carrier_plan(&config->glass, limits, &plan->first);

	if (why)
		dev_err(config->dev, "no carrier for %s: %s (kyo,pixel-clock-hz %u, kyo,min-hblank %u, kyo,min-vblank %u; allowed: %u to %u frames/s, CP to %u Hz)\n",
			config->panel->desc->part, why, limits->clock.hz, limits->min_hblank,
			limits->min_vblank, frame_hz->min, frame_hz->max,
			kyo_cp_max_hz(&config->panel->supply->switching));

	return why ? -EINVAL : 0;
}

/* Fails if the device tree's limits alone leave no carrier. */
int kyo_plan_init(struct kyo_plan *plan, struct kyo_port *port)
{
	plan->port = port;
	plan->limits = port->config->limits;

	return kyo_plan_search(plan);
}

/* The port's own limits are known now. Its frames are the caller's to free. */
int kyo_plan_open(struct kyo_plan *plan)
{
	int ret = kyo_port_pixel_format(plan->port);

	if (ret < 0)
		return ret;

	plan->format = ret;
	plan->measured = false;
	plan->hopeless = false;
	kyo_port_add_limits(plan->port, &plan->limits);
	ret = kyo_port_accepts(&plan->first.timing, plan->port) ? 0 : kyo_plan_search(plan);

	/* Early, while the CMA pool has room. A program that is in the way may be gone later. */
	ret = ret ?: kyo_frames_load(&plan->frames, plan->port, &plan->first, plan->format);

	return ret == -EBUSY ? 0 : ret;
}

static int kyo_plan_try(struct kyo_trial *trial, void *context)
{
	struct kyo_plan *plan = context;
	struct kyo_frames *frames = &plan->frames;
	struct kyo_port *port = plan->port;
	struct kyo_reading reading;
	int ret;

	ret = kyo_frames_load(frames, port, &trial->carrier, plan->format) ?:
	      kyo_port_start(port, &frames->mode, frames->frame[0].fb) ?:
	      port->config->panel->ops->measure(port->config->dev, port->crtc, &frames->mode,
						&reading);
	ret = kyo_port_stop(port) ?: ret;
	if (ret)
		return ret;

	trial->real = reading.clock;
	trial->frame_ns = reading.frame_ns;
	trial->obeyed = reading.obeyed;
	if (memcmp(&trial->carrier, &plan->first, sizeof(plan->first)))
		return 0;

	/* No need to go through them all again. */
	if (plan->hopeless && kyo_near(trial->real.hz, plan->first_hz, KYO_SAME_CLOCK_PER_MILLE))
		return -ERANGE;
	plan->first_hz = trial->real.hz;

	return 0;
}

static enum kyo_pace kyo_plan_pace(const struct kyo_clock *clock, void *context)
{
	struct kyo_plan *plan = context;
	struct kyo_rule why;

	return kyo_carrier_pace(&plan->port->config->glass, &plan->choice.carrier, clock, &why);
}

static int kyo_plan_measure(struct kyo_plan *plan)
{
	const struct kyo_stn_config *config = plan->port->config;
	struct kyo_trial *choice = &plan->choice;
	char text[KYO_RULE_LEN];
	int ret;

	choice->carrier = plan->first;
	ret = kyo_hunt(&config->glass, &plan->limits, kyo_plan_try, plan, choice);
	if (ret)
		return ret;

	kyo_rule_text(&choice->why, text);
	plan->hopeless = choice->pace == KYO_PACE_FAST;
	if (plan->hopeless) {
		dev_err(config->dev, "the pixel clock is %u Hz, and %s; the panel stays dark: give the controller another clock (assigned-clock-rates)\n",
			choice->real.hz, text);
		return -ERANGE;
	}

	if (choice->pace == KYO_PACE_SLOW)
		dev_warn(config->dev, "the pixel clock is %u Hz and not %u, which may flicker: %s\n",
			 choice->real.hz, choice->carrier.planned_hz, text);
	else
		dev_info(config->dev, "carrier %ux%u at %u Hz\n", choice->carrier.timing.hactive,
			 choice->carrier.timing.vactive, choice->real.hz);
	plan->frame = kyo_frame_time(&choice->real, choice->frame_ns, kyo_plan_pace, plan);
	plan->measured = true;

	return 0;
}

/* With the port stopped, makes the frames those of a legal carrier. -ERANGE if there is none. */
int kyo_plan_settle(struct kyo_plan *plan)
{
	int ret = plan->measured ? 0 : kyo_plan_measure(plan);

	return ret ?: kyo_frames_load(&plan->frames, plan->port, &plan->choice.carrier,
				      plan->format);
}
