/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The carrier is the video mode that an SoC's parallel RGB port is set to in order to drive an
 * STN panel. Its pixels are not a picture: each bit of a pixel drives one pin of the port,
 * called a lane, and the lanes carry the panel's CP, LOAD, FRM, M and data signals. This code
 * calls nothing in the kernel, and is also built in user space.
 */

#ifndef KYOCERA_STN_CARRIER_H
#define KYOCERA_STN_CARRIER_H

#include "panels.h"
#include "rule.h"

#define KYO_MIN_PORT_HZ	1000000
#define KYO_MAX_PORT_HZ	200000000
#define KYO_MIN_HBLANK	3
#define KYO_MAX_HBLANK	510
#define KYO_MAX_VBLANK	64
/*
 * The default blanking is the least that a PL111 needs. The planner leaves more lines of
 * vertical blanking wherever the port allows.
 */
#define KYO_DEFAULT_HBLANK	6
#define KYO_DEFAULT_VBLANK	1

/* What the SoC's RGB port can do. */
struct kyo_port_limits {
	struct kyo_clock clock;	/* the port's fixed clock; 0 Hz if it can make any */
	u32 asked_hz;		/* the rate to request to get @clock; 0 if it is the same */
	u32 min_hblank;
	u32 min_vblank;
	u32 min_width;
	u32 max_height;		/* 0 if there is no limit */
	/* Optional. Returns whether the port can send this mode. */
	bool (*accepts)(const struct kyo_timing *timing, void *context);
	void *context;
};

/*
 * The panel that a carrier is planned for. @supply has the limits that apply at the board's
 * VDD. The carrier keeps the frame rate of @timing.
 */
struct kyo_glass {
	const struct kyo_desc *desc;
	const struct kyo_supply *supply;
	const struct kyo_timing *timing;
	bool needs_m;		/* the panel needs the M signal to reverse its polarity */
};

/*
 * One line of the panel takes @span lines of the carrier. The line's data fill the start of
 * the first @data_span carrier lines, and LOAD follows on the last of those.
 */
struct kyo_carrier {
	struct kyo_timing timing;	/* the mode to set, with the clock to ask for */
	u32 planned_hz;		/* the clock that the port is then expected to make */
	u32 rows;		/* panel lines with data */
	u32 loads;		/* LOAD pulses in a panel's frame */
	u32 cps;		/* CP pulses in a panel line */
	u32 span;
	u32 data_span;
	u32 line_cps;		/* CP pulses in a full carrier line */
	u32 stretch;		/* pixels in half a CP period */
	/* Pixel positions in the carrier line that has LOAD. FRM rises at @data_end. */
	u32 data_end;
	u32 load_start;
	u32 load_end;
	u32 frm_end;
	/*
	 * With an M lane, a carrier frame holds two panel frames, called fields. M is high in
	 * the first field and low in the second. But M must be low during blanking, which
	 * shortens its high time. To keep M's duty at one half, each line of the second field
	 * begins with M high for @m_pulse pixels. The first lines of that field also share
	 * @m_extra pixels, at most @m_share each, to make up for the vertical blanking.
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
