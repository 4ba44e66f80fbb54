/* SPDX-License-Identifier: GPL-2.0-only */
/* Works out what the columns of a CSV file mean, from the lines above its first row of data. */

#ifndef TABLE_H
#define TABLE_H

#include "text.h"

#define MOST_COLUMNS	(2 * MOST_CHANNELS)
#define NO_COLUMN	MOST_COLUMNS
/* An X, as in Saleae's last row and in WaveForms' first ones. */
#define LEVEL_UNKNOWN	2
#define NO_LEVEL	3

enum column {
	COLUMN_IGNORED,
	COLUMN_REMARK,	/* it begins with text or nothing, and must have no levels later */
	COLUMN_TIME,
	COLUMN_LEVEL,	/* one channel */
	COLUMN_WORD,	/* all the channels, as the bits of one number */
};

struct table {
	struct capture *capture;
	struct text *text;
	char separator;
	enum column columns[MOST_COLUMNS];
	unsigned int count, channels;
	unsigned int time_column;	/* NO_COLUMN if each row is the next sample */
	double unit_ps;			/* 0 if the header names no unit */
	int base;			/* of a COLUMN_WORD */
	double hz;			/* the sample rate that the file states, or 0 */
	bool by_sigrok;
	bool truncates;			/* that sigrok cuts the sample period to whole units */
};

/* Reads the header, and names the capture's channels. Returns the first row of data, or NULL. */
char *table_open(struct table *table, struct capture *capture);
/* Returns the next row that is neither blank nor a comment, or NULL. */
char *table_row(const struct table *table);
/* Returns the next cell and advances *@rest, which becomes NULL after the row's last cell. */
char *table_cell(char separator, char **rest);
/* Returns whether @text has only empty cells. */
bool table_blank(const char *text);
/* Returns the level that @cell spells, as "1.0" or "high" do; or LEVEL_UNKNOWN, or NO_LEVEL. */
int table_level(const char *cell);

#endif
