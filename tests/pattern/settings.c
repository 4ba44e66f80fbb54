// SPDX-License-Identifier: GPL-2.0-only
/* Reads and sets a panel's settings through sysfs. */

#include <arpa/inet.h>

#include "settings.h"

const char *setting_name(int setting)
{
	return setting == CONTRAST ? NOMINAL : kyo_look_rule(setting)->file;
}

static const char *folder_of(const struct panel *panel, int setting)
{
	return setting == CONTRAST ? panel->sysfs : panel->stn;
}

/* Gets a setting's range. Returns false if the setting cannot be changed on @panel. */
static bool range_of(const struct panel *panel, int setting, int *least, int *most)
{
	if (setting == CONTRAST) {
		*least = panel_read(panel, "vcont_min_microvolt");
		*most = panel_read(panel, "vcont_max_microvolt");
	} else {
		*least = kyo_look_rule(setting)->least;
		*most = kyo_look_rule(setting)->most;
	}

	return panel->desc && folder_of(panel, setting)[0] && *least < *most;
}

struct settings settings_now(const struct panel *panel)
{
	struct settings now = { };
	int i, least, most;

	for (i = 0; i < NUM_SETTINGS; i++)
		now.has[i] = range_of(panel, i, &least, &most) &&
			     !sysfs_read(folder_of(panel, i), setting_name(i), &now.value[i]);

	return now;
}

static int trees_value(const struct panel *panel, enum kyo_look_item item)
{
	char node[PATH_MAX + sizeof("/of_node")];
	const u32 *cell;
	int length;

	snprintf(node, sizeof(node), "%s/of_node", panel->stn);
	cell = folder_get(node, NULL, kyo_look_rule(item)->property, &length);
	if (!cell)
		return KYO_PLAIN_LOOK.value[item];

	return length == sizeof(*cell) ? ntohl(*cell) : 1;
}

void settings_drop_trees_look(const struct panel *panel, struct settings *settings)
{
	int i;

	for (i = 0; i < KYO_LOOK_ITEMS; i++)
		if (settings->has[i] && settings->value[i] != trees_value(panel, i))
			return;

	memset(settings->has, 0, KYO_LOOK_ITEMS * sizeof(*settings->has));
}

enum status settings_apply(const struct panel *panel, const struct settings *settings, char *why,
			   size_t size)
{
	bool wanted[NUM_SETTINGS];
	int i, least, most, ret;

	for (i = 0; i < NUM_SETTINGS; i++) {
		wanted[i] = settings->has[i] && range_of(panel, i, &least, &most);
		if (wanted[i] && (settings->value[i] < least || settings->value[i] > most)) {
			snprintf(why, size, "%s is %d, allowed: %d to %d", setting_name(i),
				 settings->value[i], least, most);
			return STATUS_FAILED;
		}
	}

	for (i = 0; i < NUM_SETTINGS; i++) {
		if (!wanted[i])
			continue;

		ret = sysfs_write(folder_of(panel, i), setting_name(i), settings->value[i]);
		if (ret) {
			snprintf(why, size, "cannot set %s to %d: %s%s", setting_name(i),
				 settings->value[i], strerror(-ret),
				 ret == -EACCES ? "; run as root" : "");
			return STATUS_SYSTEM;
		}
	}

	return STATUS_OK;
}

void settings_describe(const struct settings *settings, struct json_object *report)
{
	int i;

	for (i = 0; i < NUM_SETTINGS; i++)
		if (settings->has[i])
			put_int(report, setting_name(i), settings->value[i]);
}
