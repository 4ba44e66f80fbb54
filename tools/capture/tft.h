/* SPDX-License-Identifier: GPL-2.0-only */
/* Measures a TFT's bus (tft.c), and judges it (tft-rules.c). */

#ifndef TFT_H
#define TFT_H

#include "watch.h"

/* The lines that have a set-up and a hold time. */
enum tft_latch { HSYNC_LATCH, ENAB_LATCH, DATA_LATCH, NUM_LATCHES };

/* The lengths along one axis, in clocks or in lines. @start is the sync and the back porch. */
struct tft_axis {
	struct measure total, sync, back, start, active, front;
};

struct tft_measures {
	struct tft_axis h, v;
	/* CK counts as high before the edge that samples the syncs. */
	struct measure period, high, low;
	struct measure mean_period;		/* of CK, over a line */
	struct measure line, hsync_time;
	struct measure vsync_phase;		/* clocks from Hsync's start to Vsync's */
	struct measure stuck_lines;		/* lines in a row with ENAB active throughout */
	struct measure setup[NUM_LATCHES], hold[NUM_LATCHES];
	bool vsync_at_edge;	/* Vsync has begun in the same sample as an edge of CK */
	u32 moved;		/* the channels that have changed */
	/* The second is used only if the data and the syncs are sampled on different edges. */
	struct studied studied[2];
};

/* On which edge of CK the panel samples. */
struct tft_edges {
	bool data_on_rising, sync_on_rising;
};

static inline unsigned int tft_study_of(const struct tft_edges *edges, enum tft_latch latch)
{
	return latch == DATA_LATCH && edges->data_on_rising != edges->sync_on_rising;
}

static inline u32 tft_latch_channels(const struct probes *probes, enum tft_latch latch)
{
	if (latch == DATA_LATCH)
		return probes_mask(probes, DATA, NUM_LINES);

	return probes->bit[latch == HSYNC_LATCH ? LOAD : ENAB];
}

static inline struct kyo_window tft_latch_limits(const struct kyo_tft *tft, enum tft_latch latch)
{
	if (latch == DATA_LATCH)
		return tft->data_ns;

	return latch == HSYNC_LATCH ? tft->hsync_ns : tft->enab_ns;
}

/*
 * Measures the capture into @m. Returns the power record from watch(), for the caller to free.
 * @glitches is as in struct listener.
 */
struct power *tft_measure(struct capture *capture, const struct probes *probes,
			  const struct tft_edges *edges, struct glitches *glitches,
			  struct tft_measures *m);
void tft_judge(const struct tft_measures *m, struct verdict *v, const struct tft_edges *edges);

#endif
