// SPDX-License-Identifier: GPL-2.0-only
/*
 * The search tries carriers in this order.
 *
 * First, if the port has a fractional divider and the device tree names no clock, it requests
 * an integer division of the divider's input, which has no jitter.
 *
 * Second, if the port makes another clock than the requested one, it plans a carrier for the
 * measured clock. It requests the same rate again, because another rate might be rounded
 * differently.
 *
 * Last, if there is still no legal carrier, it requests other rates.
 */

#include "search.h"

/* A carrier counts as keeping the panel's nominal frame rate if it is this close to it. */
#define KYO_SAME_RATE_PER_MILLE	10

/* Whether the search may stop at this trial, because no other is likely to be better. */
static bool kyo_trial_will_do(const struct kyo_trial *t)
{
	if (t->pace == KYO_PACE_SLOW)
		return t->obeyed && t->carrier.planned_hz == t->carrier.timing.clock_hz;

	return t->pace == KYO_PACE_LEGAL && kyo_same_rate(t->real.hz, t->carrier.planned_hz);
}

static bool kyo_trial_is_better(const struct kyo_trial *new, const struct kyo_trial *best)
{
	if (new->pace != best->pace)
		return new->pace < best->pace;
	if (new->pace == KYO_PACE_SLOW)
		return new->why.value > best->why.value &&
		       !kyo_same_rate(new->why.value, best->why.value);

	return kyo_trial_will_do(new) && (!kyo_trial_will_do(best) || !new->real.tick_hz);
}

/* Plans @s->carrier for @clock. Returns false, and leaves it alone, if there is none. */
static bool kyo_search_plan(struct kyo_search *s, struct kyo_clock clock, u32 asked_hz)
{
	struct kyo_port_limits limits = *s->port;

	limits.clock = clock;
	limits.asked_hz = asked_hz;
	s->asked_port = true;

	return !kyo_carrier_plan(s->glass, &limits, &s->carrier);
}

static bool kyo_search_keeps_frame_rate(const struct kyo_search *s)
{
	const struct kyo_timing *own = s->glass->timing;
	const struct kyo_carrier *c = &s->carrier;
	u64 hz = div64_u64(own->clock_hz * kyo_htotal(&c->timing) * c->field_lines,
			   kyo_htotal(own) * kyo_vtotal(own));

	return kyo_near(c->planned_hz, hz, KYO_SAME_RATE_PER_MILLE);
}

/*
 * Tries the integer divisions of @tick_hz from three quarters of the first carrier's clock up
 * to twice that clock. It picks the slowest that keeps the frame rate, or else the slowest
 * that is legal.
 */
static bool kyo_search_divide(struct kyo_search *s, u32 tick_hz)
{
	u32 most = tick_hz / (750 * s->first_khz), divisor, legal = 0;
	u32 least = DIV_ROUND_UP(tick_hz / 1000, 2 * s->first_khz);

	for (divisor = most; divisor && divisor >= least; divisor--) {
		if (!kyo_search_plan(s, (struct kyo_clock) { tick_hz / divisor / 1000 * 1000 }, 0))
			continue;
		if (kyo_search_keeps_frame_rate(s))
			return true;
		legal = max_t(u32, legal, divisor);
	}

	if (!legal)
		return false;

	return kyo_search_plan(s, (struct kyo_clock) { tick_hz / legal / 1000 * 1000 }, 0);
}

static bool kyo_search_other_rate(struct kyo_search *s)
{
	/* In per cent of the first clock, and far enough apart to reach other dividers. */
	static const u16 rates[] = { 87, 115, 75, 135, 160, 200, 260, 340 };

	while (s->rates < ARRAY_SIZE(rates)) {
		struct kyo_clock clock = { s->first_khz * rates[s->rates++] / 100 * 1000 };

		if (kyo_search_plan(s, clock, 0))
			return true;
	}

	return false;
}

/* Plans the next carrier to try. Returns false if no other is worth a trial. */
static bool kyo_search_choose(struct kyo_search *s, const struct kyo_clock *real)
{
	u32 asked_hz = s->carrier.timing.clock_hz;
	bool was_adapted = s->adapted;

	s->adapted = false;
	if (real && real->tick_hz && !s->port->clock.hz && !s->divided) {
		s->divided = true;
		if (kyo_search_divide(s, real->tick_hz))
			return true;
	}
	if (kyo_trial_will_do(&s->best))
		return false;

	if (real && !was_adapted) {
		s->adapted = kyo_search_plan(s, *real, asked_hz);
		if (s->adapted)
			return true;
	}
	if (s->best.pace == KYO_PACE_LEGAL)
		return false;

	return kyo_search_other_rate(s);
}

void kyo_search_begin(struct kyo_search *s, const struct kyo_glass *glass,
		      const struct kyo_port_limits *port, const struct kyo_carrier *first)
{
	*s = (struct kyo_search) { glass, port, *first };
	s->first_khz = first->timing.clock_hz / 1000;
}

/*
 * Records that @s->carrier ran on the measured clock @real, and replaces it with the next
 * carrier to send. After the first trial, @real may be NULL to report that the port did not
 * send the carrier.
 */
void kyo_search_step(struct kyo_search *s, const struct kyo_clock *real, bool obeyed)
{
	if (real) {
		struct kyo_trial trial = { s->carrier, *real, obeyed };

		trial.pace = kyo_carrier_pace(s->glass, &s->carrier, real, &trial.why);
		if (!s->trials || kyo_trial_is_better(&trial, &s->best))
			s->best = trial;
		s->trials++;
	}

	s->refused |= !real;
	s->asked_port = false;
	s->done = !kyo_search_choose(s, real);
	if (s->done)
		s->carrier = s->best.carrier;
}
