// SPDX-License-Identifier: GPL-2.0-only
/* What the panel has lived on is safe for it. */

#include <endian.h>

#include "core/carrier.h"
#include "node.h"

/* Assumption: longer than this is the machine's habit, and no panel's need. */
#define MOST_PULSE_NS	1000
#define MOST_LINE_NS	10000
/* Assumptions: how far the frame rate may stray; how even a LOAD is meant to be constant. */
#define RATE_PERCENT	7
#define CONSTANT_PERCENT	5
/* Our frames need more idle time than some machines'; they may be slower by so much for it. */
#define SLOWER_PERCENT	15

static void add(struct node *n, const char *name, int count, u32 a, u32 b, u32 c)
{
	n->properties[n->count++] = (struct property) { name, { a, b, c }, count };
}

/* The true time was less than a sample longer than the shortest that was seen. */
static void add_time(struct node *n, const char *name, s64 shortest, s64 tick, u32 most_ns)
{
	add(n, name, 1, MAX(MIN((shortest + tick - 1) / PS_PER_NS, most_ns), 1), 0, 0);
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

static const char *node_try(struct node *n)
{
	static struct kyo_generic g;
	const struct kyo_glass glass = { &g.desc, g.desc.supplies, &g.desc.timing, n->has_m };
	const struct kyo_port_limits usual_port = {
		.min_hblank = 6, .min_vblank = 3, .max_height = 2048
	};
	const struct kyo_tree tree = { node_get, n };
	static struct kyo_reader reader;
	struct kyo_carrier carrier;

	reader = (struct kyo_reader) { &tree };
	kyo_describe(&g, true, &reader);
	reader.tree = NULL;
	if (kyo_failed(&reader))
		return reader.error;

	return kyo_carrier_plan(&glass, &usual_port, &carrier);
}

const char *node_make(struct node *n, const struct guess *g, const struct probes *probes,
		      const struct stn_measures *m, s64 tick)
{
	const struct roles *r = &g->roles;
	u32 *rates = n->properties[1].cells, hz = lround(r->frame_hz);
	u32 half_ns = 5e8 / r->cp_hz;
	const char *fault;

	*n = (struct node) { g->bus->name, probes->bit[M] };
	add(n, "kyo,resolution", 2, g->desc.timing.hactive, g->desc.timing.vactive, 0);
	add(n, "kyo,frame-rate-hz", 3, hz * (100 - RATE_PERCENT) / 100, hz,
	    DIV_ROUND_UP(hz * (100 + RATE_PERCENT), 100));
	add(n, "kyo,cp-max-hz", 1, lround(r->cp_hz / 1000) * 1000, 0, 0);
	/* Our CP is even, with the data changing as it rises. */
	add_time(n, "kyo,cp-pulse-ns", MIN(m->cp_high.low, m->cp_low.low), tick, half_ns);
	add_time(n, "kyo,data-setup-ns", m->setup.low, tick, half_ns);
	add_time(n, "kyo,data-hold-ns", m->hold.low, tick, half_ns);
	add_time(n, "kyo,load-high-ns", m->load_high.low, tick, MOST_PULSE_NS);
	add_time(n, "kyo,load-low-ns", m->load_low.low, tick, MOST_LINE_NS);
	add_time(n, "kyo,load-cycle-ns", m->load_cycle.low, tick, MOST_LINE_NS);
	add_time(n, "kyo,load-gap-ns", MAX(m->before_load.low, m->after_load.low), tick,
		 MOST_PULSE_NS);
	add_time(n, "kyo,frm-setup-ns", m->frm_setup.low, tick, MOST_PULSE_NS);
	add_time(n, "kyo,frm-hold-ns", m->frm_hold.low, tick, MOST_PULSE_NS);
	if (r->loads > r->rows)
		add(n, "kyo,idle-lines", 1, r->loads - r->rows, 0, 0);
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
