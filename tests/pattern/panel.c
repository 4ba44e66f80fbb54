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

int panel_read(const struct panel *panel, const char *file)
{
	int fd = panel_open(panel, file, O_RDONLY);
	char text[16] = "";
	int ret;

	if (fd < 0)
		return fd;

	ret = read(fd, text, sizeof(text) - 1) < 0 ? -errno : atoi(text);
	close(fd);

	return ret;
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
	glob_t nodes;
	bool found;

	*panel = (struct panel) { };
	found = !glob(BOUND_PANELS, 0, NULL, &nodes) && index < nodes.gl_pathc;
	if (found) {
		const char *node = nodes.gl_pathv[index];

		snprintf(panel->sysfs, sizeof(panel->sysfs), "%.*s",
			 (int)(strlen(node) - strlen("/of_node")), node);
		panel->desc = panel_by_node(node);
	}
	globfree(&nodes);
	panel->alternate_bytes = panel_read(panel, "of_node/kyo,alternate-bytes") >= 0;

	return found;
}
