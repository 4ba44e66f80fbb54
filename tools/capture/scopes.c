// SPDX-License-Identifier: GPL-2.0-only
/*
 * A simulator dumps every net of a design, once for each scope that it passes through, and that
 * can be far more than MOST_CHANNELS. The variables are therefore taken rank by rank, for as long
 * as a whole rank fits.
 */

#include "probes.h"
#include "scopes.h"

enum rank {
	RANK_ASKED,	/* --line names it */
	RANK_LINE,	/* it has the name of a panel's line */
	RANK_WIRE,
	RANK_VECTOR,
	RANK_NAMESAKE,	/* a chosen variable has the same name */
	NUM_RANKS
};

struct choice {
	struct variable *of[MOST_CHANNELS];
	unsigned int count, channels;
};

static void bit_name(const struct variable *v, const char *stem, int bit, char name[NAME_BYTES])
{
	snprintf(name, NAME_BYTES, v->indexed ? "%s%d" : "%s", stem, v->low + bit * v->step);
}

static bool has_bit(const struct variable *v, const char *stem, bool (*test)(const char *name))
{
	char name[NAME_BYTES];
	unsigned int bit;

	for (bit = 0; bit < v->width; bit++) {
		bit_name(v, stem, bit, name);
		if (test(name))
			return true;
	}

	return false;
}

static bool same_name(const struct variable *a, const struct variable *b)
{
	return a->low == b->low && a->width == b->width && !strcmp(a->name, b->name);
}

static const struct variable *find_namesake(const struct choice *c, const struct variable *v)
{
	unsigned int i;

	for (i = 0; i < c->count; i++)
		if (c->of[i] != v && same_name(c->of[i], v))
			return c->of[i];

	return NULL;
}

static bool has_rank(const struct choice *c, const struct variable *v, enum rank rank)
{
	const struct variable *namesake = find_namesake(c, v);

	if (rank == RANK_ASKED && has_bit(v, v->path, probes_expects))
		return !namesake || strcmp(namesake->path, v->path);
	if (namesake)
		return rank == RANK_NAMESAKE && strcmp(namesake->code, v->code);
	if (rank == RANK_ASKED)
		return has_bit(v, v->name, probes_expects);
	if (rank == RANK_LINE)
		return has_bit(v, v->name, probes_knows);

	return rank == RANK_VECTOR || v->width == 1;
}

/* Returns false if the rank does not fit. Of two namesakes, the one further out is met first. */
static bool add_rank(struct choice *c, struct variable *variables, size_t count, enum rank rank)
{
	unsigned int depth, deepest = 0;
	struct variable *v;

	for (depth = 0; depth <= deepest; depth++) {
		for (v = variables; v < variables + count; v++) {
			deepest = MAX(deepest, v->depth);
			if (v->depth != depth || v->chosen || !v->width || !has_rank(c, v, rank))
				continue;
			if (c->channels + v->width > MOST_CHANNELS)
				return false;
			c->channels += v->width;
			c->of[c->count++] = v;
			v->chosen = true;
		}
	}

	return true;
}

/* Returns whether a variable that was chosen earlier has @v's net or its name. */
static bool is_copy(const struct choice *c, const struct variable *v)
{
	unsigned int i;

	for (i = 0; c->of[i] != v; i++)
		if (same_name(c->of[i], v) || !strcmp(c->of[i]->code, v->code))
			return true;

	return false;
}

static void name_channels(struct capture *capture, const struct choice *c, struct variable *v)
{
	bool in_full = has_bit(v, v->path, probes_expects);
	char name[NAME_BYTES];
	unsigned int bit;

	if (find_namesake(c, v) && !has_bit(v, v->name, probes_expects))
		in_full = true;
	if (find_namesake(c, v) && is_copy(c, v))
		in_full = true;

	for (bit = 0; bit < v->width; bit++) {
		bit_name(v, in_full ? v->path : v->name, bit, name);
		capture_name(capture, v->channel + bit, name);
		if (is_copy(c, v))
			capture->copies |= BIT(v->channel + bit);
	}
}

void scopes_choose(struct capture *capture, struct variable *variables, size_t count)
{
	struct choice c = { }, fitted = { };
	unsigned int channel = 0;
	struct variable *v;
	enum rank rank;

	for (rank = 0; rank < NUM_RANKS && add_rank(&c, variables, count, rank); rank++)
		fitted = c;
	while (c.count > fitted.count)
		c.of[--c.count]->chosen = false;

	if (!c.count && rank < NUM_RANKS)
		capture_die(capture, "it has too many signals, allowed: %d; choose the panel's with --line, as in CP=tb.clk",
			    MOST_CHANNELS);
	if (!c.count)
		capture_die(capture, "it has no logic signals");

	for (v = variables; v < variables + count; v++) {
		if (!v->chosen)
			continue;
		v->channel = channel;
		channel += v->width;
		name_channels(capture, &c, v);
	}
}
