/* SPDX-License-Identifier: GPL-2.0-only */
/* What the datasheets say, for the modules and for the programs. */

#ifndef KYOCERA_PANELS_H
#define KYOCERA_PANELS_H

#include "portable.h"

#define KYO_MAX_SUPPLIES	2
/* The bits of each colour on Kyocera's TFTs. */
#define KYO_TFT_BITS		6
/* The greatest width or height of an STN panel, in pixels. */
#define KYO_MAX_SIDE		2048

struct kyo_range {
	u32 min;
	u32 max;
};

struct kyo_signed_range {
	s32 min;
	s32 max;
};

/* Least times in ns, from section 11 of an STN datasheet. */
struct kyo_switching {
	u32 cp_max_hz;		/* fCP, section 5 */
	u16 cp_cycle;		/* tCCL */
	u16 cp_pulse;		/* tWCLH, tWCLL */
	u16 data_setup;		/* tDS */
	u16 data_hold;		/* tDH */
	u16 load_high;		/* tWLPH */
	u16 load_low;		/* tWLPL */
	u16 load_cycle;		/* tLCL */
	u16 load_gap;		/* the longest time asked between CP and LOAD */
	u16 frm_setup;		/* tFS */
	u16 frm_hold;		/* tFH */
	bool gap_to_fall;	/* the gap before LOAD counts to its fall (tCDLD), not its rise */
};

/* One legal VDD; an STN's switching limits depend on it. */
struct kyo_supply {
	struct kyo_range uv;
	struct kyo_switching switching;
};

struct kyo_timing {
	u32 clock_hz;
	u32 hactive, hfront_porch, hsync_len, hback_porch;
	u32 vactive, vfront_porch, vsync_len, vback_porch;
};

/* Section 8 of a TFT datasheet, in clocks and lines. */
struct kyo_tft {
	u32 clock_max_hz;
	bool hsync_high, vsync_high, de_low;
	/* A generic panel has a range for each field, in @least and @most, and no limits below. */
	bool by_fields;
	bool has_disp, has_reset;
	struct kyo_timing least, most;

	u32 line_min_ns;		/* TH */
	struct kyo_range htotal;	/* TH */
	struct kyo_range hsync;		/* THp */
	struct kyo_range enab;		/* The; its max is 0 if @enab_tail sets the limit */
	u32 enab_tail;			/* The may be at most TH minus this */
	struct kyo_range vtotal;	/* TV */
	struct kyo_range vsync;		/* TVp */
	u32 vstart;			/* TVs */
	u32 enab_least;			/* Tep */
	u32 enab_rest;			/* Tep may be at most TH minus this */
	u32 duty_percent;		/* Tch/Tc, and the least share of CK's low time too */
	/* The least times in ns before and after the edge of CK that samples a line. */
	struct kyo_window {
		u16 setup, hold;
	} data_ns, hsync_ns, enab_ns;	/* Tds and Tdh; THc; Tes */
};

/* What one CP pulse shifts in. A group is eight dots; on a mono panel four, or fewer. */
enum kyo_stn_bus {
	KYO_BUS_SINGLE,		/* one group */
	KYO_BUS_PAIR,		/* two groups of one row */
	KYO_BUS_DUAL,		/* a group of each half of the panel */
};

/* The voltage that sets the contrast. */
enum kyo_contrast_by {
	KYO_BY_NOTHING,
	KYO_BY_VCONT,
	KYO_BY_VLCD,
};

struct kyo_stn {
	enum kyo_stn_bus bus;
	bool mono;
	u32 narrow;			/* the dots of a group with fewer than four, or 0 */
	bool bright_low;		/* a low bit is a bright dot */
	u32 cp_min_hz;			/* 0: the datasheet gives none */
	struct kyo_range frame_hz;
	bool has_vlcd, no_disp;
	enum kyo_contrast_by contrast;
	struct kyo_signed_range contrast_uv;
	s32 contrast_typ_uv;
	s32 vlcd_scale_uv[2];		/* VLCD with its source at 0 V, and at full scale */
	u32 rest_ms;			/* from DISP low to DISP high */
	u32 idle_lines;			/* LOAD pulses needed after the last row */
	bool constant_load;
};

/* Exactly one of @tft and @stn is set. */
struct kyo_desc {
	const char *part;
	bool generic;		/* the device tree has described it */
	u16 width_mm, height_mm;
	int min_celsius, max_celsius;
	struct kyo_timing timing;
	/* The supply with the slowest limits comes first. */
	struct kyo_supply supplies[KYO_MAX_SUPPLIES];
	const struct kyo_tft *tft;
	bool ud_normal_high;
	const struct kyo_stn *stn;
};

/* The compatible of each is "kyo," and its part number in lower case. */
enum kyo_model {
	KYO_TCG057VG1AC_G50,
	KYO_TCG062HV1AE_G00,
	KYO_KCG057QV1DB_G00,
	KYO_KCB060VG1CB_A02,
	KYO_KHB104SV1AA_G81,
	KYO_NUM_MODELS
};

extern const struct kyo_desc kyo_panels[KYO_NUM_MODELS];

const struct kyo_supply *kyo_supply_at(const struct kyo_desc *desc, u32 uv);

static inline bool kyo_has_contrast(const struct kyo_desc *desc)
{
	return desc->stn && desc->stn->contrast;
}

static inline const char *kyo_contrast_name(const struct kyo_desc *desc)
{
	return desc->stn->contrast == KYO_BY_VLCD ? "VLCD" : "VCONT";
}

/* An STN's LOAD and FRM are high pulses. */
static inline bool kyo_hsync_high(const struct kyo_desc *desc)
{
	return desc->stn || desc->tft->hsync_high;
}

static inline bool kyo_vsync_high(const struct kyo_desc *desc)
{
	return desc->stn || desc->tft->vsync_high;
}

static inline u32 kyo_stn_group(const struct kyo_stn *stn)
{
	return stn->narrow ?: stn->mono ? 4 : 8;
}

static inline u32 kyo_stn_dots_per_pixel(const struct kyo_stn *stn)
{
	return stn->mono ? 1 : 3;
}

static inline u32 kyo_stn_data_lines(const struct kyo_stn *stn)
{
	return kyo_stn_group(stn) * (stn->bus == KYO_BUS_SINGLE ? 1 : 2);
}

static inline u32 kyo_stn_scans(const struct kyo_stn *stn)
{
	return stn->bus == KYO_BUS_DUAL ? 2 : 1;
}

/* The dots of one row that a CP pulse takes. */
static inline u32 kyo_stn_dots_per_cp(const struct kyo_stn *stn)
{
	return kyo_stn_data_lines(stn) / kyo_stn_scans(stn);
}

static inline bool kyo_stn_odd_even(const struct kyo_stn *stn)
{
	return stn->bus == KYO_BUS_PAIR && !stn->mono;
}

/*
 * The data line that carries a CP pulse's @dot'th dot (section 10). With dual scan the
 * upper half's dots come first.
 */
static inline u32 kyo_stn_data_line(const struct kyo_stn *stn, bool alternate_bytes, u32 dot)
{
	u32 size = stn->bus == KYO_BUS_PAIR && stn->mono ? 8 : kyo_stn_group(stn);

	if (kyo_stn_odd_even(stn) && !alternate_bytes)
		return 8 * (dot % 2) + 7 - dot / 2;

	return dot - dot % size + size - 1 - dot % size;
}

#define KYO_LINE_NAME_LEN	16

/* The datasheets' name for a data line, by its place in kyo,data-lanes. */
static inline void kyo_stn_line_name(const struct kyo_stn *stn, u32 line,
				     char name[KYO_LINE_NAME_LEN])
{
	const char *halves = stn->bus == KYO_BUS_DUAL ? "HL" : kyo_stn_odd_even(stn) ? "OE" : NULL;
	u32 size = kyo_stn_group(stn);

	if (halves)
		snprintf(name, KYO_LINE_NAME_LEN, "%cD%u", halves[line >= size], line % size);
	else
		snprintf(name, KYO_LINE_NAME_LEN, "D%u", line);
}

/* Where the clock limit and the cycle time disagree, the stricter holds. */
static inline u32 kyo_cp_max_hz(const struct kyo_switching *sw)
{
	return min_t(u32, sw->cp_max_hz, NSEC_PER_SEC / sw->cp_cycle);
}

static inline bool kyo_same_timing(const struct kyo_timing *a, const struct kyo_timing *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static inline u64 kyo_htotal(const struct kyo_timing *t)
{
	return (u64)t->hactive + t->hfront_porch + t->hsync_len + t->hback_porch;
}

static inline u64 kyo_vtotal(const struct kyo_timing *t)
{
	return (u64)t->vactive + t->vfront_porch + t->vsync_len + t->vback_porch;
}

#endif
