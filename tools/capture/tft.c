// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reconstructs a display timing from each line of the capture, and checks it against the same
 * rules that the driver uses.
 */

#include "core/timing.h"
#include "tft.h"

/* One axis of the timing. Positions count clocks or lines from the start of its sync pulse. */
struct axis {
	u32 at, sync_end, active_start, active_end;
	bool started, active;
};

struct tft_measures {
	struct measure rules[KYO_MAX_RULES];
	struct measure period, high, low;
	bool framed;
};

struct tft {
	struct listener listener;
	struct tft_measures m;
	const struct kyo_desc *desc;
	u32 ck, hsync, vsync, enab, invert;

	u32 levels;		/* after @invert, so that a set bit means active */
	s64 ck_rose, ck_fell, line_began;
	struct axis h, v;
	struct kyo_timing timing;
};

static void restart(struct listener *listener, u32 levels, s64 ps)
{
	struct tft *t = (struct tft *)listener;

	t->levels = levels ^ t->invert;
	t->ck_rose = BEFORE;
	t->ck_fell = BEFORE;
	t->h = (struct axis) { };
	t->v = t->h;
	t->timing = t->desc->timing;
}

static void axis_pulse(struct axis *a, bool rising)
{
	if (rising && !a->active)
		a->active_start = a->at;
	a->active |= rising;
	a->active_end = a->at;
}

/* Stores an axis's lengths. If it had no active part, the previous back porch and size are kept. */
static void axis_end(struct axis *a, u32 *active, u32 *front, u32 *sync, u32 *back)
{
	*sync = a->sync_end;
	if (a->active) {
		*back = a->active_start - MIN(a->active_start, a->sync_end);
		*active = a->active_end - a->active_start;
	}
	*front = a->at - MIN(a->at, *sync + *back + *active);
	/* If the period was shorter than these parts, shorten the back porch to match the total. */
	*back -= MIN(*back, *sync + *back + *active + *front - a->at);
}

static void end_line(struct tft *t, s64 ps)
{
	struct kyo_timing *now = &t->timing;
	struct kyo_rules rules;
	unsigned int i;

	if (t->h.started) {
		if (t->ck)
			axis_end(&t->h, &now->hactive, &now->hfront_porch, &now->hsync_len,
				 &now->hback_porch);
		now->clock_hz = fmin(1e12 * kyo_htotal(now) / MAX(ps - t->line_began, 1), U32_MAX);
		kyo_timing_check(t->desc, t->desc->supplies, now, &rules);
		for (i = 0; i < rules.count; i++)
			note(&t->m.rules[i], rules.rule[i].value, ps);
	}

	if (t->h.active)
		axis_pulse(&t->v, true);
	t->v.at++;
	if (t->h.active)
		axis_pulse(&t->v, false);
	t->h = (struct axis) { .started = true };
	t->line_began = ps;
}

/* A Vsync edge in the middle of a line is counted at the nearer end of that line. */
static void hear_vsync(struct tft *t, s64 ps, bool begins)
{
	struct kyo_timing *now = &t->timing;
	s64 line_ps = 1e12 * kyo_htotal(now) / MAX(now->clock_hz, 1);
	u32 early = t->h.started && ps - t->line_began > line_ps / 2;

	t->v.at += early;
	if (!begins) {
		t->v.sync_end = t->v.at;
		t->v.at -= early;
		return;
	}

	if (t->v.started) {
		axis_end(&t->v, &now->vactive, &now->vfront_porch, &now->vsync_len,
			 &now->vback_porch);
		t->m.framed = true;
	}
	t->v = (struct axis) { .at = -early, .started = t->h.started };
}

static bool hear(struct listener *listener, const struct change *c, size_t count)
{
	struct tft *t = (struct tft *)listener;

	for (; count; count--, c++) {
		u32 levels = c->levels ^ t->invert, changed = levels ^ t->levels;

		t->levels = levels;
		if (changed & t->ck & levels) {
			if (t->ck_fell != BEFORE)
				note(&t->m.low, c->ps - t->ck_fell, c->ps);
			t->ck_rose = c->ps;
		} else if (changed & t->ck) {
			if (t->ck_fell != BEFORE) {
				note(&t->m.period, c->ps - t->ck_fell, c->ps);
				note(&t->m.high, c->ps - t->ck_rose, c->ps);
			}
			t->ck_fell = c->ps;
			t->h.at++;
		}

		if (changed & t->enab & ~levels)
			axis_pulse(&t->h, false);
		if (changed & t->hsync & levels)
			end_line(t, c->ps);
		else if (changed & t->hsync)
			t->h.sync_end = t->h.at;
		if (changed & t->enab & levels)
			axis_pulse(&t->h, true);
		if (changed & t->vsync)
			hear_vsync(t, c->ps, levels & t->vsync);
	}

	return true;
}

/* Returns the lines that a rule needs, judging by its unit and the panel-timing names in it. */
static u64 needs(const struct kyo_rule *rule)
{
	bool total = strstr(rule->name, "active +");
	bool placed = !total && (strstr(rule->name, "porch") || strstr(rule->name, "active"));

	return NEEDS(LOAD) | (placed ? NEEDS(ENAB) : 0) |
	       (!strcmp(rule->unit, "lines") ? NEEDS(FRM) :
		!strcmp(rule->unit, "ns") ? 0 : NEEDS(CP));
}

static void judge_rule(const struct tft *t, struct verdict *v, const struct kyo_rule *rule,
		       struct measure m, bool aliased)
{
	struct limit limit = {
		rule->name, rule->unit, rule->min, rule->max == KYO_NO_LIMIT ? INFINITY : rule->max,
		needs(rule), .aliased = aliased && needs(rule) & NEEDS(CP),
	};
	s64 clocks = kyo_htotal(&t->timing);

	/*
	 * judge() takes picoseconds. A clock's period is measured over a whole line, so its
	 * error is one sample divided by the line's clocks.
	 */
	if (rule->kind == KYO_RULE_TIME) {
		m.low *= PS_PER_NS;
		m.high *= PS_PER_NS;
	} else if (rule->kind == KYO_RULE_RATE) {
		m = (struct measure) {
			PS_PER_S / MAX(m.high, 1), PS_PER_S / MAX(m.low, 1),
			m.high_ps, m.low_ps, m.seen
		};
		limit.slack = v->tick / MAX(clocks, 1) + 1 - v->tick;
	}
	m.seen &= t->m.framed || !(limit.needs & NEEDS(FRM));
	judge(v, &limit, &m);
}

struct power *tft_check(struct capture *capture, struct verdict *v)
{
	const struct kyo_desc *desc = v->probes->desc;
	const u32 *bit = v->probes->bit;
	struct tft t = {
		{ restart, hear, &t.m, sizeof(t.m) }, .desc = desc, .timing = desc->timing,
		.ck = bit[CP], .hsync = bit[LOAD], .vsync = bit[FRM], .enab = bit[ENAB],
		.invert = (desc->tft->hsync_high ? 0 : bit[LOAD]) |
			  (desc->tft->vsync_high ? 0 : bit[FRM]) |
			  (desc->tft->de_low ? bit[ENAB] : 0),
	};
	struct power *power = watch(capture, v->probes, &t.listener);
	bool aliased = MIN(t.m.high.low, t.m.low.low) < 3 * v->tick / 2 ||
		       2 * v->tick > PS_PER_S / desc->timing.clock_hz;
	struct kyo_rules rules;
	unsigned int i;

	/* Some limits depend on the timing itself. Take those from the last timing seen. */
	kyo_timing_check(desc, desc->supplies, &t.timing, &rules);
	for (i = 0; i < rules.count; i++)
		judge_rule(&t, v, &rules.rule[i], t.m.rules[i], aliased);
	judge(v, &(struct limit) {
		"CK's period", "ns", 1e9 / desc->tft->clock_max_hz, INFINITY, NEEDS(CP),
	}, &t.m.period);

	return power;
}
