// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hsync has one short pulse in every line. ENAB has one long pulse between two of those, in a run
 * of lines that is followed by lines without any. Vsync has one pulse between two such runs. CK
 * goes on at the same rate throughout. All is measured in time and not in clocks, because a cheap
 * analyser cannot follow CK. Only the start of the capture is read for this.
 */

#include <stdlib.h>

#include "phase.h"
#include "syncs.h"

#define MOST_CHANGES	(16 << 20)
#define MOST_EDGES	32768
#define LEAST_ROWS	8
#define MOST_LINES	16384
/* The share of the pulses that must be alike. It allows for glitches. */
#define MOSTLY		0.9
/* How far two times may differ and still be alike, besides the sampling's error. */
#define JITTER		0.002
/* ENAB is active for at least this share of a line, and of a frame's lines. */
#define LEAST_ACTIVE	0.25
#define LEAST_CK_EDGES	4

#define for_each_channel(i)	for (i = 0; i < MOST_CHANNELS; i++)

struct record {
	size_t changes;
	u32 first_levels, levels;
	u32 counts[MOST_CHANNELS];
	s64 edges[MOST_CHANNELS][MOST_EDGES];
};

/* The pulses of one level on a channel. Pulse n lasts from @edges[2n] to @edges[2n + 1]. */
struct train {
	u32 bit, count;
	bool high;
	const s64 *edges;
	double period, width;	/* 0 unless most pulses agree on it */
	bool pauses;		/* there is a gap of several periods */
};

struct search {
	const struct capture *capture;
	const struct probes *probes;
	struct train trains[2 * MOST_CHANNELS];
	/* The best choice so far, and the frame that it was measured on. */
	const struct train *hsync, *vsync, *enab;
	struct syncs syncs;
	s64 frame_start, rows_start, frame_end;
	double score;
	bool never_blank;	/* there are syncs, but what looks like ENAB is in every line */
};

static bool take_edges(void *context, const struct change *c, size_t count)
{
	struct record *r = context;

	for (; count; count--, c++) {
		u32 changed = r->changes ? c->levels ^ r->levels : 0;

		if (!r->changes++)
			r->first_levels = c->levels;
		for (; changed; changed &= changed - 1) {
			int channel = __builtin_ctz(changed);

			if (r->counts[channel] < MOST_EDGES)
				r->edges[channel][r->counts[channel]++] = c->ps;
		}
		r->levels = c->levels;
	}

	return r->changes < MOST_CHANGES;
}

static bool alike(const struct search *s, double a, double b)
{
	return fabs(a - b) <= 1.5 * s->capture->tick + JITTER * b;
}

static int compare(const void *a, const void *b)
{
	return (*(const s64 *)a > *(const s64 *)b) - (*(const s64 *)a < *(const s64 *)b);
}

/* Sorts @times, and returns the mean of those like the median, or 0 if they are under @share. */
static double usual(const struct search *s, s64 *times, u32 count, double share)
{
	u32 i, same = 0;
	double sum = 0;

	qsort(times, count, sizeof(*times), compare);
	for (i = 0; i < count; i++) {
		if (alike(s, times[i], times[count / 2])) {
			sum += times[i];
			same++;
		}
	}

	return same && same >= share * count ? sum / same : 0;
}

static void measure_train(struct search *s, const struct record *r, u32 channel, bool high)
{
	struct train *t = &s->trains[2 * channel + high];
	u32 skip = (r->first_levels >> channel & 1) == high, i;
	static s64 times[MOST_EDGES / 2];

	if (r->counts[channel] < skip + 4)
		return;

	*t = (struct train) {
		BIT(channel), (r->counts[channel] - skip) / 2, high, r->edges[channel] + skip
	};
	for (i = 0; i < t->count; i++)
		times[i] = t->edges[2 * i + 1] - t->edges[2 * i];
	t->width = usual(s, times, t->count, t->count > LEAST_ROWS ? MOSTLY : 0);

	for (i = 1; i < t->count; i++)
		times[i - 1] = t->edges[2 * i] - t->edges[2 * i - 2];
	t->period = usual(s, times, t->count - 1, t->count > LEAST_ROWS ? MOSTLY - 0.1 : 0);
	t->pauses = times[t->count - 2] > 1.5 * t->period;
}

static bool may_be(const struct search *s, const struct train *t, enum line line)
{
	if (!t->period || !t->width)
		return false;
	if (s->probes->bit[line])
		return s->probes->bit[line] == t->bit;

	return !(t->bit & (probes_mask(s->probes, 0, NUM_LINES) | s->capture->copies));
}

/* Measures ENAB's pulse within the line. Returns false if it does not keep one place there. */
static bool measure_line(const struct search *s, const struct train *hsync,
			 const struct train *enab, struct syncs *m)
{
	static s64 starts[MOST_EDGES / 2];
	s64 end = hsync->edges[2 * hsync->count - 1];
	u32 i, line = 0, count = 0;

	for (i = 0; i < enab->count && enab->edges[2 * i] <= end; i++) {
		while (line + 1 < hsync->count && hsync->edges[2 * line + 2] <= enab->edges[2 * i])
			line++;
		starts[count++] = enab->edges[2 * i] - hsync->edges[2 * line];
	}

	*m = (struct syncs) {
		.hsync_high = hsync->high, .enab_high = enab->high, .line = hsync->period,
		.hsync_end = hsync->width, .enab_start = usual(s, starts, count, MOSTLY),
	};
	m->enab_end = m->enab_start + enab->width;

	return m->enab_start > 0 && m->enab_start + s->capture->tick >= m->hsync_end &&
	       m->enab_end <= m->line + s->capture->tick;
}

/*
 * Measures the frame that begins with Vsync's pulse at @pulse. A Vsync edge in the middle of a line
 * counts at the nearer end of that line. Returns when the rows begin, or @pulse[0] if ENAB is not
 * active in one run of lines after the pulse.
 */
static s64 measure_frame(const struct search *s, const struct train *enab, const s64 *pulse,
			 struct syncs *m)
{
	double lines = (pulse[2] - pulse[0]) / m->line;
	s64 first = 0, last = 0;
	u32 i, count = 0;

	if (lines > MOST_LINES || fabs(lines - round(lines)) > 0.1)
		return pulse[0];

	for (i = 0; i < enab->count && enab->edges[2 * i] < pulse[2]; i++) {
		const s64 *edge = enab->edges + 2 * i;

		if (edge[0] < pulse[0] || !alike(s, edge[1] - edge[0], enab->width))
			continue;
		last = edge[0];
		if (!count++)
			first = last;
	}
	/* The record of ENAB must not have been cut off within this frame. */
	if (count < LEAST_ROWS || i >= MOST_EDGES / 2 - 1)
		return pulse[0];

	m->frame = lround(lines);
	m->vsync_end = MAX(lround((pulse[1] - pulse[0]) / m->line), 1);
	m->first_row = MAX(lround((first - m->enab_start - pulse[0]) / m->line), 0);
	m->rows = lround((last - first) / m->line) + 1;

	return count >= MOSTLY * m->rows && m->rows >= LEAST_ACTIVE * m->frame ? first : pulse[0];
}

/* In a white picture a data line is just like ENAB. The channel's name then decides. */
static double score(const struct search *s, const struct train *enab, const struct syncs *m)
{
	bool named = probes_name_fits(NULL, ENAB, channel_name(s->capture, enab->bit));

	return m->rows * enab->width * (named ? 1.01 : 1);
}

/* Tries the last whole frame first, since the first may be disturbed by the panel's start. */
static void try_vsync(struct search *s, const struct train *hsync, const struct train *enab,
		      const struct train *vsync, struct syncs m)
{
	u32 i;

	m.vsync_high = vsync->high;
	for (i = vsync->count - 1; i--;) {
		const s64 *pulse = vsync->edges + 2 * i;
		s64 rows_start = measure_frame(s, enab, pulse, &m);

		if (rows_start == pulse[0] || !alike(s, pulse[2] - pulse[0], vsync->period))
			continue;
		/* An STN's FRM lasts one line. */
		s->never_blank |= m.rows == m.frame && m.vsync_end > 1;
		if (m.first_row < m.vsync_end || m.first_row + m.rows > m.frame)
			continue;
		if (score(s, enab, &m) <= s->score)
			return;

		s->score = score(s, enab, &m);
		s->hsync = hsync;
		s->vsync = vsync;
		s->enab = enab;
		s->syncs = m;
		s->frame_start = pulse[0];
		s->rows_start = rows_start;
		s->frame_end = pulse[2];
		return;
	}
}

static void try_hsync(struct search *s, const struct train *hsync)
{
	const struct train *end = s->trains + ARRAY_SIZE(s->trains), *enab, *vsync;
	struct syncs m;

	for (enab = s->trains; enab < end; enab++) {
		if (enab->bit == hsync->bit || !may_be(s, enab, ENAB))
			continue;
		if (!alike(s, enab->period, hsync->period))
			continue;
		if (enab->width < LEAST_ACTIVE * enab->period)
			continue;
		if (!measure_line(s, hsync, enab, &m))
			continue;

		for (vsync = s->trains; vsync < end; vsync++)
			if (may_be(s, vsync, FRM) && vsync->period > LEAST_ROWS * m.line &&
			    2 * vsync->width < vsync->period)
				try_vsync(s, hsync, enab, vsync, m);
	}
}

/* Returns whether @t has a pulse in nearly every period of its length, as a data line has not. */
static bool is_steady(const struct train *t)
{
	return !t->pauses ||
	       t->count * t->period > 0.995 * (t->edges[2 * t->count - 2] - t->edges[0]);
}

/* What each channel does during the chosen frame, in case it is CK. */
struct clocks {
	const struct search *search;
	u32 levels;
	struct clock {
		u32 edges, blank_edges;
		s64 rose;
		struct phases enab, hsync;
	} of[MOST_CHANNELS];
};

static void add_phases(struct clocks *k, s64 ps, bool of_enab)
{
	const struct search *s = k->search;
	struct clock *clock;

	for (clock = k->of; clock < k->of + MOST_CHANNELS; clock++) {
		double period = 2.0 * (ps - s->frame_start + 1) / MAX(clock->edges, 1);

		/* The rate is known well enough only after some lines. */
		if (clock->edges >= s->syncs.frame)
			phases_add(of_enab ? &clock->enab : &clock->hsync,
				   (ps - clock->rose) / period);
	}
}

static bool take_clocks(void *context, const struct change *c, size_t count)
{
	struct clocks *k = context;
	const struct search *s = k->search;

	for (; count && c->ps < s->frame_end; count--, c++) {
		u32 changed = c->ps < s->frame_start ? 0 : c->levels ^ k->levels, left;

		for (left = changed; left; left &= left - 1) {
			struct clock *clock = &k->of[__builtin_ctz(left)];

			clock->edges++;
			clock->blank_edges += c->ps < s->rows_start;
			if (c->levels & left & -left)
				clock->rose = c->ps;
		}
		if (changed & s->enab->bit)
			add_phases(k, c->ps, true);
		if (changed & s->hsync->bit)
			add_phases(k, c->ps, false);
		k->levels = c->levels;
	}

	return !count;
}

static void find_ck(struct search *s, struct capture *capture, struct probes *probes)
{
	double blank = (double)(s->rows_start - s->frame_start) / (s->frame_end - s->frame_start);
	u32 taken = probes_mask(probes, 0, NUM_LINES), most = LEAST_CK_EDGES * s->syncs.frame, i;
	struct clocks k = { s };
	const struct clock *ck;

	capture_play(capture, take_clocks, &k);
	for_each_channel(i) {
		ck = &k.of[i];
		if (taken & (probes->bit[CP] | BIT(i)) || ck->edges <= most)
			continue;
		if (fabs(ck->blank_edges - blank * ck->edges) < blank * ck->edges / 4) {
			probes->bit[CP] = BIT(i);
			most = ck->edges;
		}
	}
	if (!probes->bit[CP])
		return;

	ck = &k.of[__builtin_ctz(probes->bit[CP])];
	s->syncs.ck_edges = (double)ck->edges / s->syncs.frame;
	s->syncs.enab_phase = phases_mean(&ck->enab);
	s->syncs.hsync_phase = phases_mean(&ck->hsync);
}

bool syncs_find(struct syncs *syncs, struct capture *capture, struct probes *probes)
{
	struct search s = { capture, probes };
	static struct record record;
	const struct train *t;
	u32 i;

	record.changes = 0;
	memset(record.counts, 0, sizeof(record.counts));
	capture_play(capture, take_edges, &record);
	for_each_channel(i) {
		measure_train(&s, &record, i, false);
		measure_train(&s, &record, i, true);
	}

	for (t = s.trains; t < s.trains + ARRAY_SIZE(s.trains); t++)
		if (may_be(&s, t, LOAD) && 2 * t->width < t->period && is_steady(t))
			try_hsync(&s, t);
	if (!s.enab && s.never_blank)
		die(STATUS_FAILED, "%s has a TFT's syncs, but its data enable is active in every line, so the panel's height and first row cannot be told; take them from its datasheet",
		    capture->path);
	if (!s.enab)
		return false;

	probes->bit[LOAD] = s.hsync->bit;
	probes->bit[FRM] = s.vsync->bit;
	probes->bit[ENAB] = s.enab->bit;
	find_ck(&s, capture, probes);
	*syncs = s.syncs;

	return true;
}
