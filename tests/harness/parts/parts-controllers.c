// SPDX-License-Identifier: GPL-2.0-only
/* What each controller's hardware does by itself. The offsets are those of ../rigs/. */

#include "raster.h"

static u32 field(void __iomem *reg, unsigned int shift, unsigned int bits)
{
	return readl(reg) >> shift & GENMASK(bits - 1, 0);
}

static void change(void __iomem *reg, u32 clear, u32 set)
{
	writel((readl(reg) & ~clear) | set, reg);
}

static bool tilcdc_running(void __iomem *r)
{
	writel(0x4f201000, r);

	return field(r + 0x28, 0, 1);
}

static u64 tilcdc_cycles(void __iomem *r)
{
	u32 width = 16 * (field(r + 0x2c, 4, 6) + 64 * field(r + 0x2c, 3, 1) + 1);
	u32 blank = field(r + 0x2c, 10, 6) + field(r + 0x2c, 16, 8) + field(r + 0x2c, 24, 8) + 3;
	u32 lines = field(r + 0x30, 0, 10) + 1024 * field(r + 0x34, 26, 1) +
		    field(r + 0x30, 10, 6) + field(r + 0x30, 16, 8) + field(r + 0x30, 24, 8) + 2;

	return (u64)(width + blank) * lines * field(r + 0x04, 8, 8);
}

static bool tilcdc_frame(void __iomem *r)
{
	writel(raster_sync_losses ? 0x145 : 0x141, r + 0x5c);
	if (raster_sync_losses)
		raster_sync_losses--;

	return true;
}

static u32 tilcdc_base(void __iomem *r)
{
	return readl(r + 0x44);
}

static bool mxsfb_running(void __iomem *r)
{
	return field(r + 0xb0, 18, 1);
}

static u64 mxsfb_cycles(void __iomem *r)
{
	return field(r + 0x90, 0, 18) * readl(r + 0x80);
}

static bool mxsfb_frame(void __iomem *r)
{
	change(r + 0x10, 0, BIT(9));

	return true;
}

static u32 mxsfb_base(void __iomem *r)
{
	return readl(r + 0x50);
}

static bool ltdc_running(void __iomem *r)
{
	writel(0x10300, r);
	writel(2, r + 0x04);

	return field(r + 0x18, 0, 1);
}

static u64 ltdc_cycles(void __iomem *r)
{
	return (field(r + 0x14, 16, 12) + 1) * (field(r + 0x14, 0, 12) + 1);
}

/* The interrupt comes at a line, if the frame has that one. */
static bool ltdc_frame(void __iomem *r)
{
	writel(1, r + 0x38);

	return field(r + 0x34, 0, 1) && readl(r + 0x40) <= field(r + 0x14, 0, 12);
}

static u32 ltdc_base(void __iomem *r)
{
	return readl(r + 0xac);
}

static void ltdc_position(void __iomem *r, u32 part)
{
	writel((field(r + 0x14, 0, 12) + 1) * part / 1024, r + 0x44);
}

#define VALVE	0x10000
#define DPI	0x11000
/* The valve of another output, and the registers of its HDMI encoder if it has one. */
#define OTHER_VALVE(n)	(0x12000 + 0x100 * (n))
#define HDMI_CORE(n)	(0x20000 + 0x10000 * (n))

static bool vc4_running(void __iomem *r)
{
	unsigned int channel;

	writel(0x647069, r + DPI + 0x04);
	for (channel = 0; channel < 3; channel++)
		change(r + 0x48 + 0x10 * channel, 0, BIT(28));

	return field(r + VALVE + 0x04, 0, 1);
}

static u32 vc4_total(void __iomem *r)
{
	return field(r, 0, 16) + field(r, 16, 16) + field(r + 4, 0, 16) + field(r + 4, 16, 16);
}

static u64 vc4_cycles(void __iomem *r)
{
	return vc4_total(r + VALVE + 0x0c) * vc4_total(r + VALVE + 0x14);
}

static bool vc4_frame(void __iomem *r)
{
	writel(readl(r + 0x20), r + 0x30);
	writel(BIT(7), r + VALVE + 0x28);

	return field(r + VALVE + 0x24, 7, 1);
}

/* It may have any of the scaler's channels. */
static bool vc4_beside(void __iomem *r, unsigned int index)
{
	bool on = field(r + OTHER_VALVE(index) + 0x04, 0, 1);
	unsigned int channel;

	for (channel = 0; channel < 3; channel++)
		if (on && (channel || !vc4_running(r)))
			writel(readl(r + 0x20 + 4 * channel), r + 0x30 + 4 * channel);
	writel(BIT(7), r + OTHER_VALVE(index) + 0x28);
	/* The encoder's FIFO is centred. */
	change(r + HDMI_CORE(index) + (index ? 0x74 : 0x5c), 0, BIT(14));

	return on;
}

/* The scaler counts the active lines, and has room for four of them. */
static void vc4_position(void __iomem *r, u32 part)
{
	u32 line = vc4_total(r + VALVE + 0x14) * part / 1024;

	writel(4 * field(r + VALVE + 0x10, 0, 16) << 16, r + 0x4c);
	writel(BIT(28) | (line < field(r + VALVE + 0x18, 0, 16) ? line : 0), r + 0x48);
}

static u32 vc4_base(void __iomem *r)
{
	return readl(r + 0x2000 + 4 * (readl(r + 0x20) + 4));
}

static bool rp1_running(void __iomem *r)
{
	writel(0, r + 0x3c);

	return field(r, 1, 1);
}

/* The back porch includes the sync. */
static u32 rp1_total(void __iomem *r, unsigned int shift)
{
	return field(r + 0x18, shift, 12) + field(r + 0x20, shift, 12) +
	       field(r + 0x24, shift, 12) + 3;
}

static u64 rp1_cycles(void __iomem *r)
{
	return rp1_total(r, 16) * rp1_total(r, 0);
}

static bool rp1_frame(void __iomem *r)
{
	writel(9, r + 0x08);

	return true;
}

static u32 rp1_base(void __iomem *r)
{
	return readl(r + 0x10);
}

#define BACKEND	0x10000

static bool sun4i_running(void __iomem *r)
{
	change(r + BACKEND + 0x870, BIT(0), 0);

	return field(r + 0x40, 31, 1);
}

static u64 sun4i_cycles(void __iomem *r)
{
	return (u64)(field(r + 0x4c, 16, 13) + 1) * field(r + 0x50, 17, 12) * field(r + 0x44, 0, 7);
}

static bool sun4i_frame(void __iomem *r)
{
	change(r + 0x04, 0, BIT(15));

	return field(r + 0x04, 31, 1);
}

static u32 sun4i_base(void __iomem *r)
{
	return readl(r + BACKEND + 0x850) >> 3 | readl(r + BACKEND + 0x860) << 29;
}

static bool atmel_running(void __iomem *r)
{
	change(r + 0x28, readl(r + 0x24), readl(r + 0x20));
	writel(0, r + 0x20);
	writel(0, r + 0x24);

	return field(r + 0x28, 0, 3) == 7;
}

static u64 atmel_cycles(void __iomem *r)
{
	u32 width = field(r + 0x10, 0, 11) + field(r + 0x04, 0, 10) + field(r + 0x0c, 0, 10) +
		    field(r + 0x0c, 16, 10) + 4;
	u32 lines = field(r + 0x10, 16, 11) + field(r + 0x04, 16, 10) + field(r + 0x08, 0, 10) +
		    field(r + 0x08, 16, 10) + 3;

	return (u64)width * lines * (field(r, 16, 8) + 2) >> field(r, 2, 1);
}

static bool atmel_frame(void __iomem *r)
{
	writel(1, r + 0x34);
	writel(1, r + 0x38);

	return true;
}

static u32 atmel_base(void __iomem *r)
{
	return readl(r + 0x60);
}

#define VIDL1	0x2000
#define VP2	0xb000

static bool tidss_running(void __iomem *r)
{
	writel(1, r + 0x20);

	return field(r + VP2 + 0x04, 0, 1);
}

static u32 tidss_blank(void __iomem *r)
{
	return field(r, 0, 8) + field(r, 8, 12) + field(r, 20, 12);
}

static u64 tidss_cycles(void __iomem *r)
{
	return (field(r + VP2 + 0x50, 0, 12) + tidss_blank(r + VP2 + 0x54) + 4) *
	       (field(r + VP2 + 0x50, 16, 12) + tidss_blank(r + VP2 + 0x58) + 2);
}

static bool tidss_frame(void __iomem *r)
{
	change(r + VP2 + 0x04, BIT(5), 0);
	writel(0, r + 0x7c);
	writel(tidss_running(r) ? BIT(1) : BIT(0), r + 0x80);

	return true;
}

static u32 tidss_base(void __iomem *r)
{
	return readl(r + VIDL1 + 0x28);
}

#define IPU	0x200000
#define DI0	0x240000
/* The second word of the parameters of channel 23, the background. */
#define CHANNEL	(0x300000 + 23 * 64 + 32)

static bool imx_running(void __iomem *r)
{
	/* The memories are reset, and buffer 0 is the current one: flips go to the other. */
	writel(0, r + IPU + 0xdc);
	writel(0, r + IPU + 0x23c);

	return field(r + IPU, 6, 1);
}

static u64 imx_cycles(void __iomem *r)
{
	return (u64)(field(r + DI0 + 0x0c, 19, 12) + 1) * (field(r + DI0 + 0x14, 19, 12) + 1) *
	       field(r + DI0 + 0x04, 0, 12) / 16;
}

static bool imx_frame(void __iomem *r)
{
	writel(BIT(23), r + IPU + 0x200);

	return field(r + IPU + 0x3c, 23, 1);
}

static u32 imx_base(void __iomem *r)
{
	return (field(r + CHANNEL, 29, 3) | field(r + CHANNEL + 4, 0, 26) << 3) << 3;
}

const struct raster_model raster_models[] = {
	{ "tilcdc", tilcdc_running, tilcdc_cycles, tilcdc_frame, tilcdc_base },
	{ "mxsfb", mxsfb_running, mxsfb_cycles, mxsfb_frame, mxsfb_base },
	{ "ltdc", ltdc_running, ltdc_cycles, ltdc_frame, ltdc_base, .position = ltdc_position },
	{ "vc4", vc4_running, vc4_cycles, vc4_frame, vc4_base, .beside = vc4_beside,
	  .position = vc4_position },
	{ "rp1", rp1_running, rp1_cycles, rp1_frame, rp1_base },
	{ "sun4i", sun4i_running, sun4i_cycles, sun4i_frame, sun4i_base },
	{ "atmel", atmel_running, atmel_cycles, atmel_frame, atmel_base, 900, 10 },
	{ "tidss", tidss_running, tidss_cycles, tidss_frame, tidss_base },
	{ "imx", imx_running, imx_cycles, imx_frame, imx_base },
	{ }
};
