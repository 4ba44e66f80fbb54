// SPDX-License-Identifier: GPL-2.0-only
/*
 * While the panel is off, the gate (the buffer between the port and the panel) may open or
 * close at any instant and cut a pulse short. That must not fail a check. So the listener gets
 * nothing while DISP is low, and nothing from the first and the last moment of the signals,
 * which lasts MOMENT_PS.
 */

#include <stdlib.h>

#include "watch.h"

#define MOMENT_PS	PS_PER_MS
/* If CP or LOAD is probed, the signals pause for less than this between two frames. */
#define PAUSE_PS	(2 * PS_PER_MS)
#define SLOWEST_FRAME_HZ	20

struct watch {
	struct capture *capture;
	const struct probes *probes;
	struct listener *listener;
	struct power *power;
	u32 clocks, bus, steps, drive, vdd;
	s64 silence;
	s64 quiet;		/* a longer time without a clock's edge needs step_slowly() */
	/* Channels on which a pulse of one sample is rare so far, and the last change. */
	u32 smooth, changed;
	s64 changed_ps, one_sample;

	u32 levels, rare;	/* a change of a channel in @rare needs step_slowly() */
	bool started, running, hearing, enough;
	s64 clock_ps, due_ps, unpowered_ps;
	void *saved[2];		/* copies of the listener's results, one and two moments old */
};

static void save(struct watch *w)
{
	struct listener *l = w->listener;

	if (!l->size)
		return;

	memcpy(w->saved[1], w->saved[0], l->size);
	memcpy(w->saved[0], l->measures, l->size);
}

static void forget_last_moment(struct watch *w)
{
	if (w->hearing && w->listener->size)
		memcpy(w->listener->measures, w->saved[1], w->listener->size);
}

static void stop_signals(struct watch *w)
{
	power_switch(w->power, w->capture, KYO_SIGNALS, false, w->clock_ps);
	forget_last_moment(w);
	w->running = false;
	w->hearing = false;
}

static void follow_steps(struct watch *w, u32 changed, u32 levels, s64 ps)
{
	bool unpowered = w->vdd && !(levels & w->vdd) && levels & w->bus;
	enum kyo_step step;

	for (step = KYO_VDD; step < KYO_NUM_STEPS; step++)
		if (changed & w->probes->bit[STEPS + step])
			power_switch(w->power, w->capture, step,
				     levels & w->probes->bit[STEPS + step],
				     w->started ? ps : BEFORE);

	if (w->unpowered_ps != AFTER)
		note(&w->power->unpowered, ps - w->unpowered_ps, w->unpowered_ps);
	w->unpowered_ps = unpowered ? MIN(ps, w->unpowered_ps) : AFTER;
	w->rare = w->steps | (w->vdd & ~levels ? w->bus : 0);
}

static void step_slowly(struct watch *w, const struct change *c)
{
	u32 changed = c->levels ^ w->levels;
	bool due;

	if (!w->started) {
		w->power->start = c->ps;
		note(&w->power->unpowered, 0, c->ps);
	}
	follow_steps(w, changed, c->levels, c->ps);
	if (w->running && c->ps - w->clock_ps > w->silence)
		stop_signals(w);
	if (w->running && changed & w->clocks)
		w->quiet = MAX(w->quiet, MIN(c->ps - w->clock_ps, w->power->pause));

	if (w->started && changed & w->clocks) {
		bool from_start = !w->power->counts[KYO_SIGNALS] &&
				  c->ps - w->power->start <= w->power->pause;

		if (!w->running) {
			power_switch(w->power, w->capture, KYO_SIGNALS, true,
				     from_start ? BEFORE : c->ps);
			w->due_ps = from_start ? c->ps : c->ps + MOMENT_PS;
		}
		w->running = true;
		w->clock_ps = c->ps;
	}

	due = changed & w->clocks && c->ps >= w->due_ps;
	if (w->drive & ~c->levels) {
		if (c->ps - w->clock_ps > w->power->pause)
			forget_last_moment(w);
		w->hearing = false;
	} else if (w->running && due) {
		if (!w->hearing)
			w->listener->restart(w->listener, w->levels, c->ps);
		/* After a silence, the older copy would reach back much further than a moment. */
		if (!w->hearing || c->ps - w->due_ps > MOMENT_PS)
			save(w);
		save(w);
		w->hearing = true;
	}
	if (due || !w->running)
		w->due_ps = w->running ? c->ps + MOMENT_PS : BEFORE;
	w->started = true;
}

static void pass_on(struct watch *w, const struct change *from, const struct change *end)
{
	if (w->hearing && !w->enough && from < end)
		w->enough = !w->listener->hear(w->listener, from, end - from);
}

/* The hot loop. Goes past the changes that need nothing done, and returns the first that may. */
static const struct change *skim(struct watch *w, const struct change *c, const struct change *end)
{
	const u32 rare = w->rare, clocks = w->clocks, smooth = w->smooth;
	const s64 one_sample = w->one_sample, due_ps = w->due_ps, quiet = w->quiet;
	s64 clock_ps = w->clock_ps, last_ps = w->changed_ps;
	u32 levels = w->levels, last = w->changed;

	for (; c < end; c++) {
		u32 changed = c->levels ^ levels;
		s64 ps = c->ps;

		if (changed & rare || ps >= due_ps || ps - clock_ps > quiet)
			break;
		if (ps - last_ps < one_sample && changed & last & smooth)
			break;
		clock_ps = changed & clocks ? ps : clock_ps;
		levels ^= changed;
		last = changed;
		last_ps = ps;
	}
	w->levels = levels;
	w->clock_ps = clock_ps;
	w->changed = last;
	w->changed_ps = last_ps;

	return c;
}

static void follow_glitches(struct watch *w, const struct change *c)
{
	/* The first change only gives the initial levels. */
	u32 changed = w->started ? c->levels ^ w->levels : 0;
	u32 pulsed = changed & w->changed & w->smooth;

	if (pulsed && c->ps - w->changed_ps < w->one_sample)
		w->smooth &= ~glitches_add(w->listener->glitches, pulsed, w->changed_ps);
	w->changed = changed;
	w->changed_ps = c->ps;
}

static bool take(void *context, const struct change *c, size_t count)
{
	struct watch *w = context;
	const struct glitches *glitches = w->listener->glitches;
	const struct change *from, *end;

	from = glitches && glitches->hide ? glitches_hide(glitches, c, count) : c;
	end = from + count;
	for (c = skim(w, from, end); c < end; c = skim(w, c + 1, end)) {
		pass_on(w, from, c);
		from = c;
		follow_glitches(w, c);
		step_slowly(w, c);
		if ((c->levels ^ w->levels) & w->clocks)
			w->clock_ps = c->ps;
		w->levels = c->levels;
	}
	pass_on(w, from, end);

	return !w->enough;
}

struct power *watch(struct capture *capture, const struct probes *probes,
		    struct listener *listener)
{
	const struct kyo_desc *desc = probes->desc;
	enum kyo_step drive = kyo_step_drive(desc);
	s64 frame = PS_PER_S / (desc->stn ? desc->stn->frame_hz.min : SLOWEST_FRAME_HZ);
	bool fast_line = probes_mask(probes, CP, FRM);
	struct watch w = {
		capture, probes, listener, need(calloc(1, sizeof(*w.power))),
		.clocks = probes_mask(probes, CP, M),
		.bus = probes_mask(probes, CP, STEPS) | probes_mask(probes, DATA, NUM_LINES),
		.steps = probes_mask(probes, STEPS, DATA), .vdd = probes->bit[STEPS + KYO_VDD],
		/* VCONT may be a PWM, whose level does not show whether the panel is on. */
		.drive = drive == KYO_VCONT ? 0 : probes->bit[STEPS + drive],
		.silence = fast_line ? frame / 2 : 2 * frame,
		.one_sample = 3 * capture->tick / 2, .due_ps = BEFORE, .unpowered_ps = AFTER,
		.saved = { need(malloc(listener->size + 1)), need(malloc(listener->size + 1)) },
	};

	w.power->pause = fast_line ? PAUSE_PS : frame;
	if (listener->glitches && !listener->glitches->hide)
		w.smooth = w.bus | w.steps;
	capture_play(capture, take, &w);

	w.power->unseen[KYO_SIGNALS] = w.quiet;
	w.power->end = capture->end;
	follow_steps(&w, 0, w.levels, capture->end);
	if (w.running && (capture->end - w.clock_ps > w.silence || w.vdd & ~w.levels))
		stop_signals(&w);
	else if (capture->end - w.clock_ps > w.power->pause)
		forget_last_moment(&w);
	else
		listener->heard_the_end = w.hearing;
	free(w.saved[0]);
	free(w.saved[1]);

	return w.power;
}
