// SPDX-License-Identifier: GPL-2.0-only
/* The port's real clock is known only by trying it, with the panel dark. */

#include "limits.h"
#include "plan.h"

static int kyo_plan_first(struct kyo_plan *plan)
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

	return kyo_plan_first(plan);
}

static void kyo_plan_begin_search(struct kyo_plan *plan)
{
	kyo_search_begin(&plan->search, &plan->port->config->glass, &plan->limits, &plan->first);
}

/* With the port stopped, makes the frames those of the carrier to send. */
int kyo_plan_load(struct kyo_plan *plan)
{
	return kyo_frames_load(&plan->frames, plan->port, &plan->search.carrier, plan->format);
}

/* The port's own limits are known now. Its frames are the caller's to free. */
int kyo_plan_open(struct kyo_plan *plan)
{
	int ret = kyo_port_pixel_format(plan->port);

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

	/* Early, while the CMA pool has room. A program that is in the way may be gone later. */
	ret = kyo_plan_load(plan);

	return ret == -EBUSY ? 0 : ret;
}

/* The carrier has been measured. True if the port must be started again, with the next. */
bool kyo_plan_review(struct kyo_plan *plan, const struct kyo_reading *reading)
{
	struct kyo_search *search = &plan->search;
	struct kyo_carrier sent = search->carrier;

	plan->frame_ns = reading->frame_ns;
	if (search->done && kyo_same_rate(reading->clock.hz, search->best.real.hz))
		return false;

	/* The clock has changed, so all that the trials have shown is void. */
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

	/* ltdc sets its clock to that of any mode that it is asked about. */
	return search->asked_port || memcmp(&sent, &search->carrier, sizeof(sent));
}

/* The carrier was not sent, or was no good. True if it was only on trial, and there is another. */
bool kyo_plan_give_up(struct kyo_plan *plan)
{
	struct kyo_search *search = &plan->search;

	if (!search->done && search->trials) {
		kyo_search_step(search, NULL, false);
		return true;
	}

	/* A carrier that failed its trial may be the one that would do. */
	if (search->done && search->refused)
		kyo_plan_begin_search(plan);

	return false;
}
