// SPDX-License-Identifier: GPL-2.0-only
/* Reads and replaces files, and makes the strings that name them. */

#include <dirent.h>
#include <fcntl.h>
#include <libgen.h>
#include <spawn.h>
#include <stdlib.h>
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

struct blob file_read(const char *path, size_t most)
{
	/* O_NONBLOCK, so that a FIFO in the file's place cannot hang the program. */
	int file = open(path, O_RDONLY | O_NONBLOCK);
	struct blob blob = { };
	ssize_t got = -1;

	if (file < 0 && (errno == ENOENT || errno == ENOTDIR))
		return blob;

	blob.data = need(calloc(most + 2, 1));
	while (file >= 0) {
		got = read(file, blob.data + blob.size, most + 1 - blob.size);
		if (got <= 0)
			break;
		blob.size += got;
	}
	if (got < 0)
		die(STATUS_FAILED, "cannot read %s: %s", path, strerror(errno));
	if (blob.size > most)
		die(STATUS_FAILED, "%s is too long, allowed: at most %zu bytes", path, most);
	close(file);
	blob.data = need(realloc(blob.data, blob.size + 1));

	return blob;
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

static void make_folders(const char *path)
{
	char *part = text("%s", path), *slash = part;

	while ((slash = strchr(slash + 1, '/'))) {
		*slash = '\0';
		mkdir(part, 0755);
		*slash = '/';
	}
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

static int write_new(const char *path, struct blob blob, const struct stat *like)
{
	char *new = text("%s.XXXXXX", path);
	int error, file = mkstemp(new);

	if (file < 0)
		return -errno;

	error = write_synced(file, blob, like);
	if (!error)
		error = rename(new, path) ? -errno : 0;
	close(file);
	if (error)
		unlink(new);

	return error;
}

int file_replace(const char *path, struct blob blob, mode_t mode)
{
	struct stat like = { .st_uid = -1, .st_gid = -1, .st_mode = mode };
	char *real = realpath(path, NULL) ?: text("%s", path);
	int error, folder;

	if (!stat(real, &like) && !S_ISREG(like.st_mode))
		return -EINVAL;

	if (blob.data) {
		make_folders(real);
		error = write_new(real, blob, &like);
	} else {
		error = unlink(real) && errno != ENOENT ? -errno : 0;
	}

	/* Sync the folder too, because the user may cut the power right after this. */
	folder = open(dirname(real), O_RDONLY);
	if (folder >= 0) {
		fsync(folder);
		close(folder);
	}

	return error;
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
