/* SPDX-License-Identifier: GPL-2.0-only */
/* Helpers for text that comes from a user's file. */

#ifndef PLAIN_H
#define PLAIN_H

#include <ctype.h>
#include <string.h>

/* The bytes to skip at the start of a file, where some editors put a byte-order mark. */
static inline size_t byte_order_mark(const char *text)
{
	static const char mark[] = "\xef\xbb\xbf";

	return strncmp(text, mark, strlen(mark)) ? 0 : strlen(mark);
}

/* Replaces unprintable characters with '?' in place, so that a terminal cannot act on them. */
static inline char *make_printable(char *text)
{
	char *at;

	for (at = text; *at; at++)
		*at = isprint((unsigned char)*at) ? *at : '?';

	return text;
}

#endif
