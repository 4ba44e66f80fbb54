// SPDX-License-Identifier: GPL-2.0-only
/*
 * A library for LD_PRELOAD that disturbs a program at one of its calls that change a file.
 *
 * INTERRUPT_CALLS lists the functions that count, and INTERRUPT_AT is the number of the call,
 * from 1. INTERRUPT_HOW says what happens there:
 *
 *   kill    the program is killed
 *   ctrl-c  the program gets SIGINT
 *   fail    the call fails
 *   break   the call fails, and so does every later one
 *   a path  another program appends a line to that file
 *
 * The library prints "interrupted" when it acts, so a test can tell when it has tried every call.
 */

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name)	((typeof(name) *)dlsym(RTLD_NEXT, #name))

/* Returns true if the call must fail. */
static bool disturb(const char *call)
{
	const char *how = getenv("INTERRUPT_HOW");
	int at = atoi(getenv("INTERRUPT_AT"));
	static int calls;
	FILE *file;

	if (strstr(getenv("INTERRUPT_CALLS"), call))
		calls++;
	else if (calls < at || strcmp(how, "break"))
		return false;
	if (calls < at || (calls > at && strcmp(how, "break")))
		return false;

	fprintf(stderr, "interrupted at %s\n", call);
	if (!strcmp(how, "kill") || !strcmp(how, "ctrl-c")) {
		raise(*how == 'k' ? SIGKILL : SIGINT);
		return false;
	}
	if (*how == '/') {
		file = fopen(how, "a");
		fputs("meanwhile=1\n", file);
		fclose(file);
		return false;
	}

	errno = EIO;

	return true;
}

int open64(const char *path, int flags, ...)
{
	va_list arguments;
	mode_t mode;

	if (!(flags & O_CREAT))
		return REAL(open64)(path, flags);

	va_start(arguments, flags);
	mode = va_arg(arguments, mode_t);
	va_end(arguments);

	return disturb("open") ? -1 : REAL(open64)(path, flags, mode);
}

int mkdir(const char *path, mode_t mode)
{
	return disturb("mkdir") ? -1 : REAL(mkdir)(path, mode);
}

ssize_t write(int file, const void *data, size_t size)
{
	return disturb("write") ? -1 : REAL(write)(file, data, size);
}

/* The test's files need not outlast the machine, so this one saves the time of a real sync. */
int fsync(int file)
{
	return disturb("fsync") ? -1 : 0;
}

int rename(const char *from, const char *to)
{
	return disturb("rename") ? -1 : REAL(rename)(from, to);
}

int unlink(const char *path)
{
	return disturb("unlink") ? -1 : REAL(unlink)(path);
}

/* The commands that the program runs are left alone. */
static void __attribute__((constructor)) spare_children(void)
{
	unsetenv("LD_PRELOAD");
}
