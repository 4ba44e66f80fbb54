// SPDX-License-Identifier: GPL-2.0-only
/* Prints error messages, each prefixed with the program's name. */

#include <getopt.h>
#include <stdlib.h>

#include "fail.h"

static __printf(1, 0) void say(const char *format, va_list arguments)
{
	fflush(stdout);
	fprintf(stderr, "%s: ", program_invocation_short_name);
	vfprintf(stderr, format, arguments);
	fputc('\n', stderr);
}

void remark(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(format, arguments);
	va_end(arguments);
}

void die(enum status status, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	say(format, arguments);
	va_end(arguments);
	exit(status);
}

void die_of_flag(int flag, const char *word)
{
	if (flag == ':')
		die(STATUS_USAGE, "%s needs a value; see --help", word);
	if (strncmp(word, "--", 2) && optopt)
		die(STATUS_USAGE, "unknown flag -%c; see --help", optopt);
	die(STATUS_USAGE, "unknown flag %s; see --help", word);
}

void *need(void *allocated)
{
	if (!allocated)
		die(STATUS_SYSTEM, "cannot go on: %s", strerror(errno));

	return allocated;
}

enum status flushed(enum status status)
{
	if (fflush(stdout) || ferror(stdout))
		die(STATUS_SYSTEM, "cannot write the report: %s; send it elsewhere",
		    strerror(errno));

	return status;
}
