// SPDX-License-Identifier: GPL-2.0-only
/* Recognises the names that datasheets commonly give a panel's lines. */

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "probes.h"

#define WORD_BYTES	(NAME_BYTES + 3)
/* The characters that a shell leaves alone. */
#define SHELL_SAFE	"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.-+/:@"

static const char *expected[NUM_LINES];
static unsigned int num_expected;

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

/*
 * Writes @name in capitals and between two blanks, without punctuation and a leading "LCD". Letters
 * outside ASCII stay, so that they still tell two names apart.
 */
static void make_word(const char *name, size_t length, char word[WORD_BYTES])
{
	char *at = word;
	unsigned int i;

	*at++ = ' ';
	for (i = 0; i < MIN(length, NAME_BYTES); i++)
		if (isalnum((unsigned char)name[i]) || name[i] & 0x80)
			*at++ = toupper((unsigned char)name[i]);
	memcpy(at, " ", 2);
	if (!strncmp(word, " LCD", 4))
		memmove(word + 1, word + 4, strlen(word + 4) + 1);
}

/* Takes a data line's number, which never has two digits, off @word. Returns it, or else 0. */
static char cut_digit(char *word)
{
	char *at = word + strlen(word) - 2, digit = *at;

	if (at <= word || !isdigit((unsigned char)digit))
		return 0;
	memcpy(at, " ", 2);

	return digit;
}

bool probes_knows(const char *name)
{
	char word[WORD_BYTES];
	unsigned int i;

	make_word(name, strlen(name), word);
	for (i = 0; i < DATA; i++)
		if (usual_names[i] && strstr(usual_names[i], word))
			return true;
	if (!cut_digit(word))
		return false;
	for (i = 0; i < ARRAY_SIZE(data_stems); i++)
		if (strstr(data_stems[i][1], word))
			return true;

	return false;
}

void probes_expect(const char *pair)
{
	if (strchr(pair, '=') && num_expected < ARRAY_SIZE(expected))
		expected[num_expected++] = strchr(pair, '=') + 1;
}

bool probes_expects(const char *name)
{
	unsigned int i;

	for (i = 0; i < num_expected; i++)
		if (!strcasecmp(expected[i], name))
			return true;

	return false;
}

static bool names_line(const struct kyo_desc *desc, enum line line, const char *name, size_t length)
{
	const char *own = line_name(desc, line), *number;
	char word[WORD_BYTES];
	unsigned int i;

	make_word(name, length, word);
	/* An unknown panel may turn out to be a TFT. */
	if (!desc && line == ENAB)
		return strstr(usual_names[line], word);
	if (!own || line < DATA)
		return own && strstr(usual_names[line], word);

	number = own + strlen(own) - 1;
	if (cut_digit(word) != *number)
		return false;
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

/* Returns the channels that have @name. Case counts only if some channel has it exactly. */
static u32 channels_named(const struct capture *capture, const char *name)
{
	u32 exact = 0, alike = 0, i;

	for (i = 0; i < MOST_CHANNELS && *name; i++) {
		exact |= (u32)!strcmp(capture->names[i], name) << i;
		alike |= (u32)!strcasecmp(capture->names[i], name) << i;
	}

	return exact ?: alike;
}

/* Finds a channel by its name, or else by its number, counted from 0. */
static u32 channel_find(const struct capture *capture, const char *name)
{
	char list[MOST_CHANNELS * (NAME_BYTES + 2)] = "", *end;
	u32 named = channels_named(capture, name);
	unsigned long i;

	if (named & (named - 1))
		capture_die(capture, "channels %d and %d are both called '%s'; give one's number",
			    __builtin_ctz(named), __builtin_ctz(named & (named - 1)), name);
	if (named)
		return named;

	for (i = 0; i < MOST_CHANNELS; i++)
		if (capture->names[i][0])
			sprintf(list + strlen(list), "%s%s", *list ? ", " : "", capture->names[i]);

	i = strtoul(name, &end, 10);
	if (!*name || *end || i >= MOST_CHANNELS || !capture->names[i][0])
		capture_die(capture, "it has no channel '%s'; its channels are: %s", name, list);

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

/* --line splits its value at commas, so a name that has one is given as the channel's number. */
void probes_die_unnamed(const struct probes *probes, const struct capture *capture,
			enum line line, const char *cause)
{
	u32 taken = probes_mask(probes, 0, NUM_LINES), channel = 0;
	char word[4 * NAME_BYTES], *to = word;
	const char *name, *quote;

	while (channel < MOST_CHANNELS - 1 && (!capture->names[channel][0] || taken & BIT(channel)))
		channel++;
	name = capture->names[channel];
	if (!*name)
		capture_die(capture, "%s, and no channel is left for it", cause);

	quote = name[strspn(name, SHELL_SAFE)] ? "'" : "";
	if (strchr(name, ',') || channels_named(capture, name) != BIT(channel))
		to += sprintf(to, "%u", channel);
	else
		for (; *name; name++)
			to += sprintf(to, *name == '\'' ? "'\\'%c" : "%c", *name);
	capture_die(capture, "%s; say which is which, as in --line %s%s=%s%s", cause, quote,
		    line_name(probes->desc, line), word, quote);
}

struct pair {
	u32 both;
	bool differ;
};

static bool compare_pair(void *context, const struct change *c, size_t count)
{
	struct pair *p = context;

	for (; count; count--, c++)
		p->differ |= (c->levels & p->both) && (c->levels & p->both) != p->both;

	return !p->differ;
}

/* Two names for one line are no conflict if they are one net, as in two scopes of a simulation. */
static void refuse_rivals(const struct probes *probes, struct capture *capture, enum line line,
			  u32 other)
{
	struct pair pair = { probes->bit[line] | other };

	capture_play(capture, compare_pair, &pair);
	if (pair.differ)
		capture_die(capture, "both '%s' and '%s' could be %s; choose with --line",
			    channel_name(capture, probes->bit[line]), channel_name(capture, other),
			    line_name(probes->desc, line));
}

/* A simulator's name for a channel may begin with its scopes. */
bool probes_name_fits(const struct kyo_desc *desc, enum line line, const char *name)
{
	const char *last = strrchr(name, '.');

	if (last && names_line(desc, line, last, strlen(last)))
		return true;

	return names_line(desc, line, name, strlen(name));
}

/*
 * sigrok calls its channels D0 to D7, whatever they probe. If --line gives one of them to a line
 * that is not data, the names of the channels after it say nothing, and those may be floating.
 * Returns these channels.
 */
static u32 find_spares(const struct probes *probes, const struct capture *capture)
{
	u32 controls = probes_mask(probes, 0, DATA), spares = 0, channel;
	bool doubted = false;
	char usual[8];

	for (channel = 0; channel < MOST_CHANNELS; channel++) {
		const char *name = capture->names[channel];

		snprintf(usual, sizeof(usual), "D%u", channel);
		if (!strcmp(name, usual) && controls & BIT(channel))
			doubted = true;
		else if (doubted && name[0] == 'D' && isdigit((unsigned char)name[1]))
			spares |= BIT(channel);
	}

	return spares;
}

void probes_match_names(struct probes *probes, struct capture *capture)
{
	u32 taken = probes_mask(probes, 0, NUM_LINES) | find_spares(probes, capture), channel;
	enum line line;

	for (line = 0; line < NUM_LINES; line++) {
		if (probes->bit[line])
			continue;

		for (channel = 0; channel < MOST_CHANNELS; channel++) {
			if (taken & BIT(channel) ||
			    !probes_name_fits(probes->desc, line, capture->names[channel]))
				continue;
			if (probes->bit[line])
				refuse_rivals(probes, capture, line, BIT(channel));
			else
				probes->bit[line] = BIT(channel);
		}
	}
}
