// SPDX-License-Identifier: GPL-2.0-only
/* Reads /etc/fstab and /proc/mounts, whose folders are relative to $KYOCERA_ROOT. */

#include <mntent.h>

#include "mounts.h"

/* Returns the entry of @table for the file system that holds @path. Its mnt_dir may be NULL. */
static struct mntent mount_of(const char *table, const char *path)
{
	FILE *file = setmntent(rooted("%s", table), "r");
	struct mntent found = { }, *entry;

	if (!file)
		return found;

	while ((entry = getmntent(file))) {
		char *folder = text("%s%s", entry->mnt_dir, ends(entry->mnt_dir, "/") ? "" : "/");

		if (!begins(text("%s/", path), rooted("%s", folder)))
			continue;
		if (found.mnt_dir && strlen(folder) < strlen(found.mnt_dir))
			continue;

		found = (struct mntent) {
			.mnt_dir = folder,
			.mnt_type = text("%s", entry->mnt_type),
			.mnt_opts = text("%s", entry->mnt_opts),
		};
	}
	endmntent(file);

	return found;
}

void mount_need(const char *folder)
{
	const char *wanted = mount_of("/etc/fstab", rooted("%s", folder)).mnt_dir;
	const char *found = mount_of("/proc/mounts", rooted("%s", folder)).mnt_dir;

	if (wanted && found && strlen(found) < strlen(wanted))
		die(STATUS_FAILED, "the boot partition is not mounted: run 'sudo mount %s', and then this again. Nothing was changed",
		    printable(wanted));
}

static bool boots_with_overlay_root(void)
{
	struct words words = words_split(file_read(rooted("/proc/cmdline"), MOST_COMMAND_LINE).data,
					 "\n ");
	int i;

	for (i = 0; i < words.count; i++)
		if (begins(words.word[i], "overlayroot=") && !ends(words.word[i], "=disabled"))
			return true;

	return words_have(&words, "boot=overlay");
}

/* Inside overlayroot-chroot the command line still asks for an overlay, but the root is real. */
const char *mount_root_is_volatile(void)
{
	const char *type = mount_of("/proc/mounts", rooted("/etc")).mnt_type;
	bool overlaid = type ? begins(type, "overlay") || !strcmp(type, "aufs") :
			       boots_with_overlay_root();

	if (!overlaid)
		return NULL;

	return text("the root file system is an overlay, so the next boot will not see what is changed in it: switch overlayroot off (on a Pi, in raspi-config), reboot, and run this again");
}

const char *mount_is_read_only(const char *path)
{
	struct mntent mount = mount_of("/proc/mounts", path);

	if (!mount.mnt_dir || !hasmntopt(&mount, "ro"))
		return NULL;

	return text("%s is on a read-only file system: run 'sudo mount -o remount,rw %s' first",
		    path, printable(mount.mnt_dir));
}
