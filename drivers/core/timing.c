// SPDX-License-Identifier: GPL-2.0-only
/* The rules that a timing must meet, those between its fields included. */

#include "timing.h"

/* A DRM mode counts its clock in kHz. */
#define KYO_MIN_CLOCK_HZ	1000
/* A clock that divides its parent evenly may lower the frame rate by this much. */
#define KYO_SLOWER_PER_MILLE	50
/* Dividing by five gives a duty of 40 %, the least that the TFTs allow for CK (section 8). */
#define KYO_LEAST_ODD_DIVISOR	5

static void kyo_add(struct kyo_rules *rules, const char *name, const char *unit,
		    u64 value, u64 min, u64 max)
{
	rules->rule[rules->count++] = (struct kyo_rule) { name, unit, value, min, max };
}

/* Adds a rule on @num / @den, and rounds so that a value just past @max does not pass. */
static void kyo_add_clocked(struct kyo_rules *rules, const char *name, const char *unit,
			    u64 num, u64 den, u64 min, u64 max)
{
	u64 value = den ? div64_u64(num, den) : 0;

	if (value == max && value * den != num)
		value++;
	rules->rule[rules->count++] = (struct kyo_rule) {
		name, unit, value, min, max, strcmp(unit, "ns") ? KYO_RULE_RATE : KYO_RULE_TIME
	};
}

/* Keeps products from overflowing. A total above U16_MAX fails a rule of its own. */
static u64 kyo_cap(u64 total)
{
	return min_t(u64, total, U16_MAX);
}

static u64 kyo_enab_max(const struct kyo_tft *tft, u64 htotal)
{
	if (tft->enab.max)
		return tft->enab.max;

	return htotal > tft->enab_tail ? htotal - tft->enab_tail : 0;
}

static void kyo_field_rules(const struct kyo_tft *tft, const struct kyo_timing *t,
			    struct kyo_rules *r)
{
	const struct kyo_timing *lo = &tft->least, *hi = &tft->most;

	kyo_add_clocked(r, "clock-frequency", "Hz", t->clock_hz, 1, lo->clock_hz, hi->clock_hz);
	kyo_add(r, "hfront-porch", "clocks", t->hfront_porch, lo->hfront_porch, hi->hfront_porch);
	kyo_add(r, "hsync-len", "clocks", t->hsync_len, lo->hsync_len, hi->hsync_len);
	kyo_add(r, "hback-porch", "clocks", t->hback_porch, lo->hback_porch, hi->hback_porch);
	kyo_add(r, "vfront-porch", "lines", t->vfront_porch, lo->vfront_porch, hi->vfront_porch);
	kyo_add(r, "vsync-len", "lines", t->vsync_len, lo->vsync_len, hi->vsync_len);
	kyo_add(r, "vback-porch", "lines", t->vback_porch, lo->vback_porch, hi->vback_porch);
}

static void kyo_tft_rules(const struct kyo_tft *tft, const struct kyo_timing *t,
			  struct kyo_rules *r)
{
	u64 htotal = kyo_htotal(t);

	kyo_add_clocked(r, "clock-frequency", "Hz", t->clock_hz, 1,
			KYO_MIN_CLOCK_HZ, tft->clock_max_hz);
	kyo_add(r, "hsync-len", "clocks", t->hsync_len, tft->hsync.min, tft->hsync.max);
	/* "The" may count from either edge of Hsync: meet both readings. */
	kyo_add(r, "hback-porch", "clocks", t->hback_porch, tft->enab.min, KYO_NO_LIMIT);
	kyo_add(r, "hsync-len + hback-porch", "clocks",
		(u64)t->hsync_len + t->hback_porch, 0, kyo_enab_max(tft, htotal));
	kyo_add(r, "hactive + hfront-porch + hsync-len + hback-porch", "clocks",
		htotal, tft->htotal.min, tft->htotal.max);
	kyo_add_clocked(r, "line period at clock-frequency", "ns",
			kyo_cap(htotal) * NSEC_PER_SEC, t->clock_hz,
			tft->line_min_ns, KYO_NO_LIMIT);
	kyo_add(r, "vsync-len", "lines", t->vsync_len, tft->vsync.min, tft->vsync.max);
	kyo_add(r, "vsync-len + vback-porch", "lines",
		(u64)t->vsync_len + t->vback_porch, tft->vstart, tft->vstart);
	kyo_add(r, "vactive + vfront-porch + vsync-len + vback-porch", "lines",
		kyo_vtotal(t), tft->vtotal.min, tft->vtotal.max);
}

/*
 * An STN's mode counts pixels. A controller sends their dots over all the data lines, and its Hsync
 * is LOAD. On a dual-scan panel one line takes the time of two lines of the mode.
 */
static void kyo_stn_rules(const struct kyo_desc *desc, const struct kyo_switching *sw,
			  const struct kyo_timing *t, struct kyo_rules *r)
{
	const struct kyo_stn *stn = desc->stn;
	u64 htotal = kyo_cap(kyo_htotal(t));
	u64 hsync = kyo_cap(t->hsync_len);
	u64 scale = (u64)kyo_stn_scans(stn) * NSEC_PER_SEC;

	kyo_add(r, "hactive + hfront-porch + hsync-len + hback-porch", "clocks",
		kyo_htotal(t), desc->timing.hactive, U16_MAX);
	kyo_add(r, "vsync-len", "lines", t->vsync_len, 1, KYO_NO_LIMIT);
	kyo_add(r, "vactive + vfront-porch + vsync-len + vback-porch", "lines", kyo_vtotal(t),
		desc->timing.vactive + stn->idle_lines * kyo_stn_scans(stn), U16_MAX);
	kyo_add_clocked(r, "CP rate at clock-frequency", "Hz",
			(u64)kyo_stn_dots_per_pixel(stn) * t->clock_hz,
			kyo_stn_data_lines(stn), stn->cp_min_hz, kyo_cp_max_hz(sw));
	kyo_add_clocked(r, "frame rate at clock-frequency", "mHz", 1000ULL * t->clock_hz,
			htotal * kyo_cap(kyo_vtotal(t)),
			1000 * stn->frame_hz.min, 1000 * stn->frame_hz.max);
	kyo_add_clocked(r, "LOAD high time from hsync-len", "ns", hsync * scale,
			t->clock_hz, sw->load_high, KYO_NO_LIMIT);
	kyo_add_clocked(r, "LOAD low time outside hsync-len", "ns", (htotal - hsync) * scale,
			t->clock_hz, sw->load_low, KYO_NO_LIMIT);
	kyo_add_clocked(r, "LOAD cycle at clock-frequency", "ns", htotal * scale,
			t->clock_hz, sw->load_cycle, KYO_NO_LIMIT);
}

static u32 kyo_stn_clock_max_hz(const struct kyo_desc *desc, const struct kyo_supply *supply)
{
	return kyo_cp_max_hz(&supply->switching) * kyo_stn_data_lines(desc->stn) /
	       kyo_stn_dots_per_pixel(desc->stn);
}

/* Lists every rule in @rules, and returns true if @t meets them all. */
bool kyo_timing_check(const struct kyo_desc *desc, const struct kyo_supply *supply,
		      const struct kyo_timing *t, struct kyo_rules *rules)
{
	const struct kyo_timing *own = &desc->timing;

	rules->count = 0;
	kyo_add(rules, "hactive", "pixels", t->hactive, own->hactive, own->hactive);
	kyo_add(rules, "vactive", "lines", t->vactive, own->vactive, own->vactive);
	if (desc->tft && desc->tft->by_fields)
		kyo_field_rules(desc->tft, t, rules);
	else if (desc->tft)
		kyo_tft_rules(desc->tft, t, rules);
	else
		kyo_stn_rules(desc, &supply->switching, t, rules);

	return kyo_rule_met(kyo_rules_worst(rules));
}

/* Judges @t at the clock that the port really makes, and stores the deciding rule in @why. */
enum kyo_pace kyo_timing_pace(const struct kyo_desc *desc, const struct kyo_supply *supply,
			      const struct kyo_timing *t, const struct kyo_clock *real,
			      struct kyo_rule *why)
{
	struct kyo_timing sent = *t;
	struct kyo_rules rules;
	u64 most = desc->tft ? desc->tft->clock_max_hz : kyo_stn_clock_max_hz(desc, supply);

	sent.clock_hz = real->hz;
	kyo_timing_check(desc, supply, &sent, &rules);
	kyo_add_clocked(&rules, "the rate of the shortest clock period", "Hz",
			kyo_clock_peak_hz(real), 1, 0, most);
	*why = *kyo_rules_worst(&rules);

	return kyo_rule_pace(why);
}

/*
 * Lengthens the front porch of @t for a clock that is faster than asked, towards
 * the same frame rate. False, with @t unchanged, if no porch will do.
 */
bool kyo_timing_lengthen(const struct kyo_desc *desc, const struct kyo_supply *supply,
			 struct kyo_timing *t, const struct kyo_clock *real)
{
	u64 htotal = kyo_div_up(kyo_htotal(t) * real->hz, t->clock_hz);
	struct kyo_timing longer = *t;
	struct kyo_rule why;

	for (; htotal > kyo_htotal(t); htotal--) {
		longer.hfront_porch = t->hfront_porch + htotal - kyo_htotal(t);
		if (kyo_timing_pace(desc, supply, &longer, real, &why) == KYO_PACE_LEGAL) {
			*t = longer;
			return true;
		}
	}

	return false;
}

static bool kyo_timing_try_divisor(const struct kyo_desc *desc, const struct kyo_supply *supply,
				   struct kyo_timing *t, u32 tick_hz, u32 divisor)
{
	struct kyo_clock whole = { tick_hz / divisor };
	struct kyo_rule why;

	if (whole.hz > t->clock_hz) {
		if (!kyo_timing_lengthen(desc, supply, t, &whole))
			return false;
	} else if (!kyo_near(whole.hz, t->clock_hz, KYO_SLOWER_PER_MILLE) ||
		   kyo_timing_pace(desc, supply, t, &whole, &why) != KYO_PACE_LEGAL) {
		return false;
	}
	t->clock_hz = whole.hz / 1000 * 1000;

	return true;
}

/*
 * Gives @t a clock that is a whole part of @tick_hz, at about the same frame rate.
 * An even divisor comes first, since only that gives a duty of one half. False,
 * with @t unchanged, if none is legal.
 */
bool kyo_timing_divide(const struct kyo_desc *desc, const struct kyo_supply *supply,
		       struct kyo_timing *t, u32 tick_hz)
{
	u32 faster = tick_hz / t->clock_hz, even = faster & ~1, odd = faster | 1;

	if (even && kyo_timing_try_divisor(desc, supply, t, tick_hz, even))
		return true;
	if (kyo_timing_try_divisor(desc, supply, t, tick_hz, even + 2))
		return true;

	return odd >= KYO_LEAST_ODD_DIVISOR &&
	       kyo_timing_try_divisor(desc, supply, t, tick_hz, odd);
}

static void kyo_tft_bounds(const struct kyo_tft *tft, struct kyo_timing *least,
			   struct kyo_timing *most)
{
	u32 start_min = tft->hsync.min + tft->enab.min;
	u32 start_max = kyo_enab_max(tft, tft->htotal.max);
	u32 vrest = tft->vstart + least->vactive;

	/* The datasheets give no least clock, so none below the typical is offered. */
	most->clock_hz = tft->clock_max_hz;
	least->hsync_len = tft->hsync.min;
	most->hsync_len = min_t(u32, tft->hsync.max, start_max - tft->enab.min);
	least->hback_porch = tft->enab.min;
	most->hback_porch = start_max - tft->hsync.min;
	least->hfront_porch = tft->htotal.min - least->hactive -
			      kyo_enab_max(tft, tft->htotal.min);
	most->hfront_porch = tft->htotal.max - most->hactive - start_min;
	least->vsync_len = tft->vsync.min;
	most->vsync_len = tft->vsync.max;
	least->vback_porch = tft->vstart - tft->vsync.max;
	most->vback_porch = tft->vstart - tft->vsync.min;
	least->vfront_porch = tft->vtotal.min - vrest;
	most->vfront_porch = tft->vtotal.max - vrest;
}

/* Gives the range of each field by itself. Not every combination of them is legal. */
void kyo_timing_bounds(const struct kyo_desc *desc, const struct kyo_supply *supply,
		       struct kyo_timing *least, struct kyo_timing *most)
{
	const struct kyo_stn *stn = desc->stn;
	u32 pixels = kyo_htotal(&desc->timing) * kyo_vtotal(&desc->timing);

	*least = desc->timing;
	*most = desc->timing;
	if (desc->tft && desc->tft->by_fields) {
		*least = desc->tft->least;
		*most = desc->tft->most;
		return;
	}
	if (desc->tft) {
		kyo_tft_bounds(desc->tft, least, most);
		return;
	}

	least->clock_hz = pixels * stn->frame_hz.min;
	most->clock_hz = min_t(u64, (u64)pixels * stn->frame_hz.max,
			       kyo_stn_clock_max_hz(desc, supply));
}
