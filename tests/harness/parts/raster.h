/* SPDX-License-Identifier: GPL-2.0-only */
/* A SoC's display controller whose registers are RAM. */

#ifndef KYO_PARTS_RASTER_H
#define KYO_PARTS_RASTER_H

#include <linux/io.h>

#include "parts.h"

/* What the hardware would do by itself. */
struct raster_model {
	const char *name;
	/* Keeps the identity and status registers right, and says whether it scans. */
	bool (*running)(void __iomem *regs);
	/* The frame's length in cycles of the input clock. */
	u64 (*cycles)(void __iomem *regs);
	/* At the end of a frame; true to raise the interrupt. */
	bool (*frame)(void __iomem *regs);
	u32 (*base)(void __iomem *regs);
	/* How often to look at it while it runs; 0 for once a frame. */
	u32 poll_us;
	/* For a driver that wants one more interrupt once it has finished stopping. */
	u32 last_irq_ms;
	/* Keeps the status of the SoC's other output @index right; false if that is off. */
	bool (*beside)(void __iomem *regs, unsigned int index);
	/* Shows that the raster is so many 1024ths through its frame. */
	void (*position)(void __iomem *regs, u32 part);
};

/* So many frames are yet to end with tilcdc's lost sync. */
extern u32 raster_sync_losses;

extern const struct raster_model raster_models[];

/* It tells the host its rate, and that of a fractional divider's input, at @mailbox. */
int parts_add_clocks(struct device *dev, void __iomem *mailbox);

/* At the start of a frame: tells the host what has changed in how it is sent. */
void parts_probe_frame(void __iomem *regs, u32 base);

#endif
