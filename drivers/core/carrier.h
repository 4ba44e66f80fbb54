/* SPDX-License-Identifier: GPL-2.0-only */
/* The carrier: the RGB mode whose pixels spell the STN signals. Pure. */

#ifndef KYOCERA_STN_CARRIER_H
#define KYOCERA_STN_CARRIER_H

#include "panels.h"
#include "rule.h"

#define KYO_MIN_PORT_HZ	1000000
#define KYO_MAX_PORT_HZ	200000000
#define KYO_MIN_HBLANK	3
#define KYO_MAX_HBLANK	510
#define KYO_MAX_VBLANK	64
/* What a PL111 needs. The planner leaves more lines wherever the port allows. */
#define KYO_DEFAULT_HBLANK	6
#define KYO_DEFAULT_VBLANK	1

/* What a carrier is planned for. */
struct kyo_port_limits {
	struct kyo_clock clock;	/* 0 Hz: the port makes any clock */
	u32 asked_hz;		/* what makes the port give @clock; 0: that rate itself */
	u32 min_hblank;
	u32 min_vblank;
	u32 min_width;
	u32 max_height;		/* 0: any */
	/* Optional: whether the port can send this mode. */
	bool (*accepts)(const struct kyo_timing *timing, void *context);
	void *context;
};

/* The panel that it is for: its VDD, and the timing whose frame rate it keeps. */
struct kyo_glass {
	const struct kyo_desc *desc;
	const struct kyo_supply *supply;
	const struct kyo_timing *timing;
	bool needs_m;		/* it does not reverse its polarity by itself */
};

/*
 * One line of the panel takes @span lines of the carrier. Its data fill the
 * start of the first @data_span, and LOAD follows on the last of those.
 */
struct kyo_carrier {
	struct kyo_timing timing;	/* the mode to set, with the clock to ask for */
	u32 planned_hz;		/* the clock that is expected of that */
	u32 rows;		/* panel lines with data */
	u32 loads;		/* LOAD pulses in a panel's frame */
	u32 cps;		/* CP pulses in a panel line */
	u32 span;
	u32 data_span;
	u32 line_cps;		/* CP pulses in a full carrier line */
	u32 stretch;		/* pixels in half a CP period */
	/* Pixels of the line with LOAD; FRM rises at @data_end. */
	u32 data_end;
	u32 load_start;
	u32 load_end;
	u32 frm_end;
	/*
	 * With an M lane a frame holds two of the panel's, the fields: M is high in
	 * the first. It must be low in the blanking, so each line of the second
	 * makes up for that with @m_pulse pixels. Its first lines also share out
	 * @m_extra for the vertical blanking, at most @m_share each.
	 */
	u32 fields;
	u32 field_lines;
	u32 m_pulse, m_extra, m_share;
};

/* The pixels for which M is high in line @y of the second field. */
static inline u32 kyo_carrier_m_pulse(const struct kyo_carrier *c, u32 y)
{
	return c->m_pulse + min_t(u32, c->m_share, c->m_extra - min_t(u32, c->m_extra,
								       y * c->m_share));
}

const char *kyo_carrier_plan(const struct kyo_glass *glass, const struct kyo_port_limits *port,
			     struct kyo_carrier *carrier);
enum kyo_pace kyo_carrier_pace(const struct kyo_glass *glass, const struct kyo_carrier *carrier,
			       const struct kyo_clock *real, struct kyo_rule *why);

#endif
