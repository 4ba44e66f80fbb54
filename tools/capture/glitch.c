// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the list of a capture's glitches, and removes them from its changes. */

#include <stdlib.h>

#include "glitch.h"

static u32 count_on(const struct glitches *g, u32 channel)
{
	return g->counts[channel] <= MOST_GLITCHES ? g->counts[channel] : 0;
}

u32 glitches_add(struct glitches *g, u32 channels, s64 ps)
{
	u32 habitual = 0;

	for (; channels; channels &= channels - 1) {
		u32 channel = __builtin_ctz(channels);

		if (g->counts[channel] < MOST_GLITCHES)
			g->ps[channel][g->counts[channel]] = ps;
		else
			habitual |= BIT(channel);
		g->counts[channel]++;
	}

	return habitual;
}

u32 glitches_nearest(const struct glitches *g, s64 *ps)
{
	u32 channel, i, found = 0;
	s64 wanted = *ps;

	for (channel = 0; channel < MOST_CHANNELS; channel++) {
		for (i = 0; i < count_on(g, channel); i++) {
			if (found && llabs(g->ps[channel][i] - wanted) >= llabs(*ps - wanted))
				continue;
			found = BIT(channel);
			*ps = g->ps[channel][i];
		}
	}

	return found;
}

const struct change *glitches_hide(const struct glitches *g, const struct change *changes,
				   size_t count)
{
	static struct change copy[BATCH];
	u32 channel, i;
	size_t at;

	for (channel = 0; channel < MOST_CHANNELS; channel++) {
		for (i = 0; i < count_on(g, channel); i++) {
			s64 ps = g->ps[channel][i];

			if (ps < changes[0].ps || ps > changes[count - 1].ps)
				continue;
			if (changes != copy)
				changes = memcpy(copy, changes, count * sizeof(*copy));
			for (at = 0; copy[at].ps < ps;)
				at++;
			copy[at].levels ^= BIT(channel);
		}
	}

	return changes;
}
