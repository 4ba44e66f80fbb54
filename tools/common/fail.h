/* SPDX-License-Identifier: GPL-2.0-only */
/* How every program here reports an error, and ends. */

#ifndef FAIL_H
#define FAIL_H

#include "core/portable.h"

#ifndef __noreturn
#define __noreturn	__attribute__((__noreturn__))
#endif

enum status {
	STATUS_OK,
	STATUS_FAILED,	/* a check or an inspection */
	STATUS_USAGE,
	STATUS_SYSTEM,
};

/* One line, with the cause and the cure. die() runs the exit handlers. */
__printf(1, 2) void remark(const char *format, ...);
__noreturn __printf(2, 3) void die(enum status status, const char *format, ...);
/* For what getopt_long() returns on an error, given options that begin with a colon. */
__noreturn void die_of_flag(int flag, const char *word);
void *need(void *allocated);
/* For main() to return: @status, unless the output could not be written. */
enum status flushed(enum status status);

#endif
