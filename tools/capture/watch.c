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
		if (!w->hearing) {
			w->listener->restart(w->listener, w->levels, c->ps);
			save(w);
		}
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

static bool take(void *context, const struct change *c, size_t count)
{
	const struct change *from = c, *end = c + count;
	struct watch *w = context;

	for (; c < end; c++) {
		u32 changed = c->levels ^ w->levels;

		if (changed & w->rare || c->ps >= w->due_ps || c->ps - w->clock_ps > w->silence) {
			pass_on(w, from, c);
			from = c;
			step_slowly(w, c);
		}
		w->clock_ps = changed & w->clocks ? c->ps : w->clock_ps;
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
		.due_ps = BEFORE, .unpowered_ps = AFTER,
		.saved = { need(malloc(listener->size + 1)), need(malloc(listener->size + 1)) },
	};

	w.power->pause = fast_line ? PAUSE_PS : frame;
	capture_play(capture, take, &w);

	w.power->end = capture->end;
	follow_steps(&w, 0, w.levels, capture->end);
	if (w.running && capture->end - w.clock_ps > w.silence)
		stop_signals(&w);
	else if (capture->end - w.clock_ps > w.power->pause)
		forget_last_moment(&w);
	free(w.saved[0]);
	free(w.saved[1]);

	return w.power;
}
