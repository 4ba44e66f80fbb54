/* SPDX-License-Identifier: GPL-2.0-only */
/* The carrier: the RGB mode whose pixels spell the STN signals. Pure. */

#ifndef KYOCERA_STN_CARRIER_H
#define KYOCERA_STN_CARRIER_H

#include "panels.h"

#define KYO_MIN_HBLANK	3
#define KYO_MAX_HBLANK	510
#define KYO_MAX_VBLANK	64

struct kyo_port_limits {
	u32 clock_hz;		/* 0: the port makes any clock */
	u32 min_hblank;
	u32 min_vblank;
	/* Optional: whether the port can send this mode. */
	bool (*accepts)(const struct kyo_timing *timing, void *context);
	void *context;
};

/*
 * One line of the panel takes @span lines of the carrier. Its data fill the
 * start of the first @data_span, and LOAD follows on the last of those.
 */
struct kyo_carrier {
	struct kyo_timing timing;
	u32 rows;		/* panel lines with data */
	u32 loads;		/* LOAD pulses in a frame */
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
};

const char *kyo_carrier_plan(const struct kyo_desc *desc, const struct kyo_supply *supply,
			     const struct kyo_timing *panel,
			     const struct kyo_port_limits *port, struct kyo_carrier *carrier);

#endif
