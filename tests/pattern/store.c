// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the state folder, and replaces files in it safely.
 *
 * The program reads the defaults file itself. A user's shell, a systemd unit and an init script
 * therefore all use the same folder, and none of them has to pass it on.
 */

#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "fail.h"
#include "keyfile.h"
#include "store.h"

#define USUAL_FOLDER	"/var/lib/kyocera-panels"
#define DEFAULTS	"/etc/default/kyocera-panels"
/* systemd sets the environment variable of this name for a unit that has a StateDirectory=. */
#define VARIABLE	"STATE_DIRECTORY"
#define MOST_FOLDER	1024

static char folder[MOST_FOLDER + 1];

static void set_folder(const char *origin, const char *name, size_t length)
{
	if (!length || length > MOST_FOLDER)
		die(STATUS_USAGE, "%s names a folder of %zu bytes, allowed: 1 to %d", origin,
		    length, MOST_FOLDER);

	snprintf(folder, sizeof(folder), "%.*s", (int)length, name);
}

void store_choose(const char *name)
{
	set_folder("--state-dir", name, strlen(name));
}

/* The file looks like a shell script, so refuse whatever a shell would read differently. */
static const char *take_default(void *unused, const char *line)
{
	static const char allowed[] =
		VARIABLE "= and an absolute path without $, ` or \\, in quotes if it has blanks";
	const char *value = keyfile_value(line, VARIABLE), *end;
	size_t length;

	if (!value)
		return allowed;

	if (*value == '"' || *value == '\'') {
		end = strchr(value + 1, *value);
		if (!end)
			return allowed;
		length = end++ - ++value;
	} else {
		length = strcspn(value, " \t");
		end = value + length;
	}
	if (*value != '/' || keyfile_length(end) || strcspn(value, "$`\\") < length)
		return allowed;

	set_folder(DEFAULTS, value, length);

	return NULL;
}

const char *store_folder(void)
{
	const char *variable = getenv(VARIABLE);
	char why[WHY_LEN];
	int ret;

	if (folder[0])
		return folder;

	if (variable && *variable) {
		set_folder("$" VARIABLE, variable, strlen(variable));
		return folder;
	}

	snprintf(folder, sizeof(folder), USUAL_FOLDER);
	ret = keyfile_read(DEFAULTS, &(struct keyfile) { take_default }, why);
	if (ret && ret != -ENOENT)
		die(STATUS_SYSTEM, DEFAULTS ": %s", why);

	return folder;
}

void store_path(const struct panel *panel, const char *kind, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, "%s%s.%s", store_folder(), strrchr(panel->sysfs, '/'), kind);
}

/* Some file systems cannot sync a folder, and say so with EINVAL. */
static int sync_folder(int fd)
{
	return fsync(fd) && errno != EINVAL ? -errno : 0;
}

/* Opens the folder @name in the folder @parent, and creates it first if it is missing. */
static int enter_folder(int parent, const char *name)
{
	int fd, ret;

	if (faccessat(parent, name, F_OK, 0)) {
		if (mkdirat(parent, name, 0755) && errno != EEXIST)
			return -errno;

		ret = sync_folder(parent);
		if (ret)
			return ret;
	}
	fd = openat(parent, name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

static int open_folder(void)
{
	char names[sizeof(folder)], *name;
	int fd, parent;

	fd = open(store_folder(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd >= 0)
		return fd;

	memcpy(names, folder, sizeof(names));
	fd = enter_folder(AT_FDCWD, names[0] == '/' ? "/" : ".");
	for (name = strtok(names, "/"); name && fd >= 0; name = strtok(NULL, "/")) {
		parent = fd;
		fd = enter_folder(parent, name);
		close(parent);
	}

	return fd;
}

int store_lock(void)
{
	int fd = open_folder(), ret;

	if (fd < 0)
		return fd;

	if (flock(fd, LOCK_EX)) {
		ret = -errno;
		close(fd);
		return ret;
	}

	return fd;
}

static int fill_draft(int fd, const char *text)
{
	/* Override the umask. A file system without permissions, such as FAT, may refuse. */
	if (fchmod(fd, 0644) && errno != EPERM)
		return -errno;
	if (dprintf(fd, "%s", text) < 0)
		return -errno;

	return fsync(fd) ? -errno : 0;
}

int store_replace(int lock, const char *path, const char *text)
{
	char draft[PATH_MAX + sizeof(".new")];
	int fd, ret;

	/* The draft's name is always the same, so losses of power do not pile drafts up. */
	snprintf(draft, sizeof(draft), "%s.new", path);
	unlink(draft);
	fd = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
	if (fd < 0)
		return -errno;

	ret = fill_draft(fd, text);
	close(fd);
	if (!ret)
		ret = rename(draft, path) ? -errno : 0;
	if (ret) {
		unlink(draft);
		return ret;
	}

	return sync_folder(lock);
}

const char *store_remedy(int error)
{
	if (error == -EACCES)
		return "run as root";
	if (error == -EROFS)
		return "name a writable folder as " VARIABLE "= in " DEFAULTS;

	return "what was saved before is kept";
}
