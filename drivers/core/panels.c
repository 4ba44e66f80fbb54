// SPDX-License-Identifier: GPL-2.0-only
/* The datasheets' numbers. Sections are those of each part's datasheet. */

#include "panels.h"

#define KYO_3V3	{ 3000000, 3600000 }
#define KYO_5V	{ 4750000, 5250000 }

/* The two TFTs differ only in the latest start of ENAB. */
#define KYO_TFT_COMMON			\
	.clock_max_hz = 28330000,	\
	.line_min_ns = 30000,		\
	.htotal = { 770, 900 },		\
	.hsync = { 2, 200 },		\
	.vtotal = { 515, 560 },		\
	.vsync = { 2, 34 },		\
	.vstart = 34,			\
	.enab_least = 2,		\
	.enab_rest = 10,		\
	.duty_percent = 40,		\
	.data_ns = { 5, 10 },		\
	.hsync_ns = { 10, 10 },		\
	.enab_ns = { 5, 10 }

/*
 * Textbook VGA starts ENAB 144 clocks after Hsync, which is too late. These
 * porches are legal whichever edge of Hsync "The" counts from.
 */
#define KYO_TFT_TIMING(lines, front) {					\
	.clock_hz = 25180000,						\
	.hactive = 640, .hfront_porch = 56, .hsync_len = 48, .hback_porch = 56,	\
	.vactive = (lines), .vfront_porch = (front),			\
	.vsync_len = 2, .vback_porch = 32,				\
}

/* An STN has no porches of its own; these leave room for LOAD and FRM. */
#define KYO_STN_TIMING(width, height, clock_for_75_hz) {		\
	.clock_hz = (clock_for_75_hz),					\
	.hactive = (width), .hfront_porch = 8, .hsync_len = 8, .hback_porch = 8, \
	.vactive = (height), .vfront_porch = 1, .vsync_len = 2, .vback_porch = 1, \
}

const struct kyo_desc kyo_panels[KYO_NUM_MODELS] = {
	[KYO_TCG057VG1AC_G50] = {
		.part = "TCG057VG1AC-G50",
		.width_mm = 115, .height_mm = 86,
		.min_celsius = -10, .max_celsius = 70,
		.timing = KYO_TFT_TIMING(480, 11),
		.supplies = { { .uv = KYO_3V3 } },
		.tft = &(const struct kyo_tft) {
			KYO_TFT_COMMON,
			.enab = { 44, 104 },
		},
		.ud_normal_high = true,
	},
	[KYO_TCG062HV1AE_G00] = {
		.part = "TCG062HV1AE-G00",
		.width_mm = 148, .height_mm = 55,
		.min_celsius = -10, .max_celsius = 70,
		/* 240 lines shown, in a frame of VGA's length (8-1). */
		.timing = KYO_TFT_TIMING(240, 251),
		.supplies = { { .uv = KYO_3V3 } },
		.tft = &(const struct kyo_tft) {
			KYO_TFT_COMMON,
			.enab = { .min = 44 },
			.enab_tail = 664,
		},
	},
	[KYO_KCG057QV1DB_G00] = {
		.part = "KCG057QV1DB-G00",
		.width_mm = 115, .height_mm = 86,
		.min_celsius = 0, .max_celsius = 60,
		.timing = KYO_STN_TIMING(320, 240, 6295200),
		.supplies = { {
			.uv = KYO_3V3,
			.switching = {
				.cp_max_hz = 5880000,
				.cp_cycle = 170, .cp_pulse = 80,
				.data_setup = 60, .data_hold = 60,
				.load_high = 80, .load_low = 400,
				.load_cycle = 500, .load_gap = 100, .gap_to_fall = true,
				.frm_setup = 120, .frm_hold = 30,
			},
		}, {
			.uv = KYO_5V,
			.switching = {
				.cp_max_hz = 7140000,
				.cp_cycle = 140, .cp_pulse = 60,
				.data_setup = 30, .data_hold = 30,
				.load_high = 60, .load_low = 400,
				.load_cycle = 500, .load_gap = 100, .gap_to_fall = true,
				.frm_setup = 120, .frm_hold = 30,
			},
		} },
		.stn = &(const struct kyo_stn) {
			.bus = KYO_BUS_SINGLE,
			.cp_min_hz = 2020000,
			.frame_hz = { 70, 150 },
			.contrast = KYO_BY_VCONT,
			.contrast_uv = { 1200000, 2400000 },
			.contrast_typ_uv = 1800000,
			.constant_load = true,
		},
	},
	[KYO_KCB060VG1CB_A02] = {
		.part = "KCB060VG1CB-A02",
		.width_mm = 121, .height_mm = 91,
		.min_celsius = 0, .max_celsius = 50,
		.timing = KYO_STN_TIMING(640, 480, 24103200),
		.supplies = { {
			.uv = KYO_3V3,
			.switching = {
				.cp_max_hz = 12000000,
				.cp_cycle = 77, .cp_pulse = 30,
				.data_setup = 10, .data_hold = 20,
				.load_high = 100, .load_low = 990,
				.load_cycle = 1000, .load_gap = 38,
				.frm_setup = 100, .frm_hold = 100,
			},
		} },
		.stn = &(const struct kyo_stn) {
			.bus = KYO_BUS_PAIR,
			.cp_min_hz = 4030000,
			.frame_hz = { 70, 80 },
			.contrast = KYO_BY_VCONT,
			.contrast_uv = { 800000, 2800000 },
			.contrast_typ_uv = 1950000,
		},
	},
	[KYO_KHB104SV1AA_G81] = {
		.part = "KHB104SV1AA-G81",
		.width_mm = 211, .height_mm = 158,
		.min_celsius = 0, .max_celsius = 50,
		.timing = KYO_STN_TIMING(800, 600, 37327200),
		.supplies = { {
			.uv = KYO_5V,
			.switching = {
				.cp_max_hz = 18000000,
				.cp_cycle = 56, .cp_pulse = 15,
				.data_setup = 10, .data_hold = 10,
				.load_high = 100, .load_low = 100,
				.load_cycle = 10000, .load_gap = 20,
				.frm_setup = 100, .frm_hold = 100,
			},
		} },
		.stn = &(const struct kyo_stn) {
			.bus = KYO_BUS_DUAL,
			/* Assumption: section 5 gives only the advised range. */
			.frame_hz = { 70, 80 },
			.contrast = KYO_BY_VCONT,
			.contrast_uv = { 800000, 2800000 },
			.contrast_typ_uv = 1950000,
			.rest_ms = 500,		/* section 12 */
			.idle_lines = 1,	/* section 9-1 */
		},
	},
};

/* The limits that hold at a VDD of @uv, or NULL if that VDD is not legal. */
const struct kyo_supply *kyo_supply_at(const struct kyo_desc *desc, u32 uv)
{
	unsigned int i;

	for (i = 0; i < KYO_MAX_SUPPLIES; i++) {
		const struct kyo_range *range = &desc->supplies[i].uv;

		if (range->max && uv >= range->min && uv <= range->max)
			return &desc->supplies[i];
	}

	return NULL;
}
