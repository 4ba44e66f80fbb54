// SPDX-License-Identifier: GPL-2.0-only
/* Each step that was probed is compared with the nearest earlier step that was probed. */

#include "power.h"

/* VCONT and the backlight may be probed at a PWM, whose period is at most this. */
#define PWM_PS	PS_PER_MS

void power_switch(struct power *p, const struct capture *capture, enum kyo_step step, bool on,
		  s64 ps)
{
	struct interval *last = p->counts[step] ? &p->intervals[step][p->counts[step] - 1] : NULL;
	bool pwm = step == KYO_VCONT || step == KYO_BACKLIGHT;

	if (!on) {
		if (last)
			last->off = ps;
	} else if (pwm && last && ps - last->off <= PWM_PS) {
		last->off = AFTER;
	} else if (p->counts[step] == MOST_INTERVALS) {
		capture_die(capture, "%s goes on more than %d times; is that its channel?",
			    kyo_step_name(step), MOST_INTERVALS);
	} else {
		p->intervals[step][p->counts[step]++] = (struct interval) {
			pwm && ps != BEFORE && ps - p->start <= PWM_PS ? BEFORE : ps, AFTER
		};
	}
}

struct pair {
	struct measure alone;	/* the later step is on, and the earlier is not */
	/* How long the earlier step is on before the later one, and after it. */
	struct measure lead, lag;
	/* @lead of only the later step's first interval, and @lag of only its last. */
	struct measure first_lead, last_lag;
};

static s64 clip(const struct power *p, s64 ps)
{
	return MIN(MAX(ps, p->start), p->end);
}

static struct pair compare(const struct power *p, enum kyo_step earlier, enum kyo_step later)
{
	const struct interval *a = p->intervals[earlier], *a_end = a + p->counts[earlier];
	const struct interval *b = p->intervals[later], *b_end = b + p->counts[later], *over;
	struct pair r = { };

	note(&r.alone, 0, p->start);
	for (; b < b_end; b++) {
		s64 covered = clip(p, b->on);

		while (a < a_end && a->off < b->on)
			a++;
		for (over = a; over < a_end && over->on <= b->off; over++) {
			note(&r.alone, MAX(clip(p, over->on) - covered, 0), covered);
			covered = clip(p, over->off);
		}
		note(&r.alone, MAX(clip(p, b->off) - covered, 0), covered);

		if (over == a)
			continue;
		if (a->on != BEFORE && b->on != BEFORE) {
			note(&r.lead, b->on - a->on, b->on);
			if (b == p->intervals[later] || b[-1].off < a->on)
				note(&r.first_lead, b->on - a->on, b->on);
		}
		if (over[-1].off != AFTER && b->off != AFTER) {
			note(&r.lag, over[-1].off - b->off, b->off);
			if (b + 1 == b_end || b[1].on > over[-1].off)
				note(&r.last_lag, over[-1].off - b->off, b->off);
		}
	}

	return r;
}

static void judge_wait(struct verdict *v, enum kyo_step from, enum kyo_step to, bool on,
		       double least_ms, double most_ms, const struct measure *m)
{
	const char *way = on ? "on" : "off";
	char name[64];

	snprintf(name, sizeof(name), "from %s %s to %s %s", kyo_step_name(from), way,
		 kyo_step_name(to), way);
	judge(v, &(struct limit) { name, "ms", least_ms, most_ms, .optional = true }, m);
}

static void judge_pair(const struct power *p, struct verdict *v, const struct kyo_waits *waits,
		       enum kyo_step earlier, enum kyo_step later)
{
	const struct kyo_tft *tft = v->probes->desc->tft;
	double allowance = earlier == KYO_SIGNALS ? (double)p->pause / PS_PER_MS : 0;
	double up = -allowance, down = -allowance;
	struct pair r = compare(p, earlier, later);
	enum kyo_step step;
	char name[64];

	for (step = earlier; step < later; step++) {
		up += waits->on_ms[step];
		down += waits->off_ms[step + 1];
	}
	/* A PWM's first pulse may come a period after it starts, and its last a period early. */
	if (earlier == KYO_VCONT) {
		up -= (double)PWM_PS / PS_PER_MS;
		down -= (double)PWM_PS / PS_PER_MS;
	}

	snprintf(name, sizeof(name), "%s without %s", kyo_step_name(later), kyo_step_name(earlier));
	judge(v, &(struct limit) { name, "ms", -INFINITY, 0, .slack = -v->tick }, &r.alone);
	judge_wait(v, earlier, later, true, fmax(up, 0), INFINITY, &r.lead);
	judge_wait(v, later, earlier, false, fmax(down, 0), INFINITY, &r.lag);

	if (tft && !tft->by_fields && earlier == KYO_VDD && later == KYO_SIGNALS) {
		judge(v, &(struct limit) {
			"t2, from VDD to the signals", "ms", -INFINITY, KYO_TFT_T2_MS,
			.optional = true,
		}, &r.first_lead);
		judge(v, &(struct limit) {
			"t3, from their end to VDD's", "ms", -INFINITY, KYO_TFT_T3_MS,
			.optional = true,
		}, &r.last_lag);
	}
}

static u64 needs(const struct probes *probes, enum kyo_step step)
{
	if (step != KYO_SIGNALS)
		return NEEDS(STEPS + step);

	return probes_mask(probes, CP, M) ? 0 : NEEDS(CP);
}

void power_judge(const struct power *p, struct verdict *v, const struct kyo_waits *waits,
		 u32 rest_ms)
{
	const struct probes *probes = v->probes;
	enum kyo_step step, earlier = KYO_OFF, drive = kyo_step_drive(probes->desc);
	struct measure rest = { };
	char name[64];
	u32 i;

	for (step = KYO_VDD; step < KYO_NUM_STEPS; step++) {
		if (step == KYO_VLCD_ADJUST || !kyo_step_exists(probes->desc, step))
			continue;

		if (step == KYO_SIGNALS ? needs(probes, step) : !probes->bit[STEPS + step]) {
			snprintf(name, sizeof(name), "the place of %s in the power order",
				 kyo_step_name(step));
			judge(v, &(struct limit) {
				name, "", -INFINITY, INFINITY, needs(probes, step),
			}, &rest);
			continue;
		}
		if (earlier)
			judge_pair(p, v, waits, earlier, step);
		earlier = step;
	}

	judge(v, &(struct limit) {
		"a signal high without VDD", "ms", -INFINITY, 0,
		NEEDS(STEPS + KYO_VDD) | needs(probes, KYO_SIGNALS), -v->tick,
	}, &p->unpowered);

	for (i = 1; i < p->counts[drive]; i++)
		note(&rest, p->intervals[drive][i].on - p->intervals[drive][i - 1].off,
		     p->intervals[drive][i].on);
	snprintf(name, sizeof(name), "the rest after %s", kyo_step_name(drive));
	if (rest_ms)
		judge(v, &(struct limit) {
			name, "ms", rest_ms, INFINITY, needs(probes, drive), .optional = true,
		}, &rest);
}
