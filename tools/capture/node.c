// SPDX-License-Identifier: GPL-2.0-only
/*
 * The times that a panel has lived on are safe for it, so they become its limits. A capture shows
 * each time only within a range, though, and it should pass its own description. Each limit
 * therefore starts at the strict end of that range, and gives way until check's rules pass it.
 */

#include <endian.h>
#include <stdlib.h>

#include "core/carrier.h"
#include "node.h"

/* Assumption: longer than this is the machine's habit, and no panel's need. */
#define MOST_PULSE_NS	1000
#define MOST_LINE_NS	10000
/* Assumptions: how far the frame rate may stray; how even a LOAD is meant to be constant. */
#define RATE_PERCENT	7
#define CONSTANT_PERCENT	3
/* CP's limit may exceed its mean rate by this much, to cover the machine's jitter, and no more. */
#define CP_PERCENT	5
/* How often the capture is read again, to see what check would measure with the new limits. */
#define MOST_TRIALS	3
/* Our frames need more idle time than some machines'; they may be slower by so much for it. */
#define SLOWER_PERCENT	15

static void add(struct node *n, const char *name, int count, u32 a, u32 b, u32 c)
{
	n->properties[n->count++] = (struct property) { name, { a, b, c }, count };
}

static u32 whole_ns(s64 ps, u32 most_ns)
{
	return MAX(MIN(ps / PS_PER_NS, most_ns), 1);
}

/* The true time was within a sample of the shortest that was seen. */
static void add_time(struct node *n, const char *name, s64 shortest, s64 tick, u32 most_ns)
{
	add(n, name, 1, whole_ns(shortest + tick - 1, most_ns), 0, 0);
	n->properties[n->count - 1].loosest = whole_ns(shortest - tick, most_ns);
}

static const void *node_get(void *context, const char *child, const char *name, int *length)
{
	const struct node *n = context;
	static u32 cells[3];
	int i, cell;

	*length = 0;
	/* Any supply will do for a trial. */
	if (!strcmp(name, "kyo,own-bias"))
		return "";
	if (!strcmp(name, "kyo,stn-bus")) {
		*length = strlen(n->bus) + 1;
		return n->bus;
	}

	for (i = 0; i < n->count; i++) {
		if (strcmp(name, n->properties[i].name))
			continue;
		for (cell = 0; cell < n->properties[i].count; cell++)
			cells[cell] = htobe32(n->properties[i].cells[cell]);
		*length = cell * sizeof(u32);
		return cells;
	}

	return NULL;
}

/* Reads the node as the driver would. The result is valid until the next call. */
static const struct kyo_desc *node_describe(struct node *n, const char **fault)
{
	const struct kyo_tree tree = { node_get, n };
	static struct kyo_reader reader;
	static struct kyo_generic g;

	reader = (struct kyo_reader) { &tree };
	kyo_describe(&g, true, &reader);
	reader.tree = NULL;
	*fault = kyo_failed(&reader) ? reader.error : NULL;

	return &g.desc;
}

static const char *node_try(struct node *n)
{
	const struct kyo_port_limits usual_port = {
		.min_hblank = 6, .min_vblank = 3, .max_height = 2048
	};
	const char *fault;
	const struct kyo_desc *desc = node_describe(n, &fault);
	const struct kyo_glass glass = { desc, desc->supplies, &desc->timing, n->has_m };
	struct kyo_carrier carrier;

	return fault ?: kyo_carrier_plan(&glass, &usual_port, &carrier);
}

struct trial {
	struct capture *capture;
	struct probes probes;
	struct stn_measures m;
};

/* Returns how many rules check would not pass with the node's limits. A failure counts twice. */
static unsigned int objections(struct node *n, struct trial *t)
{
	static struct verdict v;
	unsigned int i, count = 0;
	const char *fault;

	t->probes.desc = node_describe(n, &fault);
	v = (struct verdict) { &t->probes, t->capture, t->capture->tick };
	stn_judge(&t->m, &v, &t->probes.desc->supplies->switching);
	for (i = 0; i < v.count; i++)
		count += (v.findings[i].result == UNSURE) + 2 * (v.findings[i].result == FAILED);

	return count;
}

/* Loosens each limit just as far as that helps. Returns the objections that remain. */
static unsigned int loosen(struct node *n, struct trial *t)
{
	struct node loose = *n;
	unsigned int fewest;
	int i;

	for (i = 0; i < n->count; i++)
		if (n->properties[i].loosest)
			loose.properties[i].cells[0] = n->properties[i].loosest;
	fewest = objections(&loose, t);

	for (i = 0; i < n->count; i++) {
		u32 *limit = &loose.properties[i].cells[0];
		s64 good = *limit, bad = n->properties[i].cells[0];

		/* Halve the range between the loosest value and one past the strictest. */
		bad += bad > good ? 1 : -1;
		while (llabs(bad - good) > 1) {
			*limit = (good + bad) / 2;
			if (objections(&loose, t) <= fewest)
				good = *limit;
			else
				bad = *limit;
		}
		*limit = good;
	}
	*n = loose;

	return fewest;
}

/* How closely check studies a time depends on its limit, so each new set of limits is tried. */
static void settle_limits(struct node *n, struct trial *t)
{
	unsigned int trials, found;
	const struct kyo_desc *desc;
	const char *fault;

	/* check cannot judge against a description that the driver could not even read. */
	desc = node_describe(n, &fault);
	if (fault && (!desc->stn->frame_hz.min || !desc->timing.clock_hz))
		return;

	loosen(n, t);
	for (trials = 0; trials < MOST_TRIALS; trials++) {
		t->probes.desc = node_describe(n, &fault);
		free(stn_measure(t->capture, &t->probes, &t->probes.desc->supplies->switching, NULL,
				 &t->m));
		found = objections(n, t);
		n->unproved = found;
		if (!found || loosen(n, t) == found)
			return;
	}
}

static void add_times(struct node *n, const struct stn_measures *m, s64 tick, u32 half_ns)
{
	/* Our CP is even, with the data changing as it rises. */
	add_time(n, "kyo,cp-pulse-ns", MIN(m->cp_high.low, m->cp_low.low), tick, half_ns);
	add_time(n, "kyo,data-setup-ns", m->setup.low, tick, half_ns);
	add_time(n, "kyo,data-hold-ns", m->hold.low, tick, half_ns);
	add_time(n, "kyo,load-high-ns", m->load_high.low, tick, MOST_PULSE_NS);
	add_time(n, "kyo,load-low-ns", m->load_low.low, tick, MOST_LINE_NS);
	add_time(n, "kyo,load-cycle-ns", m->load_cycle.low, tick, MOST_LINE_NS);
	/* One property is the limit on both sides of LOAD, so the shorter gap must set it. */
	add_time(n, "kyo,load-gap-ns", MIN(m->before_load.low, m->after_load.low), tick,
		 MOST_PULSE_NS);
	add_time(n, "kyo,frm-setup-ns", m->frm_setup.low, tick, MOST_PULSE_NS);
	add_time(n, "kyo,frm-hold-ns", m->frm_hold.low, tick, MOST_PULSE_NS);
}

const char *node_make(struct node *n, const struct guess *g, struct capture *capture,
		      const struct probes *probes)
{
	const struct roles *r = &g->roles;
	u32 *rates = n->properties[1].cells, hz = lround(r->frame_hz);
	u32 half_ns = 5e8 / r->cp_hz, cp_hz = lround(r->cp_hz / 1000) * 1000;
	const struct kyo_switching even = {
		.cp_max_hz = MAX(cp_hz, 1), .cp_pulse = half_ns, .data_setup = half_ns,
		.data_hold = half_ns,
	};
	struct trial t = { capture, *probes };
	const struct stn_measures *m = &t.m;
	const char *fault;

	free(stn_measure(capture, probes, &even, NULL, &t.m));

	*n = (struct node) { g->bus->name, probes->bit[M] };
	add(n, "kyo,resolution", 2, g->desc.timing.hactive, g->desc.timing.vactive, 0);
	add(n, "kyo,frame-rate-hz", 3, hz * (100 - RATE_PERCENT) / 100, hz,
	    DIV_ROUND_UP(hz * (100 + RATE_PERCENT), 100));
	add(n, "kyo,cp-max-hz", 1, cp_hz, 0, 0);
	n->properties[n->count - 1].loosest = cp_hz + cp_hz / 100 * CP_PERCENT;
	add_times(n, m, capture->tick, half_ns);
	if (r->loads > r->rows)
		add(n, "kyo,idle-lines", 1, r->loads - r->rows, 0, 0);
	settle_limits(n, &t);
	if (100 * m->load_cycle.high <= (100 + CONSTANT_PERCENT) * m->load_cycle.low) {
		add(n, "kyo,constant-load", 0, 0, 0, 0);
		/* It takes time from every row, which a fast bus may not have to spare. */
		n->pauses = node_try(n);
		n->count -= n->pauses;
	}

	while ((fault = node_try(n)) && 100 * (rates[1] - 1) >= (100 - SLOWER_PERCENT) * hz && hz)
		rates[0] = --rates[1] * (100 - RATE_PERCENT) / 100;

	return fault;
}

void node_print(const struct node *n, FILE *file)
{
	const struct property *p;
	int i;

	fprintf(file, "&kyo_panel {\n\tcompatible = \"" KYO_GENERIC_STN "\";\n");
	fprintf(file, "\tkyo,stn-bus = \"%s\";\n", n->bus);
	for (p = n->properties; p < n->properties + n->count; p++) {
		fprintf(file, "\t%s", p->name);
		for (i = 0; i < p->count; i++)
			fprintf(file, "%s%u", i ? " " : " = <", p->cells[i]);
		fprintf(file, "%s;\n", i ? ">" : "");
	}
	fputs("};\n", file);
}

void node_print_parameters(const struct node *n, FILE *file)
{
	const u32 *size = n->properties[0].cells, *rates = n->properties[1].cells;
	const struct property *p;

	fprintf(file, " %s%s width=%u height=%u frame-min=%u frame-hz=%u frame-max=%u", n->bus,
		n->has_m ? " m" : "", size[0], size[1], rates[0], rates[1], rates[2]);
	for (p = n->properties + 2; p < n->properties + n->count; p++)
		fprintf(file, p->count ? " %s=%u" : " %s", p->name + strlen("kyo,"), p->cells[0]);
}
