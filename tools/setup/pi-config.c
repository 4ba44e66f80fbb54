// SPDX-License-Identifier: GPL-2.0-only
/* The syntax and the filters of config.txt, and its lines that set pins without a device tree. */

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "pi-config.h"

/* The firmware ignores the rest of a longer line. */
#define MOST_LINE	98
#define MOST_DEPTH	4
#define MOST_INCLUDES	64
#define JTAG_PINS	(0x3fULL << 22)

/* The state of one pass. Filters of different kinds add up, until [all] ends them. */
struct reading {
	const struct boot *boot;
	enum pi_when model, serial, others;
	struct pi_line *lines;
	int count, includes;
};

char *pi_folder(void)
{
	return exists(rooted("/boot/firmware/config.txt")) ? rooted("/boot/firmware") :
							     rooted("/boot");
}

/* A model's filter also selects the model's variants, which have filters of their own too. */
bool pi_is(const struct boot *boot, const char *filter)
{
	static const char * const variants[][2] = {
		{ "pi3+", "plus" }, { "pi400", ",400" }, { "pi500", ",500" },
		{ "pi02", "zero-2" }, { "pi0", "zero-2" }, { "pi0w", "zero-2" },
		{ "cm0", ",0-compute" }, { "cm3", ",3-compute" }, { "cm3+", ",3-compute" },
		{ "cm4", ",4-compute" }, { "cm4s", "module-s" }, { "cm5", ",5-compute" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(variants); i++)
		if (!strcasecmp(filter, variants[i][0]))
			return strstr(boot->compatible, variants[i][1]);

	return !strcasecmp(filter, boot->board->filter);
}

/* The filter is the low 32 bits of a serial number. */
static enum pi_when serial_selects(const char *filter)
{
	const char *serial = file_read(rooted("/proc/device-tree/serial-number"), MOST_LINE).data;

	if (!serial)
		return PI_PERHAPS;

	return (u32)strtoull(serial, NULL, 16) == (u32)strtoull(filter, NULL, 16) ? PI_ALWAYS :
										    PI_NEVER;
}

static void enter_filter(struct reading *r, const char *filter)
{
	if (!strcmp(filter, "all")) {
		r->model = PI_ALWAYS;
		r->serial = PI_ALWAYS;
		r->others = PI_ALWAYS;
	} else if (!strcmp(filter, "none")) {
		r->others = PI_NEVER;
	} else if (!strcmp(filter, "tryboot")) {
		r->others = MAX(r->others, PI_TRYBOOT);
	} else if ((begins(filter, "pi") || begins(filter, "cm")) &&
		   isdigit((unsigned char)filter[2])) {
		r->model = pi_is(r->boot, filter) ? PI_ALWAYS : PI_NEVER;
	} else if (begins(filter, "0x")) {
		r->serial = serial_selects(filter);
	} else {
		r->others = MAX(r->others, PI_PERHAPS);
	}
}

static char *lower_case(const char *start, size_t length)
{
	char *copy = text("%.*s", (int)length, start), *at;

	for (at = copy; *at; at++)
		*at = tolower((unsigned char)*at);

	return copy;
}

static const char *short_spelling(const char *key)
{
	if (!strcmp(key, "device_tree_overlay"))
		return "dtoverlay";
	if (!strcmp(key, "device_tree_param") || !strcmp(key, "device_tree_params") ||
	    !strcmp(key, "dtparams"))
		return "dtparam";

	return key;
}

static void add_line(struct reading *r, struct pi_line line)
{
	r->lines = need(reallocarray(r->lines, r->count + 1, sizeof(line)));
	r->lines[r->count++] = line;
}

static void read_file(struct reading *r, const char *path, int depth)
{
	struct lines lines;

	for (lines_open(&lines, path); lines_next(&lines);) {
		const char *line = text("%.*s", MOST_LINE, lines.line);
		const char *key = short_spelling(lower_case(line, strcspn(line, "= \t")));
		const char *value = line + strcspn(line, "= \t");
		enum pi_when when = MAX(r->model, r->serial);

		when = MAX(when, r->others);
		value += strspn(value, "= \t");
		value = text("%.*s", (int)strcspn(value, " \t"), value);

		if (begins(line, BLOCK_BEGIN)) {
			enter_filter(r, "all");
			add_line(r, (struct pi_line) { BLOCK_BEGIN, "" });
		} else if (lines.ours || !*line || *line == '#') {
			continue;
		} else if (*line == '[') {
			enter_filter(r, lower_case(line + 1, strcspn(line + 1, "]")));
		} else if (when == PI_NEVER) {
			continue;
		} else if (strcmp(key, "include")) {
			add_line(r, (struct pi_line) { key, value, lines_where(&lines), when });
		} else if (++r->includes > MOST_INCLUDES) {
			die(STATUS_FAILED, "%s is one include too many, allowed: %d in all",
			    lines_where(&lines), MOST_INCLUDES);
		} else if (depth < MOST_DEPTH) {
			read_file(r, text("%s/%s", pi_folder(), value), depth + 1);
		}
	}
}

const struct pi_line *pi_config_read(const struct boot *boot, const char *path)
{
	struct reading r = { boot };

	read_file(&r, path, 0);
	add_line(&r, (struct pi_line) { });

	return r.lines;
}

const struct pi_line *pi_last(const struct pi_line *lines, const char *key, enum pi_when when)
{
	const struct pi_line *last = NULL;

	for (; lines->key; lines++)
		if (lines->when <= when && !strcmp(lines->key, key))
			last = lines;

	return last;
}

const struct pi_line *pi_switched_on(const struct pi_line *lines, const char *key)
{
	const struct pi_line *on = NULL;

	for (; lines->key; lines++) {
		if (lines->when > PI_PERHAPS || strcmp(lines->key, key))
			continue;
		if (strtol(lines->value, NULL, 0))
			on = lines;
		else if (lines->when == PI_ALWAYS)
			on = NULL;
	}

	return on;
}

/* Returns the header's pins in a list such as "0-8,14". */
static u64 listed_pins(const struct header *header, char *list)
{
	unsigned long first, last;
	u64 pins = 0;

	do {
		first = strtoul(list, &list, 10);
		last = *list == '-' ? strtoul(list + 1, &list, 10) : first;
		for (; first <= last && first < header->lines; first++)
			pins |= pin_bit(header->gpio(0, first));
	} while (*list++ == ',');

	return pins;
}

/* For one pin: the lines that give it a peripheral, a high level, or a pull other than down. */
struct pin_setting {
	const char *peripheral, *high, *pull;
	bool output;
};

/* Applies one word of a line such as gpio=25=op,dh. */
static void set_pin(struct pin_setting *pin, const char *word, const struct pi_line *line)
{
	if (word[0] == 'a' && isdigit((unsigned char)word[1]))
		pin->peripheral = line->where;
	else if (!strcmp(word, "dh"))
		pin->high = line->where;
	else if (!strcmp(word, "pu") || !strcmp(word, "pn") || !strcmp(word, "np"))
		pin->pull = line->where;

	/* A line that may not apply makes no pin safe. */
	if (line->when != PI_ALWAYS)
		return;

	if (!strcmp(word, "ip") || !strcmp(word, "op")) {
		pin->peripheral = NULL;
		pin->output = *word == 'o';
		pin->high = pin->output ? pin->high : NULL;
	} else if (!strcmp(word, "dl")) {
		pin->high = NULL;
	} else if (!strcmp(word, "pd")) {
		pin->pull = NULL;
	}
}

static struct pin_setting read_pin(const struct header *header, const struct pi_line *line, int pin)
{
	struct pin_setting setting = { };
	int i;

	for (; line->key; line++) {
		const char *how = strchr(line->value, '=');
		struct words words;

		if (strcmp(line->key, "gpio") || line->when > PI_PERHAPS || !how)
			continue;
		if (!(listed_pins(header, text("%s", line->value)) & pin_bit(pin)))
			continue;

		words = words_split(lower_case(how, strlen(how)), "=,");
		for (i = 0; i < words.count; i++)
			set_pin(&setting, words.word[i], line);
	}

	return setting;
}

static struct claim *hold(struct claim *held, u64 pins, const char *cause, bool pull_only)
{
	struct claim *claim;

	for (claim = held; claim; claim = claim->next) {
		if (claim->cause == cause && claim->pull_only == pull_only) {
			claim->pins |= pins;
			return held;
		}
	}

	claim = claim_outside("the firmware", pins, cause, held);
	claim->pull_only = pull_only;

	return claim;
}

/* A line that only holds pins low claims none: the manual advises one for the panel's own pins. */
struct claim *pi_held_pins(const struct boot *boot, const struct pi_line *lines)
{
	const struct pi_line *jtag = pi_switched_on(lines, "enable_jtag_gpio");
	const struct header *header = boot->board->header;
	struct claim *held = NULL;
	u32 pin;

	/* The Pi 5's debug port has a connector of its own. */
	if (jtag && !pi_is(boot, "pi5"))
		held = hold(held, JTAG_PINS, jtag->where, false);

	for (pin = 0; pin < header->lines; pin++) {
		struct pin_setting setting = read_pin(header, lines, pin);

		if (setting.peripheral || setting.high)
			held = hold(held, pin_bit(pin), setting.peripheral ?: setting.high, false);
		else if (setting.pull && !setting.output)
			held = hold(held, pin_bit(pin), setting.pull, true);
	}

	return held;
}
