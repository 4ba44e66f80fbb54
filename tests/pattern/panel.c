// SPDX-License-Identifier: GPL-2.0-only
/* Finds the bound panels, and reads and writes their sysfs files. */

#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "panel.h"

#define BOUND_PANELS	"/sys/bus/platform/drivers/panel-kyocera/*/of_node"
#define VENDOR		"kyo,"

/* Takes a part number, its stem before the dash, or a compatible, in any case. */
const struct kyo_desc *panel_by_part(const char *part)
{
	size_t length;
	int i;

	if (!strncmp(part, VENDOR, strlen(VENDOR)))
		part += strlen(VENDOR);
	length = strlen(part);

	for (i = 0; i < KYO_NUM_MODELS; i++) {
		const char *known = kyo_panels[i].part;

		if (!strncasecmp(part, known, length) && (!known[length] || known[length] == '-'))
			return &kyo_panels[i];
	}

	return NULL;
}

static int panel_open(const struct panel *panel, const char *file, int flags)
{
	char path[2 * PATH_MAX];
	int fd;

	if (!panel->sysfs[0])
		return -ENODEV;

	snprintf(path, sizeof(path), "%s/%s", panel->sysfs, file);
	fd = open(path, flags | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

static int panel_slurp(const struct panel *panel, const char *file, char *text, size_t size)
{
	int fd = panel_open(panel, file, O_RDONLY);
	int length;

	if (fd < 0)
		return fd;

	length = read(fd, text, size - 1);
	if (length < 0)
		length = -errno;
	else
		text[length] = '\0';
	close(fd);

	return length;
}

int panel_read(const struct panel *panel, const char *file)
{
	char text[16];
	int ret = panel_slurp(panel, file, text, sizeof(text));

	return ret < 0 ? ret : atoi(text);
}

int panel_write(const struct panel *panel, const char *file, int value)
{
	int fd = panel_open(panel, file, O_WRONLY);
	int ret;

	if (fd < 0)
		return fd;

	ret = dprintf(fd, "%d\n", value) < 0 ? -errno : 0;
	close(fd);

	return ret;
}

bool panel_bound(unsigned int index, struct panel *panel)
{
	bool found;
	char text[256];
	glob_t nodes;
	int at, length;

	*panel = (struct panel) { };
	found = !glob(BOUND_PANELS, 0, NULL, &nodes) && index < nodes.gl_pathc;
	if (found)
		snprintf(panel->sysfs, sizeof(panel->sysfs), "%.*s",
			 (int)(strlen(nodes.gl_pathv[index]) - strlen("/of_node")),
			 nodes.gl_pathv[index]);
	globfree(&nodes);

	length = panel_slurp(panel, "of_node/compatible", text, sizeof(text));
	for (at = 0; at < length && !panel->desc; at += strlen(text + at) + 1)
		panel->desc = panel_by_part(text + at);
	panel->alternate_bytes = panel_read(panel, "of_node/kyo,alternate-bytes") >= 0;

	return found;
}
