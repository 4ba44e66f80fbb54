// SPDX-License-Identifier: GPL-2.0-only
/* Detects a file's format from its first bytes, and infers the sample rate if it has none. */

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

#include "plain.h"
#include "capture.h"

#define FORMATS		"allowed: sigrok's .sr, VCD, or Saleae's CSV of digital channels"
#define LEAST_HZ	1
#define MOST_HZ		1e12
/* A period must span this many of the file's time units, or rounding would let any period fit. */
#define LEAST_UNITS	4
#define MOST_PARTS	1000

void capture_die(const struct capture *capture, const char *format, ...)
{
	char why[400];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(why, sizeof(why), format, arguments);
	va_end(arguments);

	die(STATUS_USAGE, "%s: %s", capture->path, make_printable(why));
}

void capture_name(struct capture *capture, unsigned int channel, const char *name)
{
	if (channel >= MOST_CHANNELS)
		capture_die(capture, "it has %u channels or more, allowed: %d", channel + 1,
			    MOST_CHANNELS);

	snprintf(capture->names[channel], NAME_BYTES, "%s", *name ? name : "unnamed");
	make_printable(capture->names[channel]);
}

void capture_flush(struct capture *s)
{
	if (s->count && !s->done)
		s->done = !s->take(s->context, s->batch, s->count);
	s->count = 0;
}

void capture_play(struct capture *s, take_fn *take, void *context)
{
	s->take = take;
	s->context = context;
	s->started = false;
	s->done = false;
	s->read(s);
	capture_flush(s);
	if (!s->started)
		capture_die(s, "it has no samples");
}

double rate_parse(const char *text)
{
	char *end;
	double hz = strtod(text, &end);
	const char *prefix;

	end += strspn(end, " ");
	prefix = *end ? strchr("kmg", tolower((unsigned char)*end)) : NULL;
	if (prefix)
		hz *= *prefix == 'k' ? 1e3 : *prefix == 'm' ? 1e6 : 1e9;
	end += !!prefix;

	return hz >= LEAST_HZ && hz <= MOST_HZ &&
	       (!*end || !strcasecmp(end, "Hz") || !strcasecmp(end, "S/s")) ? hz : 0;
}

/*
 * Returns whether every gap between changes is a whole number of periods, give or take one
 * @unit, for some period within @slack of *@period. If so, it refines *@period.
 */
static bool grid_fits(const struct change *c, size_t count, s64 unit, double *period, double slack)
{
	double least = *period - slack, most = *period + slack;
	size_t i;

	for (i = 2; i < count; i++) {
		double gap = c[i].ps - c[i - 1].ps;
		double fewest = ceil((gap - unit) / most), fullest = floor((gap + unit) / least);

		if (fewest > fullest)
			return false;
		if (fewest == fullest && fewest) {
			least = fmax(least, (gap - unit) / fewest);
			most = fmin(most, (gap + unit) / fewest);
		}
	}
	*period = most;

	return true;
}

/*
 * Infers the sample period as the coarsest grid that the first changes lie on. The analyser's
 * real period may be shorter if the signals are in step with it, so this errs towards "cannot
 * tell".
 */
static bool guess_tick(void *context, const struct change *c, size_t count)
{
	s64 shortest = S64_MAX, common = 0, unit = 1, gap, rest;
	struct capture *s = context;
	size_t i;

	if (s->tick)
		return false;

	for (i = 2; i < count; i++) {
		gap = c[i].ps - c[i - 1].ps;
		shortest = gap ? MIN(shortest, gap) : shortest;
		for (; gap; common = gap, gap = rest)
			rest = common % gap;
	}
	while (common && common % (10 * unit) == 0)
		unit *= 10;

	s->tick_is_guess = true;
	s->tick = common ?: PS_PER_S;
	for (i = 1; common && i <= MOST_PARTS; i++) {
		double period = (double)shortest / i;

		if (period < LEAST_UNITS * unit || period <= common)
			break;
		if (grid_fits(c, count, unit, &period, (double)unit / i)) {
			s->tick = ceil(period) + unit;
			break;
		}
	}

	return false;
}

struct capture *capture_open(const char *path, double hz)
{
	static struct capture only;
	struct capture *s = &only;
	char head[4096] = "", *text = head;
	struct stat kind;
	size_t size;
	FILE *file;

	s->path = path;
	if (!stat(path, &kind) && !S_ISREG(kind.st_mode))
		capture_die(s, "it is not a plain file; save the capture in one, since it is read more than once");
	file = fopen(path, "rb");
	if (!file)
		die(STATUS_SYSTEM, "cannot read %s: %s", path, strerror(errno));
	size = fread(head, 1, sizeof(head) - 1, file);
	fclose(file);

	text += strspn(text, "\xef\xbb\xbf \t\r\n\"");
	if (!size)
		capture_die(s, "it is empty");
	else if (!strncmp(head, "PK", 2))
		s->read = sigrok_read;
	else if (strlen(head) < size)
		capture_die(s, "it is binary, or UTF-16; " FORMATS);
	else if (!strncasecmp(text, "time", 4) || !strncasecmp(text, "sep=", 4))
		s->read = csv_read;
	else if (*text == '$' || strstr(text, "\n$"))
		s->read = vcd_read;
	else
		capture_die(s, "it begins with '%.*s'; " FORMATS,
			    (int)MIN(strcspn(text, "\r\n"), 20), text);

	if (hz)
		s->tick = ceil(PS_PER_S / hz);
	capture_play(s, guess_tick, s);

	return s;
}
