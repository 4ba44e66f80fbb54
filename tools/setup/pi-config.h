/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads a Raspberry Pi's config.txt as its firmware does. */

#ifndef PI_CONFIG_H
#define PI_CONFIG_H

#include "boot.h"

/* At which boots of this board a line applies, given the [filters] above it. */
enum pi_when {
	PI_ALWAYS,
	PI_PERHAPS,	/* it depends on a pin, a monitor, or a filter that is not known here */
	PI_TRYBOOT,	/* only at a boot that tries a new system */
	PI_NEVER,
};

struct pi_line {
	/* In lower case, and in its short spelling. Our block is one line, BLOCK_BEGIN. */
	const char *key;
	const char *value;
	const char *where;	/* its description for a message */
	enum pi_when when;
};

/* The folder on which the boot partition is mounted. */
char *pi_folder(void);
/* Whether a model's [filter], such as "pi4", selects this board. */
bool pi_is(const struct boot *boot, const char *filter);
/*
 * Returns the lines of @path and of its includes that can apply to this board. The one after
 * the last is zeroed.
 */
const struct pi_line *pi_config_read(const struct boot *boot, const char *path);
/* Returns the last line that sets @key and applies at least @when, or NULL. */
const struct pi_line *pi_last(const struct pi_line *lines, const char *key, enum pi_when when);
/* The same for a switch that a normal boot may see, but NULL also if that line sets it to 0. */
const struct pi_line *pi_switched_on(const struct pi_line *lines, const char *key);
/* Returns the pins that the firmware itself sets to anything but a safe low. */
struct claim *pi_held_pins(const struct boot *boot, const struct pi_line *lines);

#endif
