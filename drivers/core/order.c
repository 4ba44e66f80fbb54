// SPDX-License-Identifier: GPL-2.0-only
/* Which steps of the power order a panel has, and how long the waits between them may be. */

#include "clock.h"
#include "order.h"

/* Assumption: the STN datasheets give the order, but no intervals. */
#define KYO_STEP_MS	20
#define KYO_FRAMES_MS	50
#define KYO_MOST_MS	1000
/* This much of the TFTs' t2 and t3 is kept in hand for a late wake-up. */
#define KYO_T2_ROOM_MS	5
#define KYO_T3_ROOM_MS	50
/* The backlight goes on only after the panel has had this many valid frames. */
#define KYO_VALID_FRAMES	2

static const struct {
	const char *name, *on, *off;
} kyo_steps[KYO_NUM_STEPS] = {
	[KYO_OFF] = { "off" },
	[KYO_VDD] = { "VDD", "kyo,vdd-on-delay-ms" },
	[KYO_RESET] = { "RESET", "kyo,reset-on-delay-ms", "kyo,reset-off-delay-ms" },
	[KYO_SIGNALS] = { "signals", "kyo,signals-on-delay-ms", "kyo,signals-off-delay-ms" },
	[KYO_VLCD_ADJUST] = { "VLCD adjust", "kyo,vcont-on-delay-ms", "kyo,vcont-off-delay-ms" },
	[KYO_VLCD] = { "VLCD", "kyo,vlcd-on-delay-ms", "kyo,vlcd-off-delay-ms" },
	[KYO_VCONT] = { "VCONT", "kyo,vcont-on-delay-ms", "kyo,vcont-off-delay-ms" },
	[KYO_DISP] = { "DISP", "kyo,disp-on-delay-ms", "kyo,disp-off-delay-ms" },
	[KYO_BACKLIGHT] = { "backlight", NULL, "kyo,backlight-off-delay-ms" },
};

const char *kyo_step_name(enum kyo_step step)
{
	return kyo_steps[step].name;
}

const char *kyo_step_delay(enum kyo_step step, bool on)
{
	return on ? kyo_steps[step].on : kyo_steps[step].off;
}

bool kyo_step_exists(const struct kyo_desc *desc, enum kyo_step step)
{
	const struct kyo_stn *stn = desc->stn;

	switch (step) {
	case KYO_RESET:
		return !stn && desc->tft->has_reset;
	case KYO_VLCD_ADJUST:
		return stn && stn->contrast == KYO_BY_VLCD;
	case KYO_VLCD:
		return stn && stn->has_vlcd;
	case KYO_VCONT:
		return stn && stn->contrast == KYO_BY_VCONT;
	case KYO_DISP:
		return stn ? !stn->no_disp : desc->tft->has_disp;
	default:
		return true;
	}
}

enum kyo_step kyo_step_last(const struct kyo_desc *desc)
{
	enum kyo_step step = KYO_DISP;

	while (!kyo_step_exists(desc, step))
		step--;

	return step;
}

enum kyo_step kyo_step_drive(const struct kyo_desc *desc)
{
	enum kyo_step last = kyo_step_last(desc);

	return last == KYO_SIGNALS ? KYO_VDD : last;
}

struct kyo_range kyo_wait_range(const struct kyo_desc *desc, const struct kyo_timing *t,
				enum kyo_step step, bool on)
{
	u64 pixels = KYO_VALID_FRAMES * kyo_htotal(t) * kyo_vtotal(t);
	struct kyo_range ms = { 1, KYO_MOST_MS };

	if (!kyo_step_exists(desc, step) || !kyo_step_delay(step, on))
		return (struct kyo_range) { };

	if (on && step == kyo_step_last(desc))
		ms.min = min_t(u64, kyo_div_up(1000 * pixels, t->clock_hz), ms.max);
	if (desc->tft && !desc->tft->by_fields && step == (on ? KYO_VDD : KYO_SIGNALS))
		ms.max = on ? KYO_TFT_T2_MS - KYO_T2_ROOM_MS : KYO_TFT_T3_MS - KYO_T3_ROOM_MS;

	return ms;
}

void kyo_waits_default(const struct kyo_desc *desc, struct kyo_waits *waits)
{
	enum kyo_step step;

	for (step = KYO_OFF; step < KYO_NUM_STEPS; step++) {
		bool exists = kyo_step_exists(desc, step);

		waits->on_ms[step] = exists && kyo_steps[step].on ? KYO_STEP_MS : 0;
		waits->off_ms[step] = exists && kyo_steps[step].off ? KYO_STEP_MS : 0;
	}
	waits->on_ms[kyo_step_last(desc)] = KYO_FRAMES_MS;
}
