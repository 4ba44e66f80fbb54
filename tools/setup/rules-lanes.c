// SPDX-License-Identifier: GPL-2.0-only
/*
 * Checks that each signal reaches a pad, on the SoCs whose RGB ports this file knows. An STN
 * whose CP or LOAD is missing gets DC on its liquid crystal, and no driver can notice that.
 *
 * The pads and their functions are those of the kernel's own pin groups for each port.
 */

#include "rules.h"

/* A TFT's CK, ENAB, Vsync and Hsync are numbered after the lanes here. */
enum { LINE_CK = KYO_LANES, LINE_ENAB, LINE_VSYNC, LINE_HSYNC };

/* The lanes of a TFT's six bits of each colour. */
#define TFT_LANES	0xfcfcfc

/* The pad of one of a port's lines, and the function that gives the pad to the port. */
struct route {
	const char *pad, *function;
};

typedef struct route route_fn(u32 line, const struct kyo_bus_format *bus);

/* Returns the number of the data pin that carries @lane, on a port that packs a narrow format. */
static u32 data_pin(u32 lane, const struct kyo_bus_format *bus)
{
	u32 below;

	if (begins(bus->name, "bgr"))
		lane = 16 - lane / 8 * 8 + lane % 8;

	below = bus->lanes & (BIT(lane) - 1);
	if (ends(bus->name, "-cpadhi"))
		return lane / 8 * 8 + __builtin_popcount(below >> lane / 8 * 8);

	return __builtin_popcount(below);
}

static struct route pi_route(u32 line, const struct kyo_bus_format *bus)
{
	u32 gpio = line < LINE_CK ? 4 + data_pin(line, bus) : line - LINE_CK;

	return (struct route) { text("GPIO %u", gpio), "alt2" };
}

static struct route pi5_route(u32 line, const struct kyo_bus_format *bus)
{
	return (struct route) { pi_route(line, bus).pad, "dpi" };
}

/* An AM335x has RGB565 on LCD_DATA0 to 15, and each colour's lower bits on LCD_DATA16 to 23. */
static struct route am335x_route(u32 line, const struct kyo_bus_format *bus)
{
	static const u8 offsets[] = {
		0x28, 0x34, 0x3c, 0xa0, 0xa4, 0xa8, 0xac, 0xb0,
		0x24, 0x30, 0xb4, 0xb8, 0xbc, 0xc0, 0xc4, 0xc8,
		0x20, 0x2c, 0x38, 0xcc, 0xd0, 0xd4, 0xd8, 0xdc,
		0xe8, 0xec, 0xe0, 0xe4,
	};

	return (struct route) { text("pad %#x", offsets[line]), offsets[line] < 0xa0 ? "1" : "0" };
}

static struct route imx6ul_route(u32 line, const struct kyo_bus_format *bus)
{
	static const u16 syncs[] = { 0x104, 0x108, 0x110, 0x10c };
	u32 offset = line < LINE_CK ? 0x118 + 4 * data_pin(line, bus) : syncs[line - LINE_CK];

	return (struct route) { text("pad %#x", offset), "0" };
}

/* An STM32 has several pads for each line, so only a board's own choice can be known. */
static struct route stm32mp135f_dk_route(u32 line, const struct kyo_bus_format *bus)
{
	static const struct route routes[] = {
		[2] = { "PD10", "15" }, { "PF2", "15" }, { "PH14", "12" }, { "PE0", "15" },
			{ "PB6", "8" }, { "PF1", "14" },
		[10] = { "PH13", "15" }, { "PF3", "15" }, { "PD5", "15" }, { "PG0", "15" },
			{ "PC7", "15" }, { "PA15", "12" },
		[18] = { "PG7", "15" }, { "PB12", "14" }, { "PD14", "15" }, { "PE7", "15" },
			{ "PE13", "15" }, { "PE9", "15" },
		[LINE_CK] = { "PD9", "14" }, { "PH9", "12" }, { "PG4", "12" }, { "PC6", "15" },
	};

	return routes[line];
}

static route_fn *route_of(const struct node *root)
{
	static const struct {
		const char *compatible;
		route_fn *route;
	} ports[] = {
		{ "brcm,bcm2712", pi5_route },
		{ "brcm,bcm2711", pi_route },
		{ "brcm,bcm2837", pi_route },
		{ "brcm,bcm2836", pi_route },
		{ "brcm,bcm2835", pi_route },
		{ "ti,am33xx", am335x_route },
		{ "ti,am335x-bone", am335x_route },
		{ "fsl,imx6ul", imx6ul_route },
		{ "fsl,imx6ull", imx6ul_route },
		{ "st,stm32mp135f-dk", stm32mp135f_dk_route },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ports); i++)
		if (node_is(root, ports[i].compatible))
			return ports[i].route;

	return NULL;
}

/* Fills in the name of the panel's signal on each of the port's lines that it uses. */
static void name_stn_lines(const struct kyo_stn_settings *s, const char **signals)
{
	const struct kyo_stn *stn = s->glass.desc->stn;
	char name[KYO_LINE_NAME_LEN];
	u32 i;

	signals[s->wiring.cp] = "CP";
	signals[s->wiring.load] = "LOAD";
	signals[s->wiring.frm] = "FRM";
	if (s->glass.needs_m)
		signals[s->wiring.m] = "M";
	for (i = 0; i < kyo_stn_data_lines(stn); i++) {
		kyo_stn_line_name(stn, i, name);
		signals[s->wiring.data[i]] = text("%s", name);
	}
}

static void name_tft_lines(const struct kyo_panel_settings *s, const char **signals)
{
	u32 lane;

	for (lane = 0; lane < KYO_LANES; lane++)
		if (s->bus->lanes & TFT_LANES & BIT(lane))
			signals[lane] = "colour";

	/* A generic panel may do without ENAB, or without the syncs. */
	signals[LINE_CK] = "CK";
	if (s->desc->generic)
		return;

	signals[LINE_ENAB] = "ENAB";
	signals[LINE_VSYNC] = "Vsync";
	signals[LINE_HSYNC] = "Hsync";
}

static bool is_muxed(const struct display *d, struct route route)
{
	const struct pad *pad;

	for_each_pad(pad, d->pads)
		if (!strcmp(pad->name, route.pad) && !strcmp(pad->function, route.function))
			return true;

	return false;
}

static bool has_active_state(const struct display *d)
{
	const struct pad *pad;

	for_each_pad(pad, d->pads)
		if (pad->user == d->panel && pad->active)
			return true;

	return false;
}

static void check_lines(const struct display *d, route_fn *route_for, const char **signals)
{
	const struct kyo_bus_format *bus = d->stn ? d->stn_settings->bus : d->settings->bus;
	struct words missing = { };
	int line, muxed = 0;

	for (line = 0; line <= LINE_HSYNC; line++) {
		const char *signal = signals[line];
		struct route route;

		if (!signal)
			continue;

		if (line < LINE_CK)
			signal = text("%s on lane %d", signal, line);
		route = route_for(line, bus);
		if (route.pad && is_muxed(d, route))
			muxed++;
		else
			words_add(&missing, text("%s (%s)", signal,
						 route.pad ?: "no pad on this board"));
	}

	if (!muxed && !has_active_state(d))
		found_warning(d->panel, "no pin state gives the signals' pads to the display controller, so the boot loader must do that");
	else if (missing.count)
		found_fault(d->stn ?: d->panel, "no pin state gives the display controller the pad of %s: change the pin states, or the lanes and kyo,bus-format",
			    words_join(&missing, ", "));
}

void rules_lanes(const struct display *d)
{
	route_fn *route_for = route_of(d->panel->tree->nodes);
	const char *signals[LINE_HSYNC + 1] = { };

	if (d->settings->desc->stn && !d->stn) {
		if (route_for)
			found_fault(d->panel, "this SoC's driver makes no STN signals: put a kyo,stn-dpi node between its port and the panel");
		else
			found_warning(d->panel, "there is no kyo,stn-dpi node, so the display controller itself must make the STN signals");
		return;
	}
	if (!route_for)
		return;

	if (d->stn)
		name_stn_lines(d->stn_settings, signals);
	else
		name_tft_lines(d->settings, signals);
	check_lines(d, route_for, signals);
}
