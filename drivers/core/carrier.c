// SPDX-License-Identifier: GPL-2.0-only
/* The planner: finds a carrier that meets the limits of both the panel and the port. */

#include "carrier.h"

/* PL111 and AM335x need widths that are a multiple of 16. It also keeps the lines aligned. */
#define KYO_WIDTH_ALIGN		16
#define KYO_MAX_WIDTH		4096
#define KYO_MAX_DATA_SPAN	16
#define KYO_MAX_STRETCH		4
/* The longest horizontal sync pulse that an Atmel HLCDC can make. */
#define KYO_MAX_HSYNC		64
/* One line each for front porch, sync and back porch. An i.MX IPU needs a fourth. */
#define KYO_USUAL_VBLANK	3
/* The panel's minimum times must still be met if the port's clock is this much too fast. */
#define KYO_MARGIN_PERCENT	2
/* The sample rate of the logic analysers that most people own. See kyo_add_room(). */
#define KYO_ANALYSER_MHZ	24
/* Keeps a frame rate near a limit legal after the clock is rounded to whole kHz. */
#define KYO_RATE_MARGIN_MHZ	20
/* The number of frame rates below the usual one that kyo_try_slower() tries. */
#define KYO_SLOWER_RATES	8
/*
 * sun4i refuses a clock that it cannot make within 0.5 %. So the sweep in kyo_try_clocks()
 * goes up in steps of 1/200, to six times the slowest possible clock.
 */
#define KYO_SWEEP_STEP		200
#define KYO_SWEEP_RANGE		6
#define KYO_MAX_CLOCK_KHZ	1000000

/* How far a candidate carrier got. If none fits, the failure that got furthest is reported. */
enum kyo_fit {
	KYO_FIT_NO_RATE,
	KYO_FIT_NO_CP,
	KYO_FIT_NO_PORT,
	KYO_FIT_OK,
};

/* The state of one run of kyo_carrier_plan(). @c is the current candidate. */
struct kyo_planner {
	const struct kyo_glass *glass;
	const struct kyo_stn *stn;
	const struct kyo_switching *sw;
	const struct kyo_port_limits *port;
	u32 rate_mhz;
	struct kyo_clock clock;	/* 0 Hz: use whichever clock gives the frame rate */
	enum kyo_fit furthest;
	struct kyo_carrier c;
};

/* Returns the fewest pixels, but at least one, that last @ns plus the margin. */
static u32 kyo_pixels(u32 ns, const struct kyo_clock *clock)
{
	return max_t(u32, 1, kyo_clock_pixels(clock, DIV_ROUND_UP(ns * (100 + KYO_MARGIN_PERCENT),
								  100)));
}

static u32 kyo_cp_cycle_ns(const struct kyo_switching *sw)
{
	return max_t(u32, sw->cp_cycle, kyo_div_up(NSEC_PER_SEC, sw->cp_max_hz));
}

/*
 * The data change as CP rises and are latched as it falls, so half a CP period must also cover
 * their set-up and hold times.
 */
static u32 kyo_cp_half_ns(const struct kyo_switching *sw)
{
	u32 data_ns = max_t(u32, sw->data_setup, sw->data_hold);

	return max_t(u32, sw->cp_pulse, data_ns);
}

/* Returns the pixels that half a CP period needs on @clock. */
static u32 kyo_stretch(const struct kyo_switching *sw, const struct kyo_clock *clock)
{
	return max_t(u32, kyo_pixels(kyo_cp_half_ns(sw), clock),
		     DIV_ROUND_UP(kyo_pixels(kyo_cp_cycle_ns(sw), clock), 2));
}

/* Places LOAD and FRM, and returns the least width that holds a line. */
static u32 kyo_place_pulses(struct kyo_planner *s, const struct kyo_clock *clock)
{
	const struct kyo_switching *sw = s->sw;
	u32 gap = kyo_pixels(sw->load_gap, clock);
	struct kyo_carrier *c = &s->c;
	u32 used;

	c->data_end = 2 * c->stretch * (c->cps - (c->data_span - 1) * c->line_cps);
	c->load_start = c->data_end - c->stretch + max_t(u32, gap, c->stretch);
	c->load_end = max_t(u32, c->load_start + kyo_pixels(sw->load_high, clock),
			    c->data_end + kyo_pixels(sw->frm_setup, clock));
	c->frm_end = c->load_end + kyo_pixels(sw->frm_hold, clock);

	used = max_t(u32, c->frm_end, c->load_end + gap);
	used = max_t(u32, used, 2 * c->stretch * c->line_cps);

	/*
	 * Add one pixel with all lanes low, because a port may hold the last pixel during
	 * blanking.
	 */
	return DIV_ROUND_UP(max_t(u32, used + 1, s->port->min_width), KYO_WIDTH_ALIGN) *
	       KYO_WIDTH_ALIGN;
}

static void kyo_set_line(struct kyo_timing *t, u32 width, u32 blank)
{
	t->hactive = width;
	t->hsync_len = min_t(u32, blank - 2 * (blank / 3), KYO_MAX_HSYNC);
	t->hfront_porch = (blank - t->hsync_len) / 2;
	t->hback_porch = blank - t->hsync_len - t->hfront_porch;
}

static void kyo_set_frame(const struct kyo_stn *stn, struct kyo_carrier *c, u32 vblank)
{
	struct kyo_timing *t = &c->timing;

	if (stn->constant_load) {
		/*
		 * LOAD must have a constant period. So every panel line gets @vblank idle
		 * carrier lines, and those of the last panel line are the vertical blanking.
		 */
		c->loads = c->rows + stn->idle_lines;
		c->span = c->data_span + vblank;
		c->field_lines = c->loads * c->span;
	} else {
		/* One more LOAD deselects the last row before the blanking. */
		c->loads = c->rows + max_t(u32, stn->idle_lines, 1);
		c->span = c->data_span;
		c->field_lines = c->loads * c->span + vblank;
	}
	t->vactive = c->fields * c->field_lines - vblank;

	/*
	 * Spare lines go to the front porch first, because an STM32's frame interrupt falls in
	 * it.
	 */
	t->vfront_porch = (vblank + 1) / 3;
	t->vback_porch = vblank / 3;
	t->vsync_len = vblank - t->vfront_porch - t->vback_porch;
}

/* For a port with a free clock: finds the least width, and the clock for the frame rate. */
static bool kyo_fit_any_clock(struct kyo_planner *s)
{
	struct kyo_carrier *c = &s->c;
	struct kyo_timing *t = &c->timing;
	u32 width = 2 * c->stretch * c->line_cps / KYO_WIDTH_ALIGN * KYO_WIDTH_ALIGN;

	for (width += KYO_WIDTH_ALIGN; width <= KYO_MAX_WIDTH; width += KYO_WIDTH_ALIGN) {
		struct kyo_clock clock = { };
		u64 khz;

		kyo_set_line(t, width, s->port->min_hblank);
		khz = div64_u64(kyo_htotal(t) * c->field_lines * s->rate_mhz + 500000, 1000000);
		clock.hz = min_t(u64, khz ?: 1, KYO_MAX_CLOCK_KHZ) * 1000;
		t->clock_hz = clock.hz;
		c->planned_hz = clock.hz;
		if (kyo_stretch(s->sw, &clock) > c->stretch)
			break;
		if (kyo_place_pulses(s, &clock) <= width)
			return true;
	}

	return false;
}

/* For a fixed clock: slows CP to suit it, and adds blanking to make up the frame time. */
static void kyo_fit_fixed_clock(struct kyo_planner *s)
{
	struct kyo_carrier *c = &s->c;
	struct kyo_timing *t = &c->timing;
	u64 line_mhz = (u64)c->field_lines * s->rate_mhz;
	u32 width, htotal;

	c->planned_hz = s->clock.hz;
	t->clock_hz = s->port->asked_hz ?: s->clock.hz;
	c->stretch = kyo_stretch(s->sw, &s->clock);
	width = kyo_place_pulses(s, &s->clock);

	htotal = div64_u64(1000ULL * s->clock.hz + line_mhz / 2, line_mhz);
	htotal = max_t(u32, htotal, width + s->port->min_hblank);
	/* M's pulses grow with the blanking, so with M the line is as wide as it can be. */
	while (htotal - width > (c->fields > 1 ? 0 : KYO_MAX_HBLANK) &&
	       htotal - width >= s->port->min_hblank + KYO_WIDTH_ALIGN)
		width += KYO_WIDTH_ALIGN;
	kyo_set_line(t, width, htotal - width);
}

/*
 * Sizes the second field's M pulses (see struct kyo_carrier). Returns false if a pulse would
 * last until LOAD, where M must be low throughout that field.
 */
static bool kyo_place_m(struct kyo_carrier *c)
{
	const struct kyo_timing *t = &c->timing;

	if (c->fields == 1)
		return true;

	c->m_pulse = kyo_htotal(t) - t->hactive + 1;
	c->m_extra = c->m_pulse * (kyo_vtotal(t) - t->vactive);
	c->m_share = DIV_ROUND_UP(c->m_extra, max_t(u32, c->data_span - 1, 1));

	return kyo_carrier_m_pulse(c, 0) < t->hactive &&
	       kyo_carrier_m_pulse(c, c->data_span - 1) < c->load_start;
}

static enum kyo_fit kyo_fit(struct kyo_planner *s)
{
	const struct kyo_port_limits *port = s->port;
	const struct kyo_timing *t = &s->c.timing;
	struct kyo_clock clock;
	struct kyo_rule why;
	u64 pixels;

	if (s->clock.hz)
		kyo_fit_fixed_clock(s);
	else if (!kyo_fit_any_clock(s))
		return KYO_FIT_NO_CP;

	pixels = kyo_htotal(t) * s->c.field_lines;
	clock = (struct kyo_clock) { s->c.planned_hz, s->clock.tick_hz };
	if (clock.hz < pixels * s->stn->frame_hz.min || clock.hz > pixels * s->stn->frame_hz.max)
		return KYO_FIT_NO_RATE;
	if (!kyo_place_m(&s->c))
		return KYO_FIT_NO_CP;
	if (kyo_carrier_pace(s->glass, &s->c, &clock, &why) != KYO_PACE_LEGAL)
		return KYO_FIT_NO_CP;
	if (t->hactive > KYO_MAX_WIDTH || (port->accepts && !port->accepts(t, port->context)))
		return KYO_FIT_NO_PORT;

	return KYO_FIT_OK;
}

/*
 * Tries ever more carrier lines for each panel line. Fewer lines need less blanking and less
 * memory, so they come first.
 */
static bool kyo_try_lines(struct kyo_planner *s, u32 least_vblank, u32 most_vblank)
{
	struct kyo_carrier *c = &s->c;
	u32 vblank;

	for (c->data_span = 1; c->data_span <= KYO_MAX_DATA_SPAN; c->data_span++) {
		c->line_cps = DIV_ROUND_UP(c->cps, c->data_span);
		if ((c->data_span - 1) * c->line_cps >= c->cps)
			continue;

		for (vblank = least_vblank; vblank <= most_vblank; vblank++) {
			enum kyo_fit fit = KYO_FIT_NO_PORT;

			kyo_set_frame(s->stn, c, vblank);
			if (!s->port->max_height || c->timing.vactive <= s->port->max_height)
				fit = kyo_fit(s);
			s->furthest = max_t(int, s->furthest, fit);
			if (fit == KYO_FIT_OK)
				return true;
		}
	}

	return false;
}

static bool kyo_try_clocks(struct kyo_planner *s, u32 least_vblank, u32 most_vblank)
{
	u64 slowest = 2ULL * s->c.cps * s->c.rows * s->stn->frame_hz.min;
	u64 hz;

	s->clock = s->port->clock;
	if (s->clock.hz)
		return kyo_try_lines(s, least_vblank, most_vblank);

	for (s->c.stretch = 1; s->c.stretch <= KYO_MAX_STRETCH; s->c.stretch++)
		if (kyo_try_lines(s, least_vblank, most_vblank))
			return true;

	/* The port may have refused only the clock, so sweep through other clocks. */
	for (hz = slowest; s->port->accepts && hz < KYO_SWEEP_RANGE * slowest &&
	     hz < 1000ULL * KYO_MAX_CLOCK_KHZ; hz += kyo_div_up(hz, KYO_SWEEP_STEP)) {
		s->clock.hz = DIV_ROUND_UP((u32)hz, 1000) * 1000;
		if (kyo_try_lines(s, least_vblank, most_vblank))
			return true;
	}

	return false;
}

/*
 * Few drivers report that they need the usual vertical blanking, so less than that is tried
 * only if the usual blanking fails.
 */
static bool kyo_try_blankings(struct kyo_planner *s)
{
	u32 usual = max_t(u32, s->port->min_vblank, KYO_USUAL_VBLANK);

	if (kyo_try_clocks(s, usual, usual + 1))
		return true;

	return s->port->min_vblank < usual && kyo_try_clocks(s, s->port->min_vblank, usual - 1);
}

/* A slower frame leaves CP more time, so this steps down to the least legal frame rate. */
static bool kyo_try_slower(struct kyo_planner *s)
{
	u32 least = 1000 * s->stn->frame_hz.min + KYO_RATE_MARGIN_MHZ;
	u32 usual = s->rate_mhz, step;

	if (s->furthest != KYO_FIT_NO_CP || usual <= least)
		return false;

	for (step = 1; step <= KYO_SLOWER_RATES; step++) {
		s->rate_mhz = usual - (usual - least) * step / KYO_SLOWER_RATES;
		if (kyo_try_blankings(s))
			return true;
	}

	return false;
}

/*
 * Returns the pixels that last an analyser's sample longer than @ns. With @whole, @ns is first
 * rounded up to whole samples, so that a single pulse proves the limit at any phase.
 */
static u32 kyo_roomy_pixels(const struct kyo_clock *clock, u32 ns, bool whole)
{
	u32 samples = DIV_ROUND_UP(ns * KYO_ANALYSER_MHZ, 1000);

	if (whole)
		return kyo_clock_pixels(clock, (samples + 1) * 1000 / KYO_ANALYSER_MHZ);

	return kyo_clock_pixels(clock, ns + DIV_ROUND_UP(1000, KYO_ANALYSER_MHZ));
}

/* Delays the first of LOAD's and FRM's edges that lacks room by a pixel, and those after it. */
static bool kyo_delay_edge(const struct kyo_switching *sw, const struct kyo_clock *clock,
			   struct kyo_carrier *c, bool whole)
{
	if (c->load_end - c->load_start < kyo_roomy_pixels(clock, sw->load_high, whole) ||
	    c->load_end - c->data_end < kyo_roomy_pixels(clock, sw->frm_setup, whole)) {
		c->load_end++;
	} else if (c->load_start - c->data_end + c->stretch <
		   kyo_roomy_pixels(clock, sw->load_gap, whole)) {
		c->load_start++;
		c->load_end++;
	} else if (c->frm_end - c->load_end >= kyo_roomy_pixels(clock, sw->frm_hold, whole)) {
		return false;
	}
	c->frm_end++;

	return true;
}

/*
 * Spends the idle pixels at the end of LOAD's line on longer times around LOAD. That lets a
 * cheap logic analyser verify them, and helps on long wires. The mode stays as it is.
 */
static void kyo_add_room(struct kyo_planner *s, bool whole)
{
	const struct kyo_clock clock = { s->c.planned_hz, s->clock.tick_hz };
	u32 gap = kyo_roomy_pixels(&clock, s->sw->load_gap, whole);
	struct kyo_carrier c = s->c;
	struct kyo_rule why;

	while (kyo_delay_edge(s->sw, &clock, &c, whole)) {
		if (c.frm_end >= c.timing.hactive || c.load_end + gap > kyo_htotal(&c.timing))
			return;
		if (kyo_carrier_pace(s->glass, &c, &clock, &why) != KYO_PACE_LEGAL)
			return;
		s->c = c;
	}
}

/* Fills in @carrier and returns NULL, or returns the reason why no carrier is possible. */
const char *kyo_carrier_plan(const struct kyo_glass *glass, const struct kyo_port_limits *port,
			     struct kyo_carrier *carrier)
{
	static const char * const reasons[] = {
		[KYO_FIT_NO_RATE] = "the pixel clock gives no legal frame rate",
		[KYO_FIT_NO_CP] = "the blanking leaves too little time for CP",
		[KYO_FIT_NO_PORT] = "the port refuses every mode that suits the panel",
	};
	const struct kyo_timing *panel = glass->timing;
	const struct kyo_stn *stn = glass->desc->stn;
	struct kyo_planner s = { glass, stn, &glass->supply->switching, port };
	bool found;

	s.c.rows = panel->vactive / kyo_stn_scans(stn);
	s.c.cps = panel->hactive * kyo_stn_dots_per_pixel(stn) / kyo_stn_dots_per_cp(stn);
	s.c.fields = glass->needs_m ? 2 : 1;
	s.rate_mhz = div64_u64(1000ULL * panel->clock_hz, kyo_htotal(panel) * kyo_vtotal(panel));
	s.rate_mhz = max_t(u32, s.rate_mhz, 1000 * stn->frame_hz.min + KYO_RATE_MARGIN_MHZ);
	s.rate_mhz = min_t(u32, s.rate_mhz, 1000 * stn->frame_hz.max - KYO_RATE_MARGIN_MHZ);

	found = kyo_try_blankings(&s);
	if (!found)
		found = kyo_try_slower(&s);
	if (!found)
		return reasons[s.furthest];

	kyo_add_room(&s, false);
	kyo_add_room(&s, true);
	*carrier = s.c;

	return NULL;
}

/*
 * Checks a carrier against the panel's limits on @real, the clock that the port really makes.
 * If the result is not KYO_PACE_LEGAL, @why is the rule that is broken.
 */
enum kyo_pace kyo_carrier_pace(const struct kyo_glass *glass, const struct kyo_carrier *c,
			       const struct kyo_clock *real, struct kyo_rule *why)
{
	const struct kyo_switching *sw = &glass->supply->switching;
	const struct kyo_range *frame_hz = &glass->desc->stn->frame_hz;
	u32 htotal = kyo_htotal(&c->timing);
	const struct {
		const char *name;
		u32 pixels, least_ns;
	} times[] = {
		{ "CP's shortest half period", c->stretch, kyo_cp_half_ns(sw) },
		{ "CP's shortest period", 2 * c->stretch, kyo_cp_cycle_ns(sw) },
		{ "the time from CP to LOAD", c->load_start - c->data_end + c->stretch,
		  sw->load_gap },
		{ "the time from LOAD to CP", htotal - c->load_end, sw->load_gap },
		{ "LOAD's high time", c->load_end - c->load_start, sw->load_high },
		{ "LOAD's low time", c->span * htotal - c->load_end + c->load_start, sw->load_low },
		{ "LOAD's cycle", c->span * htotal, sw->load_cycle },
		{ "FRM's set-up time", c->load_end - c->data_end, sw->frm_setup },
		{ "FRM's hold time", c->frm_end - c->load_end, sw->frm_hold },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(times); i++) {
		*why = (struct kyo_rule) {
			times[i].name, "ns", kyo_clock_shortest_ns(real, times[i].pixels),
			times[i].least_ns, KYO_NO_LIMIT, KYO_RULE_TIME
		};
		if (!kyo_rule_met(why))
			return KYO_PACE_FAST;
	}

	*why = (struct kyo_rule) {
		"the frame rate", "mHz",
		div64_u64(1000ULL * real->hz, (u64)htotal * c->field_lines),
		1000 * frame_hz->min, 1000 * frame_hz->max, KYO_RULE_RATE
	};

	if (kyo_rule_met(why) && real->hz / (2 * c->stretch) < glass->desc->stn->cp_min_hz)
		*why = (struct kyo_rule) {
			"CP's rate", "Hz", real->hz / (2 * c->stretch), glass->desc->stn->cp_min_hz,
			KYO_NO_LIMIT, KYO_RULE_RATE
		};

	return kyo_rule_pace(why);
}
