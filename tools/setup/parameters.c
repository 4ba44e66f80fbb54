// SPDX-License-Identifier: GPL-2.0-only
/*
 * A parameter is a list of targets. Each target is a node's phandle, and a string that names a
 * property and says how to write it. If the phandle is 0, the string instead lists fragments
 * to enable or disable.
 */

#include <stdlib.h>
#include <strings.h>

#include "lookup.h"
#include "parameters.h"
#include "rewire.h"

#define OVERRIDES	"/__overrides__"
#define MOST_OFFSET	1024
#define MOST_TEXT	64
/* One of these after a property's name means a number of 1, 2, 4 or 8 bytes at an offset. */
#define NUMBERS		".;:#"
#define KINDS		NUMBERS "?![{="

bool setting_is(const char *setting, const char *name)
{
	return strcspn(setting, "=") == strlen(name) && begins(setting, name);
}

const char *setting_value(const char *setting)
{
	const char *equals = strchr(setting, '=');

	return equals ? equals + 1 : "on";
}

const char *settings_last(const struct words *settings, const char *name)
{
	int i;

	for (i = settings->count - 1; i >= 0; i--)
		if (setting_is(settings->word[i], name))
			return settings->word[i];

	return NULL;
}

static const char *parameter_find(const void *fdt, const char *setting, int *length)
{
	return fdt_getprop_namelen(fdt, fdt_path_offset(fdt, OVERRIDES), setting,
				   strcspn(setting, "="), length);
}

bool parameter_known(const void *fdt, const char *setting)
{
	return parameter_find(fdt, setting, NULL);
}

bool read_number(const char *value, long long *number)
{
	static const char * const words[] = {
		"off", "on", "no", "yes", "false", "true", "n", "y", "disabled", "okay"
	};
	unsigned int i;
	char *end;

	for (i = 0; i < ARRAY_SIZE(words); i++) {
		*number = i % 2;
		if (!strcasecmp(value, words[i]))
			return true;
	}
	errno = 0;
	*number = strtoll(value, &end, strncasecmp(value, "0x", 2) ? 10 : 16);

	return *value && !*end && !errno;
}

/*
 * A fragment is switched by renaming its node. "__overlay__" and "__dormant__" are equally long,
 * so the paths in the fix-ups can be edited in place.
 */
void switch_fragment(void *fdt, unsigned long number, bool on)
{
	static const char * const parents[] = { "", "/__local_fixups__" };
	const char *from = on ? "__dormant__" : "__overlay__";
	const char *to = on ? "__overlay__" : "__dormant__";
	char *path = text("/fragment@%lu/%s", number, from), *at;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(parents); i++)
		fdt_set_name(fdt, fdt_path_offset(fdt, text("%s%s", parents[i], path)), to);
	while ((at = memmem(fdt, fdt_totalsize(fdt), path, strlen(path))))
		memcpy(at + strlen(path) - strlen(to), to, strlen(to));
}

static void switch_fragments(void *fdt, char *list, bool on)
{
	while (*list) {
		char how = *list++;

		switch_fragment(fdt, strtoul(list, &list, 10),
				how == '+' || (how == '=' && on) || (how == '!' && !on));
	}
}

/*
 * Two uses of one overlay make two nodes only if a parameter renames them. An overlay that has
 * fix-ups left keeps its names, since those refer to nodes by their paths.
 */
static void rename_node(void *fdt, int node, const char *name)
{
	if (fdt_path_offset(fdt, "/__local_fixups__") < 0)
		fdt_must(fdt_set_name(fdt, node, name));
}

static const char *set_number(void *fdt, int node, const char *name, const char *kind,
			      long long number)
{
	unsigned long bytes = BIT(strchr(NUMBERS, *kind) - NUMBERS);
	unsigned long offset = strtoul(kind + 1, NULL, 10);
	int length;
	const void *old = fdt_getprop(fdt, node, name, &length);
	size_t size = max_t(size_t, old ? length : 0, offset + bytes);
	u8 *new;

	if (offset > MOST_OFFSET)
		return "the overlay is damaged";
	if (bytes < 8 && (number >= 1LL << 8 * bytes || number < -(1LL << (8 * bytes - 1))))
		return text("allowed: a number of %lu bits", 8 * bytes);

	new = need(calloc(size, 1));
	if (old)
		memcpy(new, old, length);
	if (!strcmp(name, "reg") && !offset) {
		const char *was = fdt_get_name(fdt, node, NULL);

		rename_node(fdt, node, text("%.*s@%llx", (int)strcspn(was, "@"), was, number));
	}
	for (; bytes; number >>= 8)
		new[offset + --bytes] = number;
	fdt_must(fdt_setprop(fdt, node, name, new, size));

	return NULL;
}

static const char *set_target(void *fdt, u32 phandle, char *target, const char *value)
{
	const char *kind = target + strcspn(target, KINDS);
	const char *name = text("%.*s", (int)(kind - target), target);
	int node = fdt_node_offset_by_phandle(fdt, phandle);
	long long number;
	bool is_number = read_number(value, &number);

	if (phandle && node < 0)
		return "the overlay is damaged";
	/* Byte strings and boot arguments cannot affect pins, so they are skipped. */
	if (*kind == '[' || !strcmp(name, "bootargs"))
		return NULL;

	if (phandle && !strcmp(name, "name")) {
		rename_node(fdt, node, value);
	} else if (phandle && (!*kind || strchr("={", *kind))) {
		if (!strcmp(name, "status") && is_number)
			value = number ? "okay" : "disabled";
		if (strlen(value) > MOST_TEXT)
			return text("allowed: at most %d characters", MOST_TEXT);
		fdt_must(fdt_setprop_string(fdt, node, name, value));
	} else if (phandle && strchr(NUMBERS, *kind)) {
		return is_number ? set_number(fdt, node, name, kind, number) :
				   "allowed: a whole number";
	} else if (!is_number && (phandle || strpbrk(target, "=!"))) {
		return "allowed: on or off";
	} else if (!phandle) {
		switch_fragments(fdt, target, number);
	} else if (!number == (*kind == '!')) {
		fdt_must(fdt_setprop_empty(fdt, node, name));
	} else {
		fdt_delprop(fdt, node, name);
	}

	return NULL;
}

const char *parameter_set(void *fdt, const char *setting)
{
	const char *why = NULL;
	int length;
	const char *found = parameter_find(fdt, setting, &length);
	char *at, *end;

	if (!found)
		return "there is no such parameter";

	/*
	 * Work on a copy, because edits move the blob. Pad it with zeroes in case it is
	 * truncated.
	 */
	at = memcpy(need(calloc(length + 2 * sizeof(u32), 1)), found, length);
	for (end = at + length; !why && at + sizeof(u32) < end;) {
		u32 phandle = fdt32_ld((fdt32_t *)at);
		char *target = at + sizeof(u32), *fixed = phandle ? strchr(target, '=') : NULL;
		const char *value = setting_value(setting);

		/* A target may have a fixed value: after its '=', or else in the next item. */
		if (fixed)
			value = fixed + 1;
		at = target + strlen(target) + 1;
		if (phandle && target[strcspn(target, "={")] == '{') {
			at = strchr(target, '{') + 1;
			value = lookup(&at, end, setting_value(setting));
			if (!value)
				return "allowed: one of the values that the overlay lists";
		} else if (fixed && !*value && strpbrk(target, NUMBERS)) {
			value = text("%u", fdt32_ld((fdt32_t *)at));
			at += sizeof(u32);
		} else if (fixed && !*value && at < end && *at) {
			value = at;
			at += strlen(at) + 1;
		}
		why = set_target(fdt, phandle, target, value);
	}

	return why;
}

static char *parameter_names(const void *fdt)
{
	struct words names = { };
	const char *name;
	int property;

	fdt_for_each_property_offset(property, fdt, fdt_path_offset(fdt, OVERRIDES))
		if (fdt_getprop_by_offset(fdt, property, &name, NULL))
			words_add(&names, printable(name));
	rewire_names(fdt, &names);

	return names.count ? words_join(&names, ", ") : text("none");
}

void parameter_unknown(const void *overlay, const char *setting)
{
	die(STATUS_USAGE, "unknown parameter '%s'; this overlay has: %s", printable(setting),
	    parameter_names(overlay));
}

/* The backlight's driver has no limits for these, so nothing would find a slip in the tree. */
static const char *check_range(const char *setting)
{
	static const struct {
		const char *start;
		long long least, most;
	} ranges[] = { { "backlight-duty", 1, 100 }, { "dimmer-period-ns", 1000, 20000000 } };
	long long number;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ranges); i++) {
		if (!begins(setting, ranges[i].start))
			continue;
		if (!read_number(setting_value(setting), &number) || number < ranges[i].least ||
		    number > ranges[i].most)
			return text("allowed: %lld to %lld", ranges[i].least, ranges[i].most);
	}

	return NULL;
}

void parameters_fix(void *overlay, const struct words *settings)
{
	int i;

	for (i = 0; i < settings->count; i++) {
		const char *setting = settings->word[i], *why;

		if (setting_is(setting, "pins"))
			die(STATUS_USAGE, "bad parameter '%s'; allowed: pins=free, and only with kyocera-setup, which knows the system's pins",
			    printable(setting));
		if (!parameter_known(overlay, setting) && rewire_knows(setting))
			continue;
		if (!parameter_known(overlay, setting))
			parameter_unknown(overlay, setting);
		why = check_range(setting);
		if (!why)
			why = parameter_set(overlay, setting);
		if (why)
			die(STATUS_USAGE, "bad parameter '%s'; %s", printable(setting), why);
	}
	rewire(overlay, settings);

	fdt_del_node(overlay, fdt_path_offset(overlay, OVERRIDES));
	fdt_del_node(overlay, fdt_path_offset(overlay, "/__local_fixups__" OVERRIDES));
}

const char *parameter_switch(const struct node *node)
{
	const void *fdt = node->tree->fdt;
	int property, length;
	const char *name;

	fdt_for_each_property_offset(property, fdt, fdt_path_offset(fdt, OVERRIDES)) {
		const fdt32_t *value = fdt_getprop_by_offset(fdt, property, &name, &length);

		if (length == sizeof(*value) + sizeof("status") &&
		    fdt32_ld(value) == node->phandle && !memcmp(value + 1, "status", length - 4))
			return name;
	}

	return NULL;
}
