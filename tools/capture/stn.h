/* SPDX-License-Identifier: GPL-2.0-only */
/* Measures an STN's bus (stn.c), and judges it (stn-rules.c). */

#ifndef STN_H
#define STN_H

#include "watch.h"

struct stn_measures {
	struct measure cp_cycle, cp_high, cp_low, setup, hold;
	struct measure load_high, load_low, load_cycle, before_load, after_load;
	struct measure frm_setup, frm_hold;
	bool overlaps;		/* CP has been high under LOAD */
	u32 moved;		/* the channels that have changed */
	/* What repetition shows: of CP and the data, and of the times at LOAD's two edges. */
	struct studied cp;
	struct rhythm load_rises, load_falls;
	struct {
		struct bounds load_high, load_low, before_rise, before_fall, after_load;
		struct bounds frm_setup, frm_hold;
	} repeated;
	struct measure row_cps, idle_cps, loads, frame;
	/* The time from one LOAD to the next, only for LOADs that select a row. */
	struct measure selected;
	/*
	 * The imbalance of M's high and low times, in 0.01 %. It is measured both over pairs
	 * of frames and over M's own periods.
	 */
	struct measure m_by_frames, m_by_periods;
	u32 m_edges;
	s64 m_ps;		/* the time over which @m_edges were counted */
	u32 frames;
	u8 m_levels[KYO_MAX_SIDE / 4];	/* two bits for each row: seen with M low, with M high */
};

/*
 * Measures the capture into @m. Returns the power record from watch(), for the caller to free.
 * The limits in @sw say which times repetition must resolve. @glitches is as in struct listener.
 */
struct power *stn_measure(struct capture *capture, const struct probes *probes,
			  const struct kyo_switching *sw, struct glitches *glitches,
			  struct stn_measures *m);
void stn_judge(const struct stn_measures *m, struct verdict *v, const struct kyo_switching *sw);

static inline double stn_cp_period_ns(const struct kyo_switching *sw)
{
	return fmax(sw->cp_cycle, 1e9 / sw->cp_max_hz);
}

static inline u32 stn_rows(const struct kyo_desc *desc)
{
	return desc->timing.vactive / kyo_stn_scans(desc->stn);
}

static inline u32 stn_cps(const struct kyo_desc *desc)
{
	return desc->timing.hactive * kyo_stn_dots_per_pixel(desc->stn) /
	       kyo_stn_dots_per_cp(desc->stn);
}

#endif
