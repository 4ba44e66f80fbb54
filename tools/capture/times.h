/* SPDX-License-Identifier: GPL-2.0-only */
/* Parses the times, units and rates that capture files spell out. */

#ifndef TIMES_H
#define TIMES_H

#include "fail.h"

struct decimal {
	double value;
	char mark;		/* the decimal point or comma, or 0 */
	bool has_exponent;
	/* The value of the last digit, if a trailing zero shows that the digits are fixed; or 0. */
	double place;
};

/* Parses a number such as "-1,5E-06". Returns what follows it, or NULL if there is no number. */
const char *decimal_parse(const char *text, struct decimal *decimal);
/* Returns the picoseconds in a unit such as "ms" or "nanoseconds", or 0 if @word is not one. */
double unit_parse(const char *word);
/* Parses an ISO 8601 time into whole seconds since 1970 and their fraction, or returns false. */
bool date_parse(const char *text, s64 *seconds, struct decimal *fraction);
/* Parses a rate such as "24 MHz", "24M" or "24e6". Returns 0 if @text is not a rate. */
double rate_parse(const char *text);

#endif
