// SPDX-License-Identifier: GPL-2.0-only
/* Fills in a struct kyo_desc from the node of a kyo,generic-tft or kyo,generic-stn panel. */

#include "describe.h"
#include "timing.h"

#define KYO_MAX_MM		2000
#define KYO_MIN_SIDE		8
#define KYO_MAX_TFT_SIDE	4096
#define KYO_MAX_PORCH		4096
#define KYO_MIN_CLOCK_HZ	1000000
#define KYO_MAX_CLOCK_HZ	200000000
#define KYO_MIN_FRAME_HZ	20
#define KYO_MAX_FRAME_HZ	500
#define KYO_MIN_CP_HZ		100000
#define KYO_MAX_CP_HZ		50000000
#define KYO_MAX_NS		50000
#define KYO_MAX_IDLE_LINES	64
#define KYO_MIN_VDD_UV		1600000
#define KYO_MAX_VDD_UV		5500000
#define KYO_MIN_VCONT_UV	100000
#define KYO_MIN_VLCD_UV		1000000
#define KYO_MAX_VLCD_UV		50000000

/* Assumed for properties that are left out. The pulses are twice the slowest in kyo_panels[]. */
#define KYO_USUAL_VDD_UV	3000000
#define KYO_SLOW_PULSE_NS	250
#define KYO_SLOW_LOAD_LOW_NS	2000
#define KYO_SLOW_LOAD_CYCLE_NS	2500
#define KYO_USUAL_MAX_CELSIUS	50
/* No port makes a clock exactly, so a single clock-frequency may be exceeded by this much. */
#define KYO_CLOCK_PERCENT	2
/* An STN has no porches of its own. These leave room for LOAD and FRM, as in kyo_panels[]. */
#define KYO_STN_PORCH		8

static const char * const kyo_generic_stn_properties[] = {
	"kyo,stn-bus", "kyo,resolution", "kyo,frame-rate-hz", "kyo,cp-max-hz", "kyo,cp-min-hz",
	"kyo,cp-cycle-ns", "kyo,cp-pulse-ns", "kyo,data-setup-ns", "kyo,data-hold-ns",
	"kyo,load-high-ns", "kyo,load-low-ns", "kyo,load-cycle-ns", "kyo,load-gap-ns",
	"kyo,frm-setup-ns", "kyo,frm-hold-ns", "kyo,idle-lines", "kyo,constant-load",
	"kyo,data-active-low", "kyo,vcont-range-microvolt", "kyo,operating-range-celsius",
	"vlcd-supply", "kyo,vlcd-on-delay-ms", "kyo,vlcd-off-delay-ms",
	"kyo,vlcd-range-microvolt", "kyo,vlcd-scale-microvolt", "kyo,no-disp", "kyo,own-bias", NULL
};

static const char * const kyo_generic_tft_properties[] = {
	"enable-gpios", "kyo,disp-on-delay-ms", "kyo,disp-off-delay-ms", "reset-gpios",
	"kyo,reset-on-delay-ms", "kyo,reset-off-delay-ms", NULL
};

const struct kyo_named_bus kyo_named_buses[] = {
	{ "mono-1", KYO_BUS_SINGLE, true, 1 },
	{ "mono-2", KYO_BUS_SINGLE, true, 2 },
	{ "mono-4", KYO_BUS_SINGLE, true },
	{ "mono-8", KYO_BUS_PAIR, true },
	{ "mono-dual-1", KYO_BUS_DUAL, true, 1 },
	{ "mono-dual-4", KYO_BUS_DUAL, true },
	{ "color-8", KYO_BUS_SINGLE },
	{ "color-odd-even-16", KYO_BUS_PAIR },
	{ "color-dual-8", KYO_BUS_DUAL },
	{ }
};

/* Returns true if @desc is generic, and @name is one of the properties that only its kind has. */
bool kyo_describes_with(const struct kyo_desc *desc, const char *name)
{
	if (!desc->generic)
		return false;

	return !strcmp(name, "kyo,vdd-range-microvolt") ||
	       kyo_name_in(name, desc->stn ? kyo_generic_stn_properties :
					     kyo_generic_tft_properties);
}

/* Like kyo_numbers(), for numbers in rising order: least, perhaps typical, and most. */
static void kyo_rising(struct kyo_reader *r, const char *name, int count, s32 min, s32 max,
		       u32 *values)
{
	int i;

	kyo_numbers(r, name, count, min, max, values);
	for (i = 1; i < count; i++)
		if ((s32)values[i] < (s32)values[i - 1])
			kyo_read_err(r, "%s has %d after %d, allowed: least first, most last", name,
				     values[i], values[i - 1]);
}

static void kyo_read_common(struct kyo_reader *r, struct kyo_generic *g, const char *compatible)
{
	u32 vdd[2] = { KYO_USUAL_VDD_UV, KYO_MAX_VDD_UV };
	struct kyo_desc *desc = &g->desc;
	int length;
	const char *label = kyo_text(r, "label", &length);

	snprintf(g->part, sizeof(g->part), "%s", label && *label ? label : compatible);
	desc->part = g->part;
	desc->generic = true;
	desc->width_mm = kyo_number(r, "width-mm", 1, KYO_MAX_MM, 0);
	desc->height_mm = kyo_number(r, "height-mm", 1, KYO_MAX_MM, 0);
	kyo_rising(r, "kyo,vdd-range-microvolt", 2, KYO_MIN_VDD_UV, KYO_MAX_VDD_UV, vdd);
	desc->supplies[0].uv = (struct kyo_range) { vdd[0], vdd[1] };
}

/* Reads a field of a timing, which is one number or <least typical most>. Returns the typical. */
static u32 kyo_read_field(struct kyo_reader *r, const char *name, s32 min, s32 max, u32 *least,
			  u32 *most)
{
	u32 values[3] = { };
	int length;

	kyo_need(r, name, "one number, or <least typical most>");
	kyo_get(r, name, &length);
	kyo_rising(r, name, length == 4 ? 1 : 3, min, max, values);
	*least = values[0];
	*most = values[length == 4 ? 0 : 2];

	return values[length != 4];
}

static void kyo_read_tft(struct kyo_reader *r, struct kyo_generic *g)
{
	struct kyo_tft *tft = &g->tft;
	struct kyo_timing *t = &g->desc.timing, *lo = &tft->least, *hi = &tft->most;

	tft->by_fields = true;
	tft->has_disp = kyo_has(r, "enable-gpios");
	tft->has_reset = kyo_has(r, "reset-gpios");
	kyo_need(r, "width-mm", "the active area's");
	kyo_need(r, "height-mm", "the active area's");

	r->child = "panel-timing";
	t->clock_hz = kyo_read_field(r, "clock-frequency", KYO_MIN_CLOCK_HZ, KYO_MAX_CLOCK_HZ,
				     &lo->clock_hz, &hi->clock_hz);
	t->hactive = kyo_read_field(r, "hactive", KYO_MIN_SIDE, KYO_MAX_TFT_SIDE, &lo->hactive,
				    &hi->hactive);
	t->vactive = kyo_read_field(r, "vactive", KYO_MIN_SIDE, KYO_MAX_TFT_SIDE, &lo->vactive,
				    &hi->vactive);
	t->hfront_porch = kyo_read_field(r, "hfront-porch", 0, KYO_MAX_PORCH, &lo->hfront_porch,
					 &hi->hfront_porch);
	t->hsync_len = kyo_read_field(r, "hsync-len", 1, KYO_MAX_PORCH, &lo->hsync_len,
				      &hi->hsync_len);
	t->hback_porch = kyo_read_field(r, "hback-porch", 0, KYO_MAX_PORCH, &lo->hback_porch,
					&hi->hback_porch);
	t->vfront_porch = kyo_read_field(r, "vfront-porch", 0, KYO_MAX_PORCH, &lo->vfront_porch,
					 &hi->vfront_porch);
	t->vsync_len = kyo_read_field(r, "vsync-len", 1, KYO_MAX_PORCH, &lo->vsync_len,
				      &hi->vsync_len);
	t->vback_porch = kyo_read_field(r, "vback-porch", 0, KYO_MAX_PORCH, &lo->vback_porch,
					&hi->vback_porch);
	tft->hsync_high = kyo_number(r, "hsync-active", 0, 1, 0);
	tft->vsync_high = kyo_number(r, "vsync-active", 0, 1, 0);
	tft->de_low = !kyo_number(r, "de-active", 0, 1, 1);

	/* A single clock-frequency sets no lower limit. A DRM mode holds whole kHz. */
	if (lo->clock_hz == hi->clock_hz) {
		lo->clock_hz = 1000;
		hi->clock_hz += hi->clock_hz / 100 * KYO_CLOCK_PERCENT;
	}
	lo->clock_hz -= lo->clock_hz % 1000;
	tft->clock_max_hz = hi->clock_hz;
	r->child = NULL;
}

#define KYO_BUS_NAMES	"mono-1, mono-2, mono-4, mono-8, mono-dual-1, mono-dual-4, " \
			"color-8, color-odd-even-16 or color-dual-8"

static void kyo_read_bus(struct kyo_reader *r, struct kyo_stn *stn)
{
	const struct kyo_named_bus *named;
	int length;
	const char *name = kyo_text(r, "kyo,stn-bus", &length);

	kyo_need(r, "kyo,stn-bus", KYO_BUS_NAMES);
	for (named = kyo_named_buses; name && named->name; named++) {
		if (!strcmp(name, named->name)) {
			kyo_stn_set_bus(stn, named);
			return;
		}
	}
	kyo_read_err(r, "kyo,stn-bus is \"%.40s\", allowed: " KYO_BUS_NAMES, name ?: "");
}

static void kyo_read_size(struct kyo_reader *r, const struct kyo_stn *stn, struct kyo_timing *t)
{
	u32 size[2] = { };

	kyo_need(r, "kyo,resolution", "<width height> in pixels");
	kyo_numbers(r, "kyo,resolution", 2, KYO_MIN_SIDE, KYO_MAX_SIDE, size);
	if (size[0] % kyo_stn_dots_per_cp(stn))
		kyo_read_err(r, "kyo,resolution: the width is %u, allowed on this kyo,stn-bus: multiples of %u",
			     size[0], kyo_stn_dots_per_cp(stn));
	if (size[1] % kyo_stn_scans(stn))
		kyo_read_err(r, "kyo,resolution: the height is %u, allowed with dual scan: even numbers",
			     size[1]);
	t->hactive = size[0];
	t->vactive = size[1];
}

static void kyo_read_switching(struct kyo_reader *r, struct kyo_switching *sw)
{
	u32 cycle;

	kyo_need(r, "kyo,cp-max-hz", "the fastest CP");
	sw->cp_max_hz = kyo_number(r, "kyo,cp-max-hz", KYO_MIN_CP_HZ, KYO_MAX_CP_HZ, KYO_MIN_CP_HZ);
	cycle = NSEC_PER_SEC / sw->cp_max_hz;

	sw->cp_cycle = kyo_number(r, "kyo,cp-cycle-ns", 1, KYO_MAX_NS, cycle);
	sw->cp_pulse = kyo_number(r, "kyo,cp-pulse-ns", 1, KYO_MAX_NS, cycle / 2);
	sw->data_setup = kyo_number(r, "kyo,data-setup-ns", 0, KYO_MAX_NS, cycle / 2);
	sw->data_hold = kyo_number(r, "kyo,data-hold-ns", 0, KYO_MAX_NS, cycle / 2);
	sw->load_high = kyo_number(r, "kyo,load-high-ns", 1, KYO_MAX_NS, KYO_SLOW_PULSE_NS);
	sw->load_low = kyo_number(r, "kyo,load-low-ns", 1, KYO_MAX_NS, KYO_SLOW_LOAD_LOW_NS);
	sw->load_cycle = kyo_number(r, "kyo,load-cycle-ns", 1, KYO_MAX_NS, KYO_SLOW_LOAD_CYCLE_NS);
	sw->load_gap = kyo_number(r, "kyo,load-gap-ns", 0, KYO_MAX_NS, KYO_SLOW_PULSE_NS);
	sw->frm_setup = kyo_number(r, "kyo,frm-setup-ns", 0, KYO_MAX_NS, KYO_SLOW_PULSE_NS);
	sw->frm_hold = kyo_number(r, "kyo,frm-hold-ns", 0, KYO_MAX_NS, KYO_SLOW_PULSE_NS);
}

/* An io-channel sets the contrast if it is named "vcont", or if the channels have no names. */
bool kyo_has_vcont_dac(struct kyo_reader *r)
{
	if (kyo_has(r, "io-channel-names"))
		return kyo_find_text(r, "io-channel-names", "vcont") != KYO_ABSENT;

	return kyo_has(r, "io-channels");
}

static bool kyo_vcont_wired(struct kyo_reader *r)
{
	return kyo_has(r, "vcont-supply") || kyo_has(r, "pwms") || kyo_has_vcont_dac(r);
}

static void kyo_read_vcont(struct kyo_reader *r, struct kyo_generic *g, s32 uv[3])
{
	const char *name = "kyo,vcont-range-microvolt";

	kyo_need(r, name, "<least typical most>; or kyo,vlcd-range-microvolt, to set VLCD");
	kyo_rising(r, name, 3, -KYO_MAX_VLCD_UV, KYO_MAX_VLCD_UV, (u32 *)uv);
	if (uv[0] < KYO_MIN_VCONT_UV || uv[2] > KYO_MAX_VDD_UV)
		kyo_read_err(r, "%s is %d to %d, allowed: %d to %d; a bias voltage has kyo,vlcd-range-microvolt",
			     name, uv[0], uv[2], KYO_MIN_VCONT_UV, KYO_MAX_VDD_UV);
	if (uv[1] > (s32)g->desc.supplies[0].uv.min)
		kyo_read_err(r, "%s: the typical VCONT is %d, allowed: at most the least of kyo,vdd-range-microvolt, %u",
			     name, uv[1], g->desc.supplies[0].uv.min);
}

/* Refuses the properties of VCONT on a board that has no source for it. */
static void kyo_refuse_vcont(struct kyo_reader *r)
{
	static const char * const names[] = {
		"kyo,vcont-range-microvolt", "kyo,vcont-microvolt", "kyo,vcont-temperature-table",
		"kyo,vcont-full-scale-microvolt", "kyo,vcont-on-delay-ms", "kyo,vcont-off-delay-ms",
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (kyo_has(r, names[i]))
			kyo_read_err(r, "%s needs a source of VCONT: vcont-supply, pwms or io-channels",
				     names[i]);
}

/* Reads an adjustable VLCD. Without a separate source, vlcd-supply itself is adjusted. */
static void kyo_read_vlcd(struct kyo_reader *r, struct kyo_generic *g, s32 uv[3])
{
	const char *name = "kyo,vlcd-range-microvolt", *scale = "kyo,vlcd-scale-microvolt";
	s32 *ends = g->stn.vlcd_scale_uv;

	kyo_need(r, "vlcd-supply", "to switch the VLCD that kyo,vlcd-range-microvolt is for");
	if (kyo_has(r, "kyo,vcont-range-microvolt"))
		kyo_read_err(r, "%s and kyo,vcont-range-microvolt conflict: one voltage sets the contrast",
			     name);
	kyo_rising(r, name, 3, -KYO_MAX_VLCD_UV, KYO_MAX_VLCD_UV, (u32 *)uv);
	if (uv[0] < KYO_MIN_VLCD_UV && uv[2] > -KYO_MIN_VLCD_UV)
		kyo_read_err(r, "%s is %d to %d, allowed: all above %d, or all below -%d", name,
			     uv[0], uv[2], KYO_MIN_VLCD_UV, KYO_MIN_VLCD_UV);

	if (!kyo_vcont_wired(r)) {
		if (kyo_has(r, scale))
			kyo_read_err(r, "%s needs a source: vcont-supply, pwms or io-channels",
				     scale);
		return;
	}

	kyo_need(r, scale, "VLCD with its source at 0 V, and at full scale");
	kyo_numbers(r, scale, 2, -KYO_MAX_VLCD_UV, KYO_MAX_VLCD_UV, (u32 *)ends);
	if (ends[0] == ends[1] || min_t(s32, ends[0], ends[1]) > uv[0] ||
	    max_t(s32, ends[0], ends[1]) < uv[2])
		kyo_read_err(r, "%s is %d to %d, allowed: a span that holds %s, %d to %d", scale,
			     ends[0], ends[1], name, uv[0], uv[2]);
}

/*
 * Finds which supplies the panel has. The probe needs this even after an error, to switch them off.
 */
static void kyo_read_supplies(struct kyo_reader *r, struct kyo_stn *stn)
{
	stn->no_disp = kyo_has(r, "kyo,no-disp") && !kyo_has(r, "enable-gpios");
	stn->has_vlcd = kyo_has(r, "vlcd-supply");
	if (kyo_has(r, "kyo,vlcd-range-microvolt") && (stn->has_vlcd || kyo_vcont_wired(r)))
		stn->contrast = KYO_BY_VLCD;
	else if (kyo_vcont_wired(r))
		stn->contrast = KYO_BY_VCONT;
}

static void kyo_read_bias(struct kyo_reader *r, struct kyo_generic *g)
{
	struct kyo_stn *stn = &g->stn;
	bool own = kyo_has(r, "kyo,own-bias");
	s32 uv[3] = { };

	if (kyo_has(r, "kyo,no-disp") && !stn->no_disp)
		kyo_read_err(r, "kyo,no-disp and enable-gpios conflict: leave one out");
	if (own && stn->has_vlcd)
		kyo_read_err(r, "kyo,own-bias and vlcd-supply conflict: leave one out");
	if (!own && !stn->contrast && !stn->has_vlcd)
		kyo_read_err(r, "vlcd-supply or a source of VCONT (vcont-supply, pwms or io-channels) is required, or kyo,own-bias");

	if (kyo_has(r, "kyo,vlcd-range-microvolt"))
		kyo_read_vlcd(r, g, uv);
	else if (stn->contrast)
		kyo_read_vcont(r, g, uv);
	else
		kyo_refuse_vcont(r);

	stn->contrast_uv = (struct kyo_signed_range) { uv[0], uv[2] };
	stn->contrast_typ_uv = uv[1];
}

/* Makes the mode that applications see, and that a controller with an STN output would send. */
static noinline_for_stack void kyo_make_stn_timing(struct kyo_reader *r, struct kyo_desc *desc,
						   u32 frame_hz)
{
	struct kyo_timing *t = &desc->timing;
	const struct kyo_stn *stn = desc->stn;
	u32 line_hz, idle = stn->idle_lines * kyo_stn_scans(stn);
	char text[KYO_RULE_LEN];
	struct kyo_rules rules;

	t->vsync_len = 2;
	t->vback_porch = 1;
	t->vfront_porch = idle > 4 ? idle - 3 : 1;
	t->hfront_porch = KYO_STN_PORCH;
	t->hback_porch = KYO_STN_PORCH;
	line_hz = kyo_vtotal(t) * frame_hz;

	/* Hsync is LOAD, so widen it until it meets the least high time. */
	for (t->hsync_len = KYO_STN_PORCH; t->hsync_len < t->hactive; t->hsync_len++)
		if ((u64)t->hsync_len * kyo_stn_scans(stn) * NSEC_PER_SEC >=
		    (desc->supplies[0].switching.load_high + 1) * kyo_htotal(t) * line_hz)
			break;

	/* The mode holds whole kHz. Round up at the least frame rate, to stay inside the range. */
	t->clock_hz = min_t(u64, kyo_htotal(t) * line_hz, U32_MAX - 1000);
	if (frame_hz == stn->frame_hz.min)
		t->clock_hz = DIV_ROUND_UP(t->clock_hz, 1000) * 1000;

	if (!kyo_timing_check(desc, desc->supplies, t, &rules))
		kyo_read_err(r, "kyo,resolution at kyo,frame-rate-hz contradicts kyo,cp-max-hz or another limit: %s",
			     kyo_rule_text(kyo_rules_worst(&rules), text));
}

static void kyo_read_stn(struct kyo_reader *r, struct kyo_generic *g)
{
	u32 hz[3] = { }, celsius[2] = { 0, KYO_USUAL_MAX_CELSIUS };
	struct kyo_desc *desc = &g->desc;
	struct kyo_stn *stn = &g->stn;

	kyo_read_supplies(r, stn);
	kyo_read_bus(r, stn);
	kyo_read_size(r, stn, &desc->timing);
	kyo_need(r, "kyo,frame-rate-hz", "<least typical most>");
	kyo_rising(r, "kyo,frame-rate-hz", 3, KYO_MIN_FRAME_HZ, KYO_MAX_FRAME_HZ, hz);
	if (hz[0] == hz[2])
		kyo_read_err(r, "kyo,frame-rate-hz is %u at both ends, allowed: a range, since no clock is exact",
			     hz[0]);
	stn->frame_hz = (struct kyo_range) { hz[0], hz[2] };

	kyo_read_switching(r, &desc->supplies[0].switching);
	stn->cp_min_hz = kyo_number(r, "kyo,cp-min-hz", 0,
				    kyo_cp_max_hz(&desc->supplies[0].switching), 0);
	stn->idle_lines = kyo_number(r, "kyo,idle-lines", 0, KYO_MAX_IDLE_LINES, 0);
	stn->constant_load = kyo_has(r, "kyo,constant-load");
	stn->bright_low = kyo_has(r, "kyo,data-active-low");
	kyo_read_bias(r, g);
	kyo_rising(r, "kyo,operating-range-celsius", 2, -55, 125, celsius);
	desc->min_celsius = (s32)celsius[0];
	desc->max_celsius = (s32)celsius[1];

	if (!kyo_failed(r))
		kyo_make_stn_timing(r, desc, hz[1]);
}

/*
 * Returns the description, which lives in @g, and leaves any error in @r. Even after an error the
 * description tells the panel's kind and its supplies, so that the probe can switch them off.
 */
const struct kyo_desc *kyo_describe(struct kyo_generic *g, bool stn, struct kyo_reader *r)
{
	memset(g, 0, sizeof(*g));
	kyo_read_common(r, g, stn ? KYO_GENERIC_STN : KYO_GENERIC_TFT);
	if (stn) {
		g->desc.stn = &g->stn;
		kyo_read_stn(r, g);
	} else {
		g->desc.tft = &g->tft;
		kyo_read_tft(r, g);
	}

	return &g->desc;
}
