// SPDX-License-Identifier: GPL-2.0-only
/* Recognises the names that datasheets commonly give a panel's lines. */

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "probes.h"

/* Every name has a blank on both sides, so that strstr() finds only whole names. */
static const char * const usual_names[DATA] = {
	[CP] = " CP CL2 CP2 XSCL SCP XCK SHFCLK CK CLK DCLK PCLK DOTCLK CLOCK ",
	[LOAD] = " LOAD CL1 CP1 LP LATCH HSYNC HS ",
	[FRM] = " FRM FLM YD FRAME FP S VSYNC VS ",
	[M] = " M DF FR AC MOD WF ",
	[ENAB] = " ENAB DE DEN ",
	[STEPS + KYO_VDD] = " VDD VCC ",
	[STEPS + KYO_RESET] = " RESET RST NRESET RESETN ",
	[STEPS + KYO_VLCD] = " VLCD VEE VBIAS ",
	[STEPS + KYO_VCONT] = " VCONT VCON VCTRL V0 VO VADJ ",
	[STEPS + KYO_DISP] = " DISP DISPOFF NDISPOFF DOFF DISPON ",
	[STEPS + KYO_BACKLIGHT] = " BACKLIGHT BL BLEN INVERTER ",
};

/* For each prefix of our data lines' names, the other prefixes that mean the same. */
static const char * const data_stems[][2] = {
	{ "D", " D DB DATA XD " }, { "HD", " HD UD DU " }, { "LD", " LD DL " },
	{ "OD", " OD " }, { "ED", " ED " }, { "R", " R " }, { "G", " G " }, { "B", " B " },
};

const char *line_name(const struct kyo_desc *desc, enum line line)
{
	static const char * const stn[STEPS] = { "CP", "LOAD", "FRM", "M" };
	static const char * const tft[STEPS] = { "CK", "Hsync", "Vsync", NULL, "ENAB" };
	static char names[MOST_DATA][KYO_LINE_NAME_LEN];
	u32 index = line - DATA;

	if (line < STEPS)
		return desc && desc->tft ? tft[line] : stn[line];
	if (!desc)
		return NULL;
	if (line < DATA)
		return usual_names[line] && kyo_step_exists(desc, line - STEPS) ?
		       kyo_step_name(line - STEPS) : NULL;

	if (desc->tft)
		snprintf(names[index], KYO_LINE_NAME_LEN, "%c%u", "RGB"[index / KYO_TFT_BITS],
			 index % KYO_TFT_BITS);
	else if (index < kyo_stn_data_lines(desc->stn))
		kyo_stn_line_name(desc->stn, index, names[index]);
	else
		return NULL;

	return names[index];
}

const char *channel_name(const struct capture *capture, u32 bit)
{
	return bit ? capture->names[__builtin_ctz(bit)] : NULL;
}

/* Whether @name is a name for @line, ignoring case, punctuation and a leading "LCD". */
static bool names_line(const struct kyo_desc *desc, enum line line, const char *name, size_t length)
{
	const char *own = line_name(desc, line), *number;
	char word[NAME_BYTES + 3] = " ", *at = word + 1;
	unsigned int i;

	for (i = 0; i < MIN(length, NAME_BYTES); i++)
		if (isalnum((unsigned char)name[i]))
			*at++ = toupper((unsigned char)name[i]);
	*at = ' ';
	if (!strncmp(word, " LCD", 4))
		memmove(word + 1, word + 4, strlen(word + 4) + 1);
	if (!own || line < DATA)
		return own && strstr(usual_names[line], word);

	/* No data line's number has two digits. */
	number = own + strlen(own) - 1;
	at = word + strlen(word) - 2;
	if (at <= word || *at != *number)
		return false;
	memcpy(at, " ", 2);
	for (i = 0; i < ARRAY_SIZE(data_stems); i++)
		if (!strncmp(own, data_stems[i][0], number - own) &&
		    !data_stems[i][0][number - own])
			return strstr(data_stems[i][1], word);

	return false;
}

u32 probes_mask(const struct probes *probes, enum line first, enum line end)
{
	u32 mask = 0;

	while (first < end)
		mask |= probes->bit[first++];

	return mask;
}

/* Finds a channel by its name, or else by its number, counted from 0. */
static u32 channel_find(const struct capture *capture, const char *name)
{
	char list[MOST_CHANNELS * (NAME_BYTES + 2)] = "", *end;
	unsigned long i;

	for (i = 0; i < MOST_CHANNELS; i++) {
		if (!capture->names[i][0])
			continue;
		if (!strcasecmp(capture->names[i], name))
			return BIT(i);
		sprintf(list + strlen(list), "%s%s", *list ? ", " : "", capture->names[i]);
	}

	i = strtoul(name, &end, 10);
	if (!*name || *end || i >= MOST_CHANNELS || !capture->names[i][0])
		capture_die(capture, "it has no channel '%.40s'; its channels are: %s", name, list);

	return BIT(i);
}

void probes_assign(struct probes *probes, const struct capture *capture, const char *pair)
{
	size_t length = strcspn(pair, "=");
	enum line line = 0;
	u32 bit;

	while (line < NUM_LINES && !names_line(probes->desc, line, pair, length))
		line++;
	if (line == NUM_LINES || !pair[length])
		die(STATUS_USAGE, "--line is '%s'; give one of this panel's lines and its channel, as in CP=D5",
		    pair);

	bit = channel_find(capture, pair + length + 1);
	if (probes->bit[line] || bit & probes_mask(probes, 0, NUM_LINES))
		die(STATUS_USAGE, "--line %s names a line or a channel for the second time", pair);
	probes->bit[line] = bit;
}

void probes_match_names(struct probes *probes, const struct capture *capture)
{
	u32 taken = probes_mask(probes, 0, NUM_LINES), channel;
	enum line line;

	for (line = 0; line < NUM_LINES; line++) {
		if (probes->bit[line])
			continue;

		for (channel = 0; channel < MOST_CHANNELS; channel++) {
			const char *name = capture->names[channel];

			if (taken & BIT(channel) ||
			    !names_line(probes->desc, line, name, strlen(name)))
				continue;
			if (probes->bit[line])
				capture_die(capture, "both '%s' and '%s' could be %s; choose with --line",
					    channel_name(capture, probes->bit[line]), name,
					    line_name(probes->desc, line));
			probes->bit[line] = BIT(channel);
		}
	}
}
