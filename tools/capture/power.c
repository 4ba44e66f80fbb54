// SPDX-License-Identifier: GPL-2.0-only
/* Each step that was probed is compared with the nearest earlier step that was probed. */

#include "power.h"

/* VCONT and the backlight may be probed at a PWM, whose period is at most this. */
#define PWM_PS		PS_PER_MS
/* Assumption: a step that follows another within this time has not waited for it. */
#define NO_WAIT_PS	(10 * PS_PER_MS)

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
		p->unseen[step] = PWM_PS;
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
			if (!b->emergency)
				note(&r.lag, over[-1].off - b->off, b->off);
			if (b + 1 == b_end || b[1].on > over[-1].off)
				note(&r.last_lag, over[-1].off - b->off, b->off);
		}
	}

	return r;
}

static u64 needs(enum kyo_step step)
{
	return step == KYO_SIGNALS ? NEEDS_CLOCK : NEEDS(STEPS + step);
}

static bool is_probed(const struct probes *probes, enum kyo_step step)
{
	return step == KYO_SIGNALS ? probes_mask(probes, CP, M) : probes->bit[STEPS + step];
}

static bool has_pin(const struct probes *probes, enum kyo_step step)
{
	return step != KYO_VLCD_ADJUST && kyo_step_exists(probes->desc, step);
}

/* Returns the nearest step before @step that was probed, or KYO_OFF. */
static enum kyo_step probed_before(const struct probes *probes, enum kyo_step step)
{
	do {
		step--;
	} while (step && !is_probed(probes, step));

	return step;
}

/* Returns the last interval of @step that began by @ps, or NULL. */
static struct interval *interval_by(struct power *p, enum kyo_step step, s64 ps)
{
	unsigned int i = p->counts[step];

	while (i && p->intervals[step][i - 1].on > ps)
		i--;

	return i ? &p->intervals[step][i - 1] : NULL;
}

/* In an emergency stop DISP falls before the backlight, and the steps after it do not wait. */
static bool is_emergency(struct power *p, const struct probes *probes, const struct interval *disp)
{
	const struct interval *light = interval_by(p, KYO_BACKLIGHT, disp->off);
	const struct interval *next = interval_by(p, probed_before(probes, KYO_DISP), disp->off);

	if (disp->off == AFTER || !light)
		return false;
	if (light->off + p->unseen[KYO_BACKLIGHT] <= disp->off)
		return false;
	if (light->off - disp->off > NO_WAIT_PS)
		return false;

	return !next || next->off - light->off < NO_WAIT_PS;
}

/*
 * Returns how many steps of an emergency stop are out of its order, which is DISP, the backlight,
 * and then the usual one. It also takes that stop out of the usual rules' way: they see no
 * backlight without DISP, no waits, and no step that only seems to end early.
 */
static u32 take_emergency(struct power *p, const struct probes *probes, struct interval *disp)
{
	struct interval *light = interval_by(p, KYO_BACKLIGHT, disp->off), *next;
	enum kyo_step step = KYO_DISP;
	s64 last = MAX(light->off, disp->off);
	u32 faults = 0;

	light->off = disp->off;
	light->emergency = true;
	disp->emergency = true;
	while ((step = probed_before(probes, step))) {
		next = interval_by(p, step, disp->off);
		if (!next)
			continue;

		next->emergency = true;
		if (next->off + p->unseen[step] < last)
			faults++;
		else if (next->off < last && next == interval_by(p, step, last))
			next->off = last;
		last = MAX(last, next->off);
	}

	return faults;
}

static void judge_emergencies(struct power *p, struct verdict *v)
{
	struct interval *disp = p->intervals[KYO_DISP], *end = disp + p->counts[KYO_DISP];
	struct measure faults = { };

	for (; disp < end; disp++)
		if (is_emergency(p, v->probes, disp))
			note(&faults, take_emergency(p, v->probes, disp), disp->off);

	if (faults.seen)
		judge(v, &(struct limit) {
			"steps out of order in an emergency stop", "", 0, 0, .event = POWER_DOWN,
		}, &faults);
}

static void judge_wait(struct verdict *v, enum kyo_step from, enum kyo_step to, enum event event,
		       s64 least_ps, const struct measure *m)
{
	const char *way = event == POWER_UP ? "on" : "off";
	char name[RULE_BYTES];

	snprintf(name, sizeof(name), "from %s %s to %s %s", kyo_step_name(from), way,
		 kyo_step_name(to), way);
	judge(v, &(struct limit) {
		name, "ms", (double)MAX(least_ps, 0) / PS_PER_MS, INFINITY, needs(from) | needs(to),
		.optional = true, .event = event,
	}, m);
}

static void judge_pair(const struct power *p, struct verdict *v, const struct kyo_waits *waits,
		       enum kyo_step earlier, enum kyo_step later)
{
	const struct kyo_tft *tft = v->probes->desc->tft;
	s64 up = -p->unseen[earlier], down = -p->unseen[earlier];
	u64 both = needs(earlier) | needs(later);
	struct pair r = compare(p, earlier, later);
	char name[RULE_BYTES];
	enum kyo_step step;

	for (step = earlier; step < later; step++) {
		up += waits->on_ms[step] * PS_PER_MS;
		down += waits->off_ms[step + 1] * PS_PER_MS;
	}

	snprintf(name, sizeof(name), "%s without %s", kyo_step_name(later), kyo_step_name(earlier));
	judge(v, &(struct limit) {
		name, "ms", -INFINITY, 0, both, -v->tick, .event = POWER_UP,
	}, &r.alone);
	judge_wait(v, earlier, later, POWER_UP, up, &r.lead);
	judge_wait(v, later, earlier, POWER_DOWN, down, &r.lag);

	if (tft && !tft->by_fields && earlier == KYO_VDD && later == KYO_SIGNALS) {
		judge(v, &(struct limit) {
			"t2, from VDD to the signals", "ms", -INFINITY, KYO_TFT_T2_MS, both,
			.optional = true, .event = POWER_UP,
		}, &r.first_lead);
		judge(v, &(struct limit) {
			"t3, from their end to VDD's", "ms", -INFINITY, KYO_TFT_T3_MS, both,
			.optional = true, .event = POWER_DOWN,
		}, &r.last_lag);
	}
}

/* Judges @step against an earlier one that is not its neighbour. No verdict requires that. */
static void judge_across(const struct power *p, struct verdict *v, const struct kyo_waits *waits,
			 enum kyo_step earlier, enum kyo_step step)
{
	unsigned int i = v->count, kept = v->count;

	judge_pair(p, v, waits, earlier, step);
	for (; i < v->count; i++)
		if (!v->whole || v->findings[i].result != UNJUDGED)
			v->findings[kept++] = v->findings[i];
	v->count = kept;
}

static void judge_step(const struct power *p, struct verdict *v, const struct kyo_waits *waits,
		       enum kyo_step neighbour, enum kyo_step step)
{
	enum kyo_step earlier = probed_before(v->probes, step);
	bool probed = is_probed(v->probes, step);
	char name[RULE_BYTES];

	/* Captures add up to the whole order only if each pair of neighbours is in one of them. */
	if (neighbour && (v->whole || (probed && earlier == neighbour)))
		judge_pair(p, v, waits, neighbour, step);
	if (probed && earlier && earlier != neighbour)
		judge_across(p, v, waits, earlier, step);
	if (probed || v->whole)
		return;

	snprintf(name, sizeof(name), "the place of %s in the power order", kyo_step_name(step));
	judge(v, &(struct limit) {
		name, "", -INFINITY, INFINITY, needs(step), .event = POWER_UP,
	}, &(struct measure) { });
}

void power_judge(struct power *p, struct verdict *v, const struct kyo_waits *waits, u32 rest_ms)
{
	enum kyo_step step, neighbour = KYO_OFF, drive = kyo_step_drive(v->probes->desc);
	struct measure rest = { };
	char name[RULE_BYTES];
	u32 i;

	judge_emergencies(p, v);
	for (step = KYO_VDD; step < KYO_NUM_STEPS; step++) {
		if (!has_pin(v->probes, step))
			continue;

		judge_step(p, v, waits, neighbour, step);
		neighbour = step;
	}

	judge(v, &(struct limit) {
		"a signal high without VDD", "ms", -INFINITY, 0, needs(KYO_VDD) | NEEDS_CLOCK,
		-v->tick, .event = POWER_UP,
	}, &p->unpowered);

	for (i = 1; i < p->counts[drive]; i++)
		note(&rest, p->intervals[drive][i].on - p->intervals[drive][i - 1].off,
		     p->intervals[drive][i].on);
	snprintf(name, sizeof(name), "the rest after %s", kyo_step_name(drive));
	if (rest_ms)
		judge(v, &(struct limit) {
			name, "ms", rest_ms, INFINITY, needs(drive), .optional = true,
			.event = DOWN_AND_UP,
		}, &rest);
}
