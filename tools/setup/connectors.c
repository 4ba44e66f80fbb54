// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pins are from section 7-1 of the TFTs' datasheets, and from section 8-1 of the STNs'. The
 * currents are from section 5.
 */

#include "connectors.h"

#define TFT_SIGNALS	"GND CK Hsync Vsync GND R0 R1 R2 R3 R4 R5 GND G0 G1 G2 G3 G4 G5 GND " \
			"B0 B1 B2 B3 B4 B5 GND ENAB VDD VDD R/L U/D V/Q GND"
#define KCB060_SIGNALS	"ED4 OD7 VSS OD6 VSS ED1 OD1 OD2 ED0 VSS ED3 OD0 OD4 OD3 OD5 " \
			"ED2 DISP ED5 VSS ED6 LOAD ED7 FRM VSS VSS VSS CP VDD VCONT VDD"

static const struct connector connectors[KYO_NUM_MODELS] = {
	[KYO_TCG057VG1AC_G50] = { { TFT_SIGNALS }, "GND", 270 },
	[KYO_TCG062HV1AE_G00] = { { TFT_SIGNALS }, "GND", 300 },
	[KYO_KCG057QV1DB_G00] = {
		{ "FRM LOAD CP DISP VDD VSS VCONT D7 D6 D5 D4 D3 D2 D1 D0 VDD VDD VSS VSS VSS" },
		"VSS", 61
	},
	[KYO_KCB060VG1CB_A02] = { { KCB060_SIGNALS }, "VSS", 138 },
	[KYO_KHB104SV1AA_G81] = {
		{ "FRM NC DISP LOAD VSS CP VSS HD0 HD1 HD2 HD3 HD4 HD5 HD6 HD7",
		  "LD0 LD1 LD2 LD3 LD4 LD5 LD6 LD7 VDD VSS NC NC NC VCONT" },
		"VSS", 165
	},
};

const struct connector *connector_of(const struct kyo_desc *desc)
{
	return desc->generic ? NULL : &connectors[desc - kyo_panels];
}

const char *connector_pins(const struct connector *connector, const char *signal)
{
	struct words pins = { };
	unsigned int i, number;

	for (i = 0; i < ARRAY_SIZE(connector->signals) && connector->signals[i]; i++) {
		const char *prefix = connector->signals[1] ? text("CN%u-", i + 1) : "";
		char *rest = text("%s", connector->signals[i]), *name;

		for (number = 1; (name = strsep(&rest, " ")); number++)
			if (!strcmp(name, signal))
				words_add(&pins, text("%s%u", prefix, number));
	}

	return pins.count ? words_join(&pins, ", ") : "";
}
