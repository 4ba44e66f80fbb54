// SPDX-License-Identifier: GPL-2.0-only
/*
 * Here a glitch is any pulse that is rare on its channel, and under half as long as the channel's
 * shortest usual pulse. check must not excuse that much, since such a pulse may be on the bus and
 * not only on the probe.
 */

#include "tidy.h"

#define MOST_CHANGES	(8 << 20)
/* Assumption: ringing and crosstalk last no longer than this. */
#define LONGEST_PS	(250 * PS_PER_NS)
#define CLASS_PS	(2 * PS_PER_NS)
#define CLASSES		(2 * LONGEST_PS / CLASS_PS)
/* One glitch can cut a pulse into three. Beyond that, one pulse in RARE may be a glitch. */
#define PIECES		3
#define RARE		200

struct widths {
	size_t changes;
	u32 levels;
	struct channel {
		s64 last;
		u32 edges, counts[CLASSES];
	} of[MOST_CHANNELS];
};

/* The capture as its file has it, and what is left out of it. */
static struct tidy {
	struct capture raw;
	s64 glitch_ps[MOST_CHANNELS];	/* a shorter pulse is a glitch */
	u32 hidden;

	/* The changes that have not been passed on. The first is the last one that has been. */
	struct change held[2 * BATCH];
	size_t count;
} tidy;

static bool take_widths(void *context, const struct change *c, size_t count)
{
	struct widths *w = context;

	for (; count; count--, c++) {
		u32 changed = w->changes++ ? c->levels ^ w->levels : 0;

		for (; changed; changed &= changed - 1) {
			struct channel *channel = &w->of[__builtin_ctz(changed)];
			s64 width = c->ps - channel->last;

			if (channel->edges++ && width < CLASSES * CLASS_PS)
				channel->counts[width / CLASS_PS]++;
			channel->last = c->ps;
		}
		w->levels = c->levels;
	}

	return w->changes < MOST_CHANGES;
}

/* Returns the width under which a pulse on @channel is a glitch, or 0 if it has none. */
static s64 find_limit(const struct channel *channel)
{
	u32 few = MIN(PIECES, channel->edges / (2 * PIECES));
	u32 rare = MAX(few, channel->edges / RARE), seen = 0, usual, class;

	for (usual = 0; usual < CLASSES && seen + channel->counts[usual] <= rare; usual++)
		seen += channel->counts[usual];
	/* One class is kept as a margin, so that half of a usual pulse is not a glitch. */
	for (class = 0; class + 1 < usual / 2; class++)
		if (channel->counts[class])
			return (usual / 2 - 1) * CLASS_PS;

	return 0;
}

/* Returns the next change of @bit after @c, if that comes within @ps; or else NULL. */
static struct change *next_edge(struct change *c, const struct change *end, u32 bit, s64 ps)
{
	struct change *next;

	for (next = c + 1; next < end && next->ps - c->ps < ps; next++)
		if ((next->levels ^ c->levels) & bit)
			return next;

	return NULL;
}

/* Undoes the pulse that begins at @c, if it is a glitch and the pulse after it is not shorter. */
static void undo_pulse(struct change *c, const struct change *end, u32 bit, s64 limit)
{
	struct change *back = next_edge(c, end, bit, limit);

	if (!back || next_edge(back, end, bit, back->ps - c->ps))
		return;
	for (; c < back; c++)
		c->levels ^= bit;
}

/* A glitch at the end of the held changes may go on in the next batch, so those wait for it. */
static void pass_on(struct capture *capture, bool last)
{
	struct change *c, *end = tidy.held + tidy.count;
	u32 changed;

	for (c = tidy.held + 1; c < end; c++) {
		if (!last && end[-1].ps - c->ps < 2 * LONGEST_PS && end - c < BATCH)
			break;

		for (changed = c->levels ^ c[-1].levels; changed; changed &= changed - 1) {
			int channel = __builtin_ctz(changed);

			undo_pulse(c, end, BIT(channel), tidy.glitch_ps[channel]);
		}
		capture_add(capture, c->ps, c->levels & ~tidy.hidden);
	}

	tidy.count = end - (c - 1);
	memmove(tidy.held, c - 1, tidy.count * sizeof(*c));
}

static bool take_raw(void *context, const struct change *changes, size_t count)
{
	struct capture *capture = context;

	if (!tidy.count)
		capture_add(capture, changes->ps, changes->levels & ~tidy.hidden);
	memcpy(tidy.held + tidy.count, changes, count * sizeof(*changes));
	tidy.count += count;
	pass_on(capture, false);

	return !capture->done;
}

static void tidy_read(struct capture *capture)
{
	tidy.count = 0;
	capture_play(&tidy.raw, take_raw, capture);
	pass_on(capture, true);
	capture->end = tidy.raw.end;
}

static void interpose(struct capture *capture)
{
	if (capture->read == tidy_read)
		return;

	tidy.raw = *capture;
	capture->read = tidy_read;
}

void tidy_channels(struct capture *capture, u32 channels)
{
	tidy.hidden |= channels;
	if (channels)
		interpose(capture);
}

u32 tidy_glitches(struct capture *capture)
{
	static struct widths w;
	u32 found = 0, i;

	memset(&w, 0, sizeof(w));
	capture_play(capture, take_widths, &w);
	for (i = 0; i < MOST_CHANNELS; i++) {
		tidy.glitch_ps[i] = find_limit(&w.of[i]);
		if (tidy.glitch_ps[i])
			found |= BIT(i);
	}
	if (found)
		interpose(capture);

	return found;
}
