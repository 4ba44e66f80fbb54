/* SPDX-License-Identifier: GPL-2.0-only */
/* How the programs report errors and exit. */

#ifndef FAIL_H
#define FAIL_H

#include "core/portable.h"

#ifndef __noreturn
#define __noreturn	__attribute__((__noreturn__))
#endif

enum status {
	STATUS_OK,
	STATUS_FAILED,	/* a check or an inspection did not pass */
	STATUS_USAGE,
	STATUS_SYSTEM,
};

/*
 * These print one line on standard error, which should give the cause and the remedy. die()
 * then exits through exit(), so the atexit() handlers run.
 */
__printf(1, 2) void remark(const char *format, ...);
__noreturn __printf(2, 3) void die(enum status status, const char *format, ...);
/* Reports an error that getopt_long() returned. Its option string must begin with a colon. */
__noreturn void die_of_flag(int flag, const char *word);
/* Returns @allocated, or ends the program with errno's message if it is NULL. */
void *need(void *allocated);
/* Flushes standard output and returns @status, or ends the program if writing failed. */
enum status flushed(enum status status);

#endif
