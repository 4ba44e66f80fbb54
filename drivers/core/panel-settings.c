// SPDX-License-Identifier: GPL-2.0-only
/* Reads the board's choices from a panel's node, and checks them against the datasheet. */

#include "describe.h"
#include "panel-settings.h"
#include "timing.h"

#define KYO_CURVE		"kyo,vcont-temperature-table"
#define KYO_FULL_SCALE		"kyo,vcont-full-scale-microvolt"
#define KYO_EDGE		"kyo,pixelclk-active"
#define KYO_MALFORMED_TIMING	"it lacks a property, or has a malformed one; it needs " \
				"clock-frequency, hactive, vactive, sync lengths and porches"
#define KYO_POLL_MS		2000
#define KYO_POLL_MIN_MS		100
#define KYO_POLL_MAX_MS		60000
/* Assumption: a PWM swings to the usual I/O voltage. */
#define KYO_FULL_SCALE_UV	3300000
#define KYO_FULL_SCALE_MIN_UV	800000
#define KYO_FULL_SCALE_MAX_UV	5500000
/* No practical RC filter smooths a slower PWM. */
#define KYO_PWM_PERIOD_MAX_NS	1000000

static const char * const kyo_stn_properties[] = {
	"enable-gpios", "vcont-supply", "pwms", "io-channels", "kyo,vcont-microvolt",
	KYO_FULL_SCALE, KYO_CURVE, "kyo,thermal-zone", "kyo,temperature-poll-ms",
	"kyo,disp-rest-ms", "kyo,alternate-bytes", "kyo,vcont-on-delay-ms", "kyo,disp-on-delay-ms",
	"kyo,disp-off-delay-ms", "kyo,vcont-off-delay-ms", NULL
};

static const char * const kyo_tft_properties[] = {
	"kyo,rl-gpios", "kyo,ud-gpios", "kyo,vq-gpios", "flip-horizontal", "flip-vertical",
	"kyo,bus-format", KYO_EDGE, NULL
};

static const char * const kyo_common_properties[] = {
	"power-supply", "backlight", "pinctrl-", "rotation", "panel-timing", "display-timings",
	"width-mm", "height-mm", "io-channel-names", "kyo,bus-enable-gpios",
	"kyo,vdd-on-delay-ms", "kyo,signals-on-delay-ms", "kyo,backlight-off-delay-ms",
	"kyo,signals-off-delay-ms", "kyo,power-fail-gpios", NULL
};

/* Returns true if the driver reads a property or a child node of this name. */
bool kyo_settings_know(const struct kyo_desc *desc, const char *name)
{
	return kyo_name_in(name, kyo_common_properties) || kyo_name_in(name, kyo_stn_properties) ||
	       kyo_name_in(name, kyo_tft_properties) || kyo_describes_with(desc, name);
}

const char *kyo_source_property(enum kyo_source_kind source)
{
	static const char * const names[] = {
		[KYO_SOURCE_NONE] = "nothing",
		[KYO_SOURCE_REGULATOR] = "vcont-supply",
		[KYO_SOURCE_PWM] = "pwms",
		[KYO_SOURCE_DAC] = "io-channels",
		[KYO_SOURCE_VLCD] = "vlcd-supply",
	};

	return names[source];
}

static u32 kyo_magnitude(s32 value)
{
	return value < 0 ? -value : value;
}

/* Returns @uv * @times / @over, rounded to the nearest. */
static s32 kyo_scale(s32 uv, s32 times, s32 over)
{
	u64 product = (u64)kyo_magnitude(uv) * kyo_magnitude(times);
	s32 size = div64_u64(product + kyo_magnitude(over) / 2, kyo_magnitude(over));

	return (uv ^ times ^ over) < 0 ? -size : size;
}

s32 kyo_transfer_from_source(const struct kyo_transfer *t, s32 source_uv)
{
	return t->zero_uv + kyo_scale(source_uv, t->swing_uv, t->scale_uv);
}

s32 kyo_transfer_to_source(const struct kyo_transfer *t, s32 uv)
{
	return kyo_scale(uv - t->zero_uv, t->scale_uv, t->swing_uv);
}

/* The curve is linear between its points and flat beyond its ends. Without one, this is 0. */
s32 kyo_curve_at(const struct kyo_contrast_settings *c, s32 millicelsius)
{
	const struct kyo_curve_point *lo = c->curve, *hi;

	if (!c->curve_len)
		return 0;

	millicelsius = max_t(s32, millicelsius, lo->millicelsius);
	millicelsius = min_t(s32, millicelsius, lo[c->curve_len - 1].millicelsius);
	while (lo[1].millicelsius < millicelsius)
		lo++;
	hi = lo + 1;

	return lo->uv + div_s64((s64)(hi->uv - lo->uv) * (millicelsius - lo->millicelsius),
				hi->millicelsius - lo->millicelsius);
}

/* Returns true if the driver can stop the signals itself, with a buffer or with pin states. */
static bool kyo_has_gate(struct kyo_reader *r)
{
	return kyo_has_gpio(r, "kyo,bus-enable") ||
	       kyo_find_text(r, "pinctrl-names", "active") != KYO_ABSENT;
}

static void kyo_check_pin_states(struct kyo_reader *r)
{
	int states[] = {
		kyo_find_text(r, "pinctrl-names", "active"),
		kyo_find_text(r, "pinctrl-names", "default"),
	};
	unsigned int i;
	char name[24];

	if (states[0] == KYO_ABSENT)
		return;

	for (i = 0; i < ARRAY_SIZE(states); i++) {
		snprintf(name, sizeof(name), "pinctrl-%d", states[i]);
		if (!kyo_has(r, name))
			kyo_read_err(r, "pinctrl-names needs both \"default\" and \"active\", each with its pins");
	}
}

static enum kyo_source_kind kyo_read_source(const struct kyo_stn *stn, struct kyo_reader *r)
{
	bool regulator = kyo_has(r, "vcont-supply"), pwm = kyo_has(r, "pwms");
	bool dac = kyo_has_vcont_dac(r);
	int count = regulator + pwm + dac;

	if (!count && stn->contrast == KYO_BY_VLCD)
		return KYO_SOURCE_VLCD;
	if (count != 1) {
		kyo_read_err(r, "VCONT has %d sources, allowed: one of vcont-supply, pwms and io-channels",
			     count);
		return KYO_SOURCE_NONE;
	}
	if (regulator)
		return KYO_SOURCE_REGULATOR;

	return pwm ? KYO_SOURCE_PWM : KYO_SOURCE_DAC;
}

static void kyo_set_defaults(struct kyo_panel_settings *s, const struct kyo_desc *desc)
{
	memset(s, 0, sizeof(*s));
	s->desc = desc;
	s->supply = desc->supplies;
	s->timing = desc->timing;
	s->rest_ms = desc->stn ? desc->stn->rest_ms : 0;
	kyo_waits_default(desc, &s->waits);
}

void kyo_settings_init(struct kyo_panel_settings *s, const struct kyo_desc *desc,
		       struct kyo_reader *r)
{
	kyo_set_defaults(s, desc);

	if (!kyo_has(r, "power-supply"))
		kyo_read_err(r, "power-supply (VDD) is required");
	if (kyo_step_exists(desc, KYO_DISP) && !kyo_has_gpio(r, "enable"))
		kyo_read_err(r, "enable-gpios (DISP) is required on an STN panel; a generic one may have kyo,no-disp");
	if (kyo_has_contrast(desc))
		s->contrast.source = kyo_read_source(desc->stn, r);
	kyo_check_pin_states(r);
}

/* Refuses an STN's properties on a TFT, and a TFT's on an STN. */
static void kyo_check_kind(const struct kyo_desc *desc, struct kyo_reader *r)
{
	const char * const *name = desc->stn ? kyo_tft_properties : kyo_stn_properties;

	for (; *name; name++)
		if (kyo_has(r, *name) && !kyo_describes_with(desc, *name))
			kyo_read_err(r, "%s is for %s panels, and %s is not one", *name,
				     desc->stn ? "TFT" : "STN", desc->part);

	/*
	 * Without a gate an STN keeps VDD while it is blanked. If VDD alone drives the glass, that
	 * puts DC on the liquid crystal.
	 */
	if (desc->stn && kyo_step_drive(desc) == KYO_VDD && !kyo_has_gate(r))
		kyo_read_err(r, "kyo,no-disp with kyo,own-bias needs kyo,bus-enable-gpios or the pin states");
}

static void kyo_check_vdd(struct kyo_panel_settings *s, u32 uv, struct kyo_reader *r)
{
	const struct kyo_supply *legal = s->desc->supplies;
	const struct kyo_supply *found = kyo_supply_at(s->desc, uv);

	s->vdd_uv = uv;
	if (found)
		s->supply = found;
	else if (!uv)
		kyo_read_warn(r, "power-supply does not give its voltage; assuming %u to %u uV",
			      legal->uv.min, legal->uv.max);
	else if (legal[1].uv.max)
		kyo_read_err(r, "power-supply is %u uV, allowed: %u to %u or %u to %u", uv,
			     legal[0].uv.min, legal[0].uv.max, legal[1].uv.min, legal[1].uv.max);
	else
		kyo_read_err(r, "power-supply is %u uV, allowed: %u to %u", uv, legal->uv.min,
			     legal->uv.max);
}

static const char *kyo_illegal_flag(const struct kyo_desc *desc, const struct kyo_tree_timing *t)
{
	if (t->interlaced)
		return "interlaced is not allowed";
	if (t->doublescan)
		return "doublescan is not allowed";
	if (t->doubleclk)
		return "doubleclk is not allowed";
	if (t->de_active == 0 && !(desc->tft && desc->tft->de_low))
		return "de-active is 0, allowed: 1";
	if (t->hsync_active == !kyo_hsync_high(desc))
		return t->hsync_active ? "hsync-active is 1, allowed: 0" :
					 "hsync-active is 0, allowed: 1";
	if (t->vsync_active == !kyo_vsync_high(desc))
		return t->vsync_active ? "vsync-active is 1, allowed: 0" :
					 "vsync-active is 0, allowed: 1";
	/* An STN samples its data as CP falls (section 8). */
	if (t->pixelclk_active == 0 && desc->stn)
		return "pixelclk-active is 0, allowed: 1";

	return NULL;
}

/* Only a fault in panel-timing can be the error. All others become warnings. */
static void kyo_timing_fault(struct kyo_reader *r, const char *node, const char *text)
{
	if (!strcmp(node, "panel-timing") && !kyo_failed(r))
		kyo_read_err(r, "%s: %s", node, text);
	else
		kyo_read_warn(r, "%s: %s", node, text);
}

static noinline_for_stack bool kyo_timing_legal(const struct kyo_panel_settings *s,
						const char *node, const struct kyo_timing *t,
						struct kyo_reader *r)
{
	char text[KYO_RULE_LEN];
	struct kyo_rules rules;
	unsigned int i;

	if (kyo_timing_check(s->desc, s->supply, t, &rules))
		return true;

	for (i = 0; i < rules.count; i++)
		if (!kyo_rule_met(&rules.rule[i]))
			kyo_timing_fault(r, node, kyo_rule_text(&rules.rule[i], text));

	return false;
}

/* Returns false, and changes no setting, if the timing in the child @node is not legal. */
static bool kyo_use_timing(struct kyo_panel_settings *s, const char *node, struct kyo_reader *r)
{
	struct kyo_tree_timing t;
	const char *flag;

	if (!r->tree->get_timing(r->tree, node, &t)) {
		kyo_timing_fault(r, node, KYO_MALFORMED_TIMING);
		return false;
	}

	flag = kyo_illegal_flag(s->desc, &t);
	if (flag) {
		kyo_timing_fault(r, node, flag);
		return false;
	}
	if (!kyo_timing_legal(s, node, &t.timing, r))
		return false;

	/* A DRM mode holds whole kHz, and the rounded clock must be legal too. */
	t.timing.clock_hz -= t.timing.clock_hz % 1000;
	if (!kyo_timing_legal(s, node, &t.timing, r))
		return false;

	s->timing = t.timing;
	s->timing_named = true;
	/* Assumption: a TFT samples on the falling edge, unless pixelclk-active says otherwise. */
	s->data_on_rising = t.pixelclk_active == 0;
	s->sync_on_rising = t.syncclk_active == KYO_ABSENT ? s->data_on_rising : !t.syncclk_active;

	return true;
}

static void kyo_read_timing(struct kyo_panel_settings *s, struct kyo_reader *r)
{
	bool has_list = kyo_has_child(r, "display-timings");

	if (kyo_failed(r))
		return;

	if (kyo_has_child(r, "panel-timing")) {
		if (has_list)
			kyo_read_warn(r, "display-timings is ignored, since there is a panel-timing");
		kyo_use_timing(s, "panel-timing", r);
		return;
	}

	/* display-timings was often written for another driver, so a bad one is no error. */
	if (has_list && !kyo_use_timing(s, "display-timings", r))
		kyo_read_warn(r, "display-timings is not usable: keeping the panel's own timing");
}

/* This chooses the clock's edge without a panel-timing, which would also fix the clock's rate. */
static void kyo_read_edge(struct kyo_panel_settings *s, struct kyo_reader *r)
{
	if (s->desc->stn || !kyo_has(r, KYO_EDGE))
		return;

	s->data_on_rising = !kyo_number(r, KYO_EDGE, 0, 1, 1);
	s->sync_on_rising = s->data_on_rising;
}

static void kyo_read_wait(struct kyo_panel_settings *s, enum kyo_step step, bool on,
			  struct kyo_reader *r)
{
	struct kyo_range legal = kyo_wait_range(s->desc, &s->timing, step, on);
	u32 *ms = on ? &s->waits.on_ms[step] : &s->waits.off_ms[step];

	if (legal.max)
		*ms = kyo_number(r, kyo_step_delay(step, on), legal.min, legal.max,
				 max_t(u32, *ms, legal.min));
}

static void kyo_read_signals(struct kyo_panel_settings *s, struct kyo_reader *r)
{
	enum kyo_step step;

	kyo_read_timing(s, r);
	kyo_read_edge(s, r);
	if (kyo_failed(r))
		return;

	for (step = KYO_VDD; step < KYO_NUM_STEPS; step++) {
		kyo_read_wait(s, step, true, r);
		kyo_read_wait(s, step, false, r);
	}
	s->rest_ms = kyo_number(r, "kyo,disp-rest-ms", s->rest_ms, KYO_REST_MAX_MS, s->rest_ms);

	s->alternate_bytes = kyo_has(r, "kyo,alternate-bytes");
	if (s->alternate_bytes && !(s->desc->stn && kyo_stn_odd_even(s->desc->stn)))
		kyo_read_err(r, "kyo,alternate-bytes needs an odd/even bus, which %s lacks",
			     s->desc->part);
}

void kyo_settings_read_signals(struct kyo_panel_settings *s, const struct kyo_desc *desc,
			       struct kyo_reader *r)
{
	unsigned int last = KYO_MAX_SUPPLIES - 1;

	kyo_set_defaults(s, desc);
	/* VDD is not known, so allow what is legal at the VDD with the widest limits. */
	if (desc->supplies[last].uv.max)
		s->supply = &desc->supplies[last];
	kyo_read_signals(s, r);
}

static void kyo_read_scan(struct kyo_panel_settings *s, struct kyo_reader *r)
{
	bool flip_x = kyo_has(r, "flip-horizontal"), has_rl = kyo_has_gpio(r, "kyo,rl");
	bool flip_y = kyo_has(r, "flip-vertical"), has_ud = kyo_has_gpio(r, "kyo,ud");

	s->rotation = kyo_number(r, "rotation", S32_MIN, S32_MAX, 0);
	if (s->rotation % 90 || s->rotation > 270)
		kyo_read_err(r, "rotation is %u, allowed: 0, 90, 180, 270", s->rotation);
	if (flip_x && !has_rl)
		kyo_read_err(r, "flip-horizontal needs kyo,rl-gpios");
	if (flip_y && !has_ud)
		kyo_read_err(r, "flip-vertical needs kyo,ud-gpios");

	/* Reversing both scan directions turns the picture at no cost to user space. */
	s->rotates_itself = s->rotation == 180 && has_rl && has_ud;

	/* Section 7-1 of the TFT datasheets. */
	s->scan_high[KYO_PIN_RL] = flip_x ^ s->rotates_itself;
	s->scan_high[KYO_PIN_UD] = flip_y ^ s->rotates_itself ^ s->desc->ud_normal_high;
	s->scan_high[KYO_PIN_VQ] = true;
}

static void kyo_read_bus(struct kyo_panel_settings *s, struct kyo_reader *r)
{
	if (s->desc->stn) {
		s->bpc = 1;
		return;
	}

	s->bus = kyo_read_bus_format(r, "rgb666");
	/* Kyocera's TFTs have six bits a colour, however wide the bus is. */
	s->bpc = s->desc->tft->by_fields && s->bus->lanes == 0xffffff ? 8 : KYO_TFT_BITS;
}

static void kyo_read_transfer(struct kyo_panel_settings *s, struct kyo_reader *r)
{
	struct kyo_contrast_settings *c = &s->contrast;
	const struct kyo_stn *stn = s->desc->stn;
	bool amplified = stn->contrast == KYO_BY_VLCD && c->source != KYO_SOURCE_VLCD;
	const s32 *ends = stn->vlcd_scale_uv;
	s32 one_uv, other_uv;

	if (c->source != KYO_SOURCE_PWM && !amplified && kyo_has(r, KYO_FULL_SCALE))
		kyo_read_err(r, KYO_FULL_SCALE " needs pwms");
	c->full_scale_uv = kyo_number(r, KYO_FULL_SCALE,
				      amplified ? KYO_FULL_SCALE_MIN_UV : stn->contrast_uv.min,
				      KYO_FULL_SCALE_MAX_UV, KYO_FULL_SCALE_UV);

	c->range = stn->contrast_uv;
	/* Section 4-1: VCONT may not exceed VDD. */
	if (stn->contrast == KYO_BY_VCONT)
		c->range.max = min_t(s32, c->range.max, s->supply->uv.min);

	/* Linux gives the voltage of a negative regulator without its sign. */
	if (amplified)
		c->transfer = (struct kyo_transfer) { *ends, ends[1] - *ends, c->full_scale_uv };
	else
		c->transfer = (struct kyo_transfer) { 0, c->range.max < 0 ? -1 : 1, 1 };

	one_uv = kyo_transfer_to_source(&c->transfer, c->range.min);
	other_uv = kyo_transfer_to_source(&c->transfer, c->range.max);
	c->source_uv.min = max_t(s32, min_t(s32, one_uv, other_uv), KYO_UV_PER_MV);
	c->source_uv.max = max_t(s32, max_t(s32, one_uv, other_uv), c->source_uv.min);
}

static void kyo_read_sensor(struct kyo_contrast_settings *c, struct kyo_reader *r)
{
	int length;
	const char *name = kyo_text(r, "kyo,thermal-zone", &length);
	bool zone = name && *name;
	bool iio = kyo_find_text(r, "io-channel-names", "temperature") != KYO_ABSENT;

	if (zone && iio)
		kyo_read_err(r, "kyo,thermal-zone and the \"temperature\" io-channel conflict: name one sensor");
	else if (zone)
		c->sensor = KYO_SENSOR_ZONE;
	else if (iio)
		c->sensor = KYO_SENSOR_IIO;

	c->poll_ms = kyo_number(r, "kyo,temperature-poll-ms", KYO_POLL_MIN_MS, KYO_POLL_MAX_MS,
				KYO_POLL_MS);
}

static void kyo_check_curve_has_room(const struct kyo_contrast_settings *c, struct kyo_reader *r)
{
	if (kyo_has(r, KYO_CURVE) && c->range.min == c->range.max)
		kyo_read_err(r, KYO_CURVE " needs an adjustable VCONT");
}

static void kyo_read_curve(struct kyo_contrast_settings *c, struct kyo_reader *r)
{
	int cells = kyo_count(r, KYO_CURVE), i;
	s32 least = KYO_CURVE_MIN_MC;

	if (!kyo_has(r, KYO_CURVE))
		return;

	if (!c->sensor)
		kyo_read_err(r, KYO_CURVE " needs kyo,thermal-zone or a \"temperature\" io-channel");
	kyo_check_curve_has_room(c, r);
	if (cells % 2 || cells < 4 || cells > 2 * KYO_CURVE_MAX_POINTS)
		kyo_read_err(r, KYO_CURVE " has %d numbers, allowed: 2 to %d pairs", cells,
			     KYO_CURVE_MAX_POINTS);
	kyo_numbers(r, KYO_CURVE, cells, S32_MIN, S32_MAX, (u32 *)c->curve);

	for (i = 0; i < cells / 2 && !kyo_failed(r); i++) {
		const struct kyo_curve_point *p = &c->curve[i];

		if (p->millicelsius < least || p->millicelsius > KYO_CURVE_MAX_MC)
			kyo_read_err(r, KYO_CURVE ": point %d is at %d millidegrees, allowed: %d to %d, rising",
				     i + 1, p->millicelsius, least, KYO_CURVE_MAX_MC);
		else
			least = p->millicelsius + 1;
		if (p->uv < c->range.min || p->uv > c->range.max)
			kyo_read_err(r, KYO_CURVE ": point %d is %d uV, allowed: %d to %d", i + 1,
				     p->uv, c->range.min, c->range.max);
	}
	if (!kyo_failed(r))
		c->curve_len = cells / 2;
}

static void kyo_read_contrast(struct kyo_panel_settings *s, struct kyo_reader *r)
{
	struct kyo_contrast_settings *c = &s->contrast;
	const struct kyo_stn *stn = s->desc->stn;

	kyo_read_transfer(s, r);
	kyo_read_sensor(c, r);
	kyo_read_curve(c, r);
	c->start_uv = c->curve_len ? kyo_curve_at(c, KYO_NOMINAL_MC) : stn->contrast_typ_uv;
	c->start_uv = kyo_number(r, "kyo,vcont-microvolt", stn->contrast_uv.min,
				 stn->contrast_uv.max, c->start_uv);
}

/* @vdd_uv is the voltage of power-supply, or 0 if that is not known. */
void kyo_settings_read(struct kyo_panel_settings *s, u32 vdd_uv, struct kyo_reader *r)
{
	/* A faulty description leaves no limits to check against. */
	if (kyo_failed(r))
		return;

	kyo_check_kind(s->desc, r);
	kyo_check_vdd(s, vdd_uv, r);
	kyo_read_signals(s, r);
	kyo_read_scan(s, r);
	kyo_read_bus(s, r);
	if (kyo_has_contrast(s->desc))
		kyo_read_contrast(s, r);
}

void kyo_settings_check_pwm(u64 period_ns, struct kyo_reader *r)
{
	if (!period_ns || period_ns > KYO_PWM_PERIOD_MAX_NS)
		kyo_read_err(r, "the period in pwms is %llu ns, allowed: 1 to %d", period_ns,
			     KYO_PWM_PERIOD_MAX_NS);
}

/*
 * Narrows the contrast's range to the one voltage of a fixed regulator. Behind a trimmer the
 * regulator may not know its voltage. Then @uv is not positive, and the typical one is assumed.
 */
void kyo_settings_fix_source(struct kyo_panel_settings *s, s32 uv, struct kyo_reader *r)
{
	struct kyo_contrast_settings *c = &s->contrast;

	if (uv <= 0)
		uv = kyo_transfer_to_source(&c->transfer, s->desc->stn->contrast_typ_uv);
	if (uv < c->source_uv.min || uv > c->source_uv.max) {
		kyo_read_err(r, "%s is %d uV, allowed: %d to %d (with a trimmer, give the voltage at its wiper)",
			     kyo_source_property(c->source), uv, c->source_uv.min,
			     c->source_uv.max);
		return;
	}

	c->source_uv = (struct kyo_signed_range) { uv, uv };
	c->range.min = kyo_transfer_from_source(&c->transfer, uv);
	c->range.max = c->range.min;
	kyo_check_curve_has_room(c, r);
}

static void kyo_show_contrast(const struct kyo_panel_settings *s, struct seq_file *file)
{
	const struct kyo_contrast_settings *c = &s->contrast;
	const char *name = kyo_contrast_name(s->desc);
	unsigned int i;

	seq_printf(file, "%s at the start: %d uV (%d to %d)\n", name,
		   max_t(s32, c->range.min, min_t(s32, c->start_uv, c->range.max)), c->range.min,
		   c->range.max);
	seq_printf(file, "%s's source: %s, %d to %d uV\n", name, kyo_source_property(c->source),
		   c->source_uv.min, c->source_uv.max);
	if (c->source == KYO_SOURCE_PWM)
		seq_printf(file, "full scale of the PWM: %u uV\n", c->full_scale_uv);
	if (c->sensor)
		seq_printf(file, "sensor: every %u ms, from %s\n", c->poll_ms,
			   c->sensor == KYO_SENSOR_ZONE ? "a thermal zone" : "an io-channel");
	for (i = 0; i < c->curve_len; i++)
		seq_printf(file, "%s at %d millidegrees C: %d uV\n", name, c->curve[i].millicelsius,
			   c->curve[i].uv);
}

static noinline_for_stack void kyo_show_timing(const struct kyo_panel_settings *s,
					       struct seq_file *file)
{
	char allowed[KYO_ALLOWED_LEN];
	struct kyo_rules rules;
	unsigned int i;

	kyo_timing_check(s->desc, s->supply, &s->timing, &rules);
	for (i = 0; i < rules.count; i++) {
		const struct kyo_rule *rule = &rules.rule[i];

		seq_printf(file, "%s: %llu %s (%s)\n", rule->name, rule->value, rule->unit,
			   kyo_rule_allowed(rule, allowed));
	}
}

void kyo_settings_show(const struct kyo_panel_settings *s, struct seq_file *file)
{
	enum kyo_step step;

	seq_printf(file, "panel: %s\n", s->desc->part);
	seq_printf(file, "VDD: %u uV (%u to %u)\n", s->vdd_uv, s->supply->uv.min,
		   s->supply->uv.max);
	for (step = KYO_VDD; step < KYO_NUM_STEPS; step++)
		if (kyo_step_exists(s->desc, step))
			seq_printf(file, "wait after %s: %u ms on, %u ms off\n",
				   kyo_step_name(step), s->waits.on_ms[step],
				   s->waits.off_ms[step]);
	seq_printf(file, "rotation: %u degrees%s\n", s->rotation,
		   s->rotates_itself ? ", by the panel itself" : "");

	if (s->desc->stn) {
		seq_printf(file, "rest after DISP: %u ms\n", s->rest_ms);
		seq_printf(file, "alternate bytes: %d\n", s->alternate_bytes);
	} else {
		seq_printf(file, "bus format: %s, %u bits a colour\n", s->bus->name, s->bpc);
		seq_printf(file, "sampling edge: %s for data, %s for sync\n",
			   s->data_on_rising ? "rising" : "falling",
			   s->sync_on_rising ? "rising" : "falling");
		seq_printf(file, "R/L: %d, U/D: %d\n", s->scan_high[KYO_PIN_RL],
			   s->scan_high[KYO_PIN_UD]);
	}
	if (kyo_has_contrast(s->desc))
		kyo_show_contrast(s, file);
	kyo_show_timing(s, file);
}
