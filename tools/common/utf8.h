/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps a user's text readable, whichever encoding it came in. */

#ifndef UTF8_H
#define UTF8_H

#include <stdlib.h>

#include "fail.h"

/* Returns the bytes in the UTF-8 character at @text, or 0 if that is not valid. */
static inline size_t utf8_length(const char *text)
{
	static const u32 least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const u8 *at = (const u8 *)text;
	size_t length = 2 + (*at >= 0xe0) + (*at >= 0xf0), i;
	u32 code = *at & 0x7f >> length;

	if (*at < 0xc0 || *at >= 0xf8)
		return *at < 0x80;

	for (i = 1; i < length; i++) {
		if ((at[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (at[i] & 0x3f);
	}
	if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
		return 0;

	return length;
}

/* Returns a copy of @text for the caller to free. Bytes that are not UTF-8 are read as Latin-1. */
static inline char *as_utf8(const char *text)
{
	char *copy = need(malloc(2 * strlen(text) + 1)), *to = copy;

	while (*text) {
		size_t length = utf8_length(text);

		if (length) {
			to = mempcpy(to, text, length);
			text += length;
		} else {
			*to++ = 0xc0 | (u8)*text >> 6;
			*to++ = 0x80 | (*text++ & 0x3f);
		}
	}
	*to = '\0';

	return copy;
}

/* Shortens @text to at most @bytes, between two characters. */
static inline void utf8_cut(char *text, size_t bytes)
{
	if (strlen(text) <= bytes)
		return;

	while (bytes && (text[bytes] & 0xc0) == 0x80)
		bytes--;
	text[bytes] = '\0';
}

/* Replaces control characters and invalid bytes with '?', so that a terminal cannot act on them. */
static inline char *utf8_printable(char *text)
{
	size_t length;
	u8 *at;

	for (at = (u8 *)text; *at; at += length ?: 1) {
		length = utf8_length((char *)at);
		if (!length || *at < ' ' || *at == 0x7f || (*at == 0xc2 && at[1] < 0xa0))
			memset(at, '?', length ?: 1);
	}

	return text;
}

#endif
