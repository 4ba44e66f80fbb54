// SPDX-License-Identifier: GPL-2.0-only
/* Finds a carrier that meets both the panel's limits and the port's. */

#include "carrier.h"

/* PL111 and AM335x take no other widths, and it keeps the lines aligned. */
#define KYO_WIDTH_ALIGN		16
#define KYO_MAX_WIDTH		4096
#define KYO_MAX_DATA_SPAN	16
/* The limits still hold on a port whose clock is this much too fast. */
#define KYO_MARGIN_PERCENT	2
/* Keeps a frame rate at its limit inside it once the clock is whole kHz. */
#define KYO_RATE_MARGIN_MHZ	20

/* How far a candidate got; the furthest failure is the one worth reporting. */
enum kyo_fit {
	KYO_FIT_NO_RATE,
	KYO_FIT_NO_CP,
	KYO_FIT_NO_PORT,
	KYO_FIT_OK,
};

struct kyo_search {
	const struct kyo_stn *stn;
	const struct kyo_switching *sw;
	const struct kyo_port_limits *port;
	u32 rate_mhz;
};

static u32 kyo_div_up(u64 num, u64 den)
{
	return div64_u64(num + den - 1, den);
}

/* The pixels that last at least @ns, and at least one. */
static u32 kyo_pixels(u32 ns, u32 clock_hz)
{
	return max_t(u32, 1, kyo_div_up((u64)ns * clock_hz * (100 + KYO_MARGIN_PERCENT),
					100ULL * NSEC_PER_SEC));
}

/* Data change as CP rises, so half a period is also their set-up and hold. */
static u32 kyo_stretch(const struct kyo_switching *sw, u32 clock_hz)
{
	u32 ns = kyo_div_up(NSEC_PER_SEC, 2ULL * kyo_cp_max_hz(sw));

	ns = max_t(u32, ns, sw->cp_pulse);
	ns = max_t(u32, ns, sw->data_setup);
	ns = max_t(u32, ns, sw->data_hold);

	return kyo_pixels(ns, clock_hz);
}

/* Places LOAD and FRM, and returns the least width that holds a line. */
static u32 kyo_place_pulses(const struct kyo_switching *sw, struct kyo_carrier *c)
{
	u32 clock_hz = c->timing.clock_hz;
	u32 gap = kyo_pixels(sw->load_gap, clock_hz);
	u32 used;

	c->data_end = 2 * c->stretch * (c->cps - (c->data_span - 1) * c->line_cps);
	c->load_start = c->data_end - c->stretch + max_t(u32, gap, c->stretch);
	c->load_end = max_t(u32, c->load_start + kyo_pixels(sw->load_high, clock_hz),
			    c->data_end + kyo_pixels(sw->frm_setup, clock_hz));
	c->frm_end = c->load_end + kyo_pixels(sw->frm_hold, clock_hz);

	used = max_t(u32, c->frm_end, c->load_end + gap);
	used = max_t(u32, used, 2 * c->stretch * c->line_cps);

	/* One more pixel, all low: a port may hold the last one while blanking. */
	return DIV_ROUND_UP(used + 1, KYO_WIDTH_ALIGN) * KYO_WIDTH_ALIGN;
}

static void kyo_set_line(struct kyo_timing *t, u32 width, u32 blank)
{
	t->hactive = width;
	t->hfront_porch = blank / 3;
	t->hback_porch = blank / 3;
	t->hsync_len = blank - 2 * (blank / 3);
}

/* The least width, at the clock that then gives the frame rate. */
static enum kyo_fit kyo_fit_any_clock(const struct kyo_search *s, struct kyo_carrier *c)
{
	struct kyo_timing *t = &c->timing;
	u32 width;

	c->stretch = 1;
	for (width = KYO_WIDTH_ALIGN; width <= KYO_MAX_WIDTH; width += KYO_WIDTH_ALIGN) {
		u64 khz;

		kyo_set_line(t, width, s->port->min_hblank);
		khz = div64_u64(kyo_htotal(t) * kyo_vtotal(t) * s->rate_mhz + 500000, 1000000);
		t->clock_hz = min_t(u64, khz, 1000000) * 1000;
		if (kyo_stretch(s->sw, t->clock_hz) > 1)
			break;
		if (kyo_place_pulses(s->sw, c) <= width)
			return KYO_FIT_OK;
	}

	return KYO_FIT_NO_CP;
}

/* CP slowed to suit the clock, and blanking to make up the frame time. */
static enum kyo_fit kyo_fit_fixed_clock(const struct kyo_search *s, struct kyo_carrier *c)
{
	struct kyo_timing *t = &c->timing;
	u64 line_mhz = kyo_vtotal(t) * s->rate_mhz;
	u32 width, htotal;

	t->clock_hz = s->port->clock_hz / 1000 * 1000;
	c->stretch = kyo_stretch(s->sw, t->clock_hz);
	width = kyo_place_pulses(s->sw, c);

	htotal = div64_u64(1000ULL * t->clock_hz + line_mhz / 2, line_mhz);
	htotal = max_t(u32, htotal, width + s->port->min_hblank);
	while (htotal - width > KYO_MAX_HBLANK &&
	       htotal - width >= s->port->min_hblank + KYO_WIDTH_ALIGN)
		width += KYO_WIDTH_ALIGN;
	kyo_set_line(t, width, htotal - width);

	return KYO_FIT_OK;
}

static enum kyo_fit kyo_fit(const struct kyo_search *s, struct kyo_carrier *c)
{
	struct kyo_timing *t = &c->timing;
	u32 vblank = s->port->min_vblank;
	enum kyo_fit fit;
	u64 pixels;

	if (s->stn->constant_load) {
		/* Every line has idle time, and the last one's is the blanking. */
		c->loads = c->rows;
		c->span = c->data_span + vblank;
		t->vactive = c->loads * c->span - vblank;
	} else {
		/* One more LOAD deselects the last row before the blanking. */
		c->loads = c->rows + max_t(u32, s->stn->idle_lines, 1);
		c->span = c->data_span;
		t->vactive = c->loads * c->span;
	}
	t->vfront_porch = vblank / 3;
	t->vback_porch = vblank / 3;
	t->vsync_len = vblank - 2 * (vblank / 3);

	fit = s->port->clock_hz ? kyo_fit_fixed_clock(s, c) : kyo_fit_any_clock(s, c);
	if (fit != KYO_FIT_OK)
		return fit;

	/* At a legal frame rate, LOAD's cycle and low time are met many times over. */
	pixels = kyo_htotal(t) * kyo_vtotal(t);
	if (t->clock_hz < pixels * s->stn->frame_hz.min ||
	    t->clock_hz > pixels * s->stn->frame_hz.max)
		return KYO_FIT_NO_RATE;
	if (t->hactive > KYO_MAX_WIDTH ||
	    (s->port->accepts && !s->port->accepts(t, s->port->context)))
		return KYO_FIT_NO_PORT;

	return KYO_FIT_OK;
}

/*
 * Plans a carrier with the frame rate of @panel, a legal timing of an STN.
 * Returns NULL, or the reason why there is none.
 */
const char *kyo_carrier_plan(const struct kyo_desc *desc, const struct kyo_supply *supply,
			     const struct kyo_timing *panel,
			     const struct kyo_port_limits *port, struct kyo_carrier *carrier)
{
	static const char * const reasons[] = {
		[KYO_FIT_NO_RATE] = "the pixel clock gives no legal frame rate",
		[KYO_FIT_NO_CP] = "the blanking leaves too little time for CP",
		[KYO_FIT_NO_PORT] = "the port refuses every mode that suits the panel",
	};
	const struct kyo_stn *stn = desc->stn;
	struct kyo_search s = { stn, &supply->switching, port };
	enum kyo_fit furthest = KYO_FIT_NO_RATE;
	struct kyo_carrier c = {
		.rows = panel->vactive / kyo_stn_scans(stn),
		.cps = 3 * panel->hactive * kyo_stn_scans(stn) / kyo_stn_data_lines(stn),
	};

	s.rate_mhz = div64_u64(1000ULL * panel->clock_hz, kyo_htotal(panel) * kyo_vtotal(panel));
	s.rate_mhz = max_t(u32, s.rate_mhz, 1000 * stn->frame_hz.min + KYO_RATE_MARGIN_MHZ);
	s.rate_mhz = min_t(u32, s.rate_mhz, 1000 * stn->frame_hz.max - KYO_RATE_MARGIN_MHZ);

	/* Fewer lines mean less blanking and less memory, so try those first. */
	for (c.data_span = 1; c.data_span <= KYO_MAX_DATA_SPAN; c.data_span++) {
		enum kyo_fit fit;

		c.line_cps = DIV_ROUND_UP(c.cps, c.data_span);
		if ((c.data_span - 1) * c.line_cps >= c.cps)
			continue;

		fit = kyo_fit(&s, &c);
		if (fit == KYO_FIT_OK) {
			*carrier = c;
			return NULL;
		}
		furthest = max_t(int, furthest, fit);
	}

	return reasons[furthest];
}
