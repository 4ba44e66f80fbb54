/* SPDX-License-Identifier: GPL-2.0-only */
/* Waiting for keys, signals, events and time. */

#ifndef INPUT_H
#define INPUT_H

#include "core/portable.h"

/* What input_wait() returns in place of a byte. */
enum {
	INPUT_END = -1,
	INPUT_SIGNAL = -2,
	INPUT_TIMEOUT = -3,
	INPUT_EVENT = -4,
};

/* From now on a signal ends a wait, and not the program. */
void input_catch_signals(void);
/* Puts the terminal in raw mode until exit: keys arrive one by one, and are not echoed. */
void input_raw(void);
double input_now(void);
/* Returns the date and the time in UTC, as a report gives them. */
const char *input_date(void);
/*
 * Waits for a key (if @keys), an event on @fd, a signal or @deadline, which is on the clock of
 * input_now(). A negative @fd or @deadline means none.
 */
int input_wait(bool keys, int fd, double deadline);
/* Reads a line and trims its blanks. Returns false at the end of input, or on a signal. */
bool input_line(char *line, size_t size);

/* Reads a key for tuning. Up, down, right and left are returned as ], [, + and -; Escape as q. */
int input_key(void);
/* Whether the tuning continues after @key. */
bool input_goes_on(int key);
/* Whether the key that ended the tuning keeps what was tuned. */
bool input_keeps(int key);

#endif
