// SPDX-License-Identifier: GPL-2.0-only
/* Reads and replaces files, and makes the strings that name them. */

#include <dirent.h>
#include <fcntl.h>
#include <libgen.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "files.h"
#include "plain.h"

#define MOST_SHOWN	100

static __printf(1, 0) char *vtext(const char *format, va_list arguments)
{
	char *made;

	return need(vasprintf(&made, format, arguments) < 0 ? NULL : made);
}

char *text(const char *format, ...)
{
	va_list arguments;
	char *made;

	va_start(arguments, format);
	made = vtext(format, arguments);
	va_end(arguments);

	return made;
}

char *rooted(const char *format, ...)
{
	va_list arguments;
	char *path;

	va_start(arguments, format);
	path = vtext(format, arguments);
	va_end(arguments);

	return text("%s%s", getenv("KYOCERA_ROOT") ?: "", path);
}

char *printable(const char *line)
{
	return make_printable(text("%.*s", MOST_SHOWN, line));
}

bool begins(const char *line, const char *start)
{
	return !strncmp(line, start, strlen(start));
}

bool ends(const char *line, const char *end)
{
	return strlen(line) >= strlen(end) && !strcmp(line + strlen(line) - strlen(end), end);
}

void words_add(struct words *words, const char *word)
{
	words->word = need(reallocarray(words->word, words->count + 2, sizeof(word)));
	words->word[words->count++] = word;
	words->word[words->count] = NULL;
}

bool words_have(const struct words *words, const char *word)
{
	int i;

	for (i = 0; i < words->count; i++)
		if (!strcmp(words->word[i], word))
			return true;

	return false;
}

struct words words_split(const char *string, const char *separators)
{
	char *rest = text("%s", string ?: ""), *word;
	struct words words = { };

	while ((word = strsep(&rest, separators)))
		if (*word)
			words_add(&words, word);

	return words;
}

char *words_join(const struct words *words, const char *between)
{
	char *joined = text("%s", words->count ? words->word[0] : "");
	int i;

	for (i = 1; i < words->count; i++)
		joined = text("%s%s%s", joined, between, words->word[i]);

	return joined;
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

struct words folder_list(const char *path)
{
	struct words names = { };
	struct dirent **entries;
	int i, count = scandir(path, &entries, NULL, versionsort);

	for (i = 0; i < count; i++)
		if (entries[i]->d_name[0] != '.')
			words_add(&names, entries[i]->d_name);

	return names;
}

/* Returns 0 or a negative errno. A file that does not exist is no error. */
static int file_load(const char *path, size_t most, struct blob *blob)
{
	/* O_NONBLOCK, so that a FIFO in the file's place cannot hang the program. */
	int error, file = open(path, O_RDONLY | O_NONBLOCK);
	ssize_t got;

	*blob = (struct blob) { };
	if (file < 0)
		return errno == ENOENT || errno == ENOTDIR ? 0 : -errno;

	blob->data = need(calloc(most + 2, 1));
	while ((got = read(file, blob->data + blob->size, most + 1 - blob->size)) > 0)
		blob->size += got;
	error = got < 0 ? -errno : 0;
	close(file);
	blob->data = need(realloc(blob->data, blob->size + 1));

	return blob->size > most ? -EFBIG : error;
}

struct blob file_read(const char *path, size_t most)
{
	struct blob blob;
	int error = file_load(path, most, &blob);

	if (error == -EFBIG)
		die(STATUS_FAILED, "%s is too long, allowed: at most %zu bytes", path, most);
	if (error)
		die(STATUS_FAILED, "cannot read %s: %s", path, strerror(-error));

	return blob;
}

bool file_holds(const char *path, struct blob blob)
{
	struct blob now;

	return !file_load(path, blob.size, &now) && blob_same(now, blob);
}

struct blob blob_of(char *string)
{
	return (struct blob) { string, strlen(string) };
}

bool blob_same(struct blob a, struct blob b)
{
	return a.data && b.data ? a.size == b.size && !memcmp(a.data, b.data, a.size) :
				  a.data == b.data;
}

bool blob_has(struct blob blob, const char *string)
{
	return blob.data && memmem(blob.data, blob.size, string, strlen(string));
}

static int folder_open(const char *file)
{
	return open(dirname(text("%s", file)), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

/* Makes @file's name last through a loss of power. EINVAL means that no sync is needed there. */
static int folder_sync(const char *file)
{
	int error, folder = folder_open(file);

	if (folder < 0)
		return -errno;

	error = fsync(folder) && errno != EINVAL ? -errno : 0;
	close(folder);

	return error;
}

static int make_folders(const char *path)
{
	char *part = text("%s", path), *slash = part;
	int error = 0;

	while (!error && (slash = strchr(slash + 1, '/'))) {
		*slash = '\0';
		if (!exists(part))
			error = mkdir(part, 0755) ? -errno : folder_sync(part);
		*slash = '/';
	}

	return error;
}

static int write_synced(int file, struct blob blob, const struct stat *like)
{
	size_t done;
	ssize_t put;

	for (done = 0; done < blob.size; done += put) {
		put = write(file, blob.data + done, blob.size - done);
		if (put < 0)
			return -errno;
	}

	/* Ignore failures: FAT has no owners or modes, and only root may give a file away. */
	if (fchown(file, like->st_uid, like->st_gid))
		errno = 0;
	fchmod(file, like->st_mode & 07777);

	return fsync(file) ? -errno : 0;
}

static char *link_followed(const char *path)
{
	return realpath(path, NULL) ?: text("%s", path);
}

/*
 * A file's new contents are written under this name first. The name is fixed, so that a later
 * run finds what a killed one left, and hidden, so that run-parts and Xorg do not read it.
 */
static char *draft_path(const char *path)
{
	return text("%s/.%s.kyocera-new", dirname(text("%s", path)), basename(text("%s", path)));
}

void file_sweep(const char *path)
{
	char *draft = draft_path(link_followed(path));

	if (exists(draft))
		unlink(draft);
}

static int write_new(const char *path, const struct blob *old, struct blob new,
		     const struct stat *like)
{
	char *draft = draft_path(path);
	int error, file;

	file_sweep(path);
	file = open(draft, O_WRONLY | O_CREAT | O_EXCL, 0600);
	if (file < 0)
		return -errno;

	error = write_synced(file, new, like);
	close(file);
	/* Compare after the slow sync, which leaves an editor the least time to come between. */
	if (!error && old && !file_holds(path, *old))
		error = -ESTALE;
	if (!error)
		error = rename(draft, path) ? -errno : 0;
	if (error)
		unlink(draft);

	return error;
}

static int write_locked(const char *path, const struct blob *old, struct blob new,
			const struct stat *like)
{
	int folder, error = make_folders(path);

	if (error)
		return error;

	folder = folder_open(path);
	if (folder < 0)
		return -errno;

	/* Two programs that write one file would share its draft. Not every file system locks. */
	flock(folder, LOCK_EX);
	error = write_new(path, old, new, like);
	close(folder);

	return error;
}

int file_swap(const char *path, const struct blob *old, struct blob new, mode_t mode)
{
	struct stat like = { .st_uid = -1, .st_gid = -1, .st_mode = mode };
	char *real = link_followed(path);
	int error;

	if (!stat(real, &like) && !S_ISREG(like.st_mode))
		return -EINVAL;

	if (!new.data && !exists(real))
		return 0;

	if (new.data)
		error = write_locked(real, old, new, &like);
	else if (old && !file_holds(real, *old))
		error = -ESTALE;
	else
		error = unlink(real) ? -errno : 0;

	return error ?: folder_sync(real);
}

int file_replace(const char *path, struct blob blob, mode_t mode)
{
	return file_swap(path, NULL, blob, mode);
}

static char *quoted(const char *word)
{
	char *made = text("'");

	for (; *word; word++)
		made = *word == '\'' ? text("%s'\\''", made) : text("%s%c", made, *word);

	return text("%s'", made);
}

char *own_path(void)
{
	return need(realpath("/proc/self/exe", NULL));
}

struct blob hook_script(const struct words *arguments, const char *remover)
{
	char *self = quoted(own_path()), *command = self;
	int i;

	for (i = 0; i < arguments->count; i++)
		command = text("%s %s", command, quoted(arguments->word[i]));

	return blob_of(text("#!/bin/sh\n"
			    "# Written by %s, and removed by its %s.\n"
			    "# A failure leaves the last tree in place, and must not stop the upgrade.\n"
			    "[ ! -x %s ] || %s >&2 || :\n",
			    program_invocation_short_name, remover, self, command));
}

bool command_run(const char *path)
{
	char *arguments[2] = { text("%s", path), NULL };
	int status;
	pid_t child;

	/* raspi-firmware's hook does nothing unless this variable is set. */
	setenv("DEB_MAINT_PARAMS", "configure", 0);
	fflush(stdout);

	if (posix_spawn(&child, path, NULL, NULL, arguments, environ))
		return false;
	if (waitpid(child, &status, 0) != child)
		return false;

	return !status;
}
