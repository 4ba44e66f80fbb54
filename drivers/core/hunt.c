// SPDX-License-Identifier: GPL-2.0-only
/*
 * A port that gives another clock than it is asked for gets a carrier for that
 * clock. It is asked for the same rate again, since another might round
 * differently. Only if there is no such carrier is it asked for other rates.
 */

#include "hunt.h"

#define KYO_AS_PLANNED_PER_MILLE	10

static bool kyo_hunt_done(const struct kyo_trial *t)
{
	if (t->pace == KYO_PACE_SLOW)
		return t->obeyed;

	return t->pace == KYO_PACE_LEGAL &&
	       kyo_near(t->real.hz, t->carrier.planned_hz, KYO_AS_PLANNED_PER_MILLE);
}

static bool kyo_hunt_better(const struct kyo_trial *new, const struct kyo_trial *best)
{
	if (new->pace != best->pace)
		return new->pace < best->pace;

	return new->pace == KYO_PACE_SLOW ? new->why.value > best->why.value : kyo_hunt_done(new);
}

/*
 * Starts from @best->carrier, and leaves the best that it found in @best, which
 * may still be too slow or too fast. Only the first try's failure is an error.
 */
int kyo_hunt(const struct kyo_glass *glass, const struct kyo_port_limits *port, kyo_try_fn *try,
	     void *context, struct kyo_trial *best)
{
	/* Per cent of the first clock; far enough apart to reach other dividers. */
	static const u16 rates[] = { 87, 115, 75, 135, 160, 200, 260, 340 };
	u32 first_khz = best->carrier.timing.clock_hz / 1000;
	struct kyo_port_limits limits = *port;
	struct kyo_trial trial = *best;
	bool first = true, adapted = false;
	unsigned int next = 0;

	for (;; first = false) {
		int ret = try(&trial, context);

		if (ret && first)
			return ret;

		if (!ret) {
			trial.pace = kyo_carrier_pace(glass, &trial.carrier, &trial.real,
						      &trial.why);
			if (first || kyo_hunt_better(&trial, best))
				*best = trial;
			if (kyo_hunt_done(best))
				return 0;
		}

		limits.clock = trial.real;
		limits.asked_hz = trial.carrier.timing.clock_hz;
		adapted = !ret && !adapted && !kyo_carrier_plan(glass, &limits, &trial.carrier);
		if (adapted)
			continue;
		if (best->pace == KYO_PACE_LEGAL)
			return 0;

		limits.asked_hz = 0;
		do {
			if (next == ARRAY_SIZE(rates))
				return 0;
			limits.clock.hz = first_khz * rates[next++] / 100 * 1000;
			limits.clock.tick_hz = 0;
		} while (kyo_carrier_plan(glass, &limits, &trial.carrier));
	}
}
