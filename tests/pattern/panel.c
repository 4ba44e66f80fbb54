// SPDX-License-Identifier: GPL-2.0-only
/* Finds the bound panels, and reads and writes their sysfs files. */

#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/bus.h"
#include "panel.h"

#define BOUND_PANELS	"/sys/bus/platform/drivers/panel-kyocera/*/of_node"
#define STN_PANELS	"/sys/bus/platform/drivers/kyocera-stn-dpi/*/panel"

static int sysfs_open(const char *folder, const char *file, int flags)
{
	char path[2 * PATH_MAX];
	int fd;

	if (!folder[0])
		return -ENODEV;

	snprintf(path, sizeof(path), "%s/%s", folder, file);
	fd = open(path, flags | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

int sysfs_read_word(const char *folder, const char *file, char word[SYSFS_WORD_LEN])
{
	int fd = sysfs_open(folder, file, O_RDONLY);
	int ret;

	memset(word, 0, SYSFS_WORD_LEN);
	if (fd < 0)
		return fd;

	ret = read(fd, word, SYSFS_WORD_LEN - 1) < 0 ? -errno : 0;
	close(fd);
	word[strcspn(word, "\n")] = '\0';

	return ret;
}

int sysfs_read(const char *folder, const char *file, int *value)
{
	char word[SYSFS_WORD_LEN];
	int ret = sysfs_read_word(folder, file, word);

	if (!ret)
		*value = atoi(word);

	return ret;
}

int sysfs_write(const char *folder, const char *file, int value)
{
	int fd = sysfs_open(folder, file, O_WRONLY);
	int ret;

	if (fd < 0)
		return fd;

	ret = dprintf(fd, "%d\n", value) < 0 ? -errno : 0;
	close(fd);

	return ret;
}

int panel_read(const struct panel *panel, const char *file)
{
	int value = 0;

	sysfs_read(panel->sysfs, file, &value);

	return value;
}

static void copy_folder(char folder[PATH_MAX], const char *path)
{
	snprintf(folder, PATH_MAX, "%.*s", (int)(strrchr(path, '/') - path), path);
}

static void find_stn(struct panel *panel)
{
	struct stat ours, linked;
	glob_t links;
	size_t i;

	if (stat(panel->sysfs, &ours))
		return;

	if (!glob(STN_PANELS, 0, NULL, &links))
		for (i = 0; i < links.gl_pathc; i++)
			if (!stat(links.gl_pathv[i], &linked) && linked.st_ino == ours.st_ino)
				copy_folder(panel->stn, links.gl_pathv[i]);
	globfree(&links);
}

void panel_read_wiring(struct panel *panel, const char *node)
{
	struct kyo_reader reader = { &(struct kyo_tree) { folder_get, (void *)node } };

	panel->alternate_bytes = kyo_has(&reader, "kyo,alternate-bytes");
	panel->missing_lanes = ~kyo_read_bus_format(&reader, "rgb666")->lanes;
}

bool panel_bound(unsigned int index, struct panel *panel)
{
	glob_t nodes;
	bool found;

	*panel = (struct panel) { };
	found = !glob(BOUND_PANELS, 0, NULL, &nodes) && index < nodes.gl_pathc;
	if (found) {
		copy_folder(panel->sysfs, nodes.gl_pathv[index]);
		panel->desc = panel_by_node(nodes.gl_pathv[index]);
		panel_read_wiring(panel, nodes.gl_pathv[index]);
		find_stn(panel);
	}
	globfree(&nodes);

	return found;
}
