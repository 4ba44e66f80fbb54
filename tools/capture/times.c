// SPDX-License-Identifier: GPL-2.0-only
/*
 * strtod() is not used for times, because it takes no decimal comma, does not tell how many digits
 * a number has, and would take most of the time that reading a CSV file needs.
 */

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>
#include <time.h>

#include "times.h"

#define LEAST_HZ	1
#define MOST_HZ		1e12
#define MOST_EXPONENT	300

static double times_ten_to(double value, long exponent)
{
	static const double powers[] = {
		1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
	};
	unsigned long size = labs(exponent);
	double power = size < ARRAY_SIZE(powers) ? powers[size] : pow(10, size);

	return exponent < 0 ? value / power : value * power;
}

static const char *add_digits(const char *text, double *value)
{
	for (; *text >= '0' && *text <= '9'; text++)
		*value = *value * 10 + (*text - '0');

	return text;
}

const char *decimal_parse(const char *text, struct decimal *d)
{
	const char *first = text + (*text == '-' || *text == '+'), *at, *fraction;
	long decimals = 0, exponent = 0;
	double digits = 0;
	bool padded;
	char *end;

	*d = (struct decimal) { };
	at = add_digits(first, &digits);
	if (*at == '.' || *at == ',') {
		d->mark = *at;
		fraction = at + 1;
		at = add_digits(fraction, &digits);
		decimals = at - fraction;
	}
	if (at - first == !!d->mark)
		return NULL;

	/* A single zero, as in "1.0", only marks a number as one that can have a fraction. */
	padded = digits && decimals > 1 && at[-1] == '0';
	if (*at == 'e' || *at == 'E') {
		exponent = strtol(at + 1, &end, 10);
		if (end == at + 1 || exponent < -MOST_EXPONENT || exponent > MOST_EXPONENT)
			return NULL;
		d->has_exponent = true;
		at = end;
	}

	d->value = times_ten_to(*text == '-' ? -digits : digits, exponent - decimals);
	if (padded)
		d->place = times_ten_to(1, exponent - decimals);

	return at;
}

double unit_parse(const char *word)
{
	static const struct {
		const char *name;
		double ps;
	} prefixes[] = {
		{ "", 1e12 }, { "m", 1e9 }, { "milli", 1e9 }, { "u", 1e6 }, { "micro", 1e6 },
		/* The micro sign, and the Greek letter that looks the same. */
		{ "\xc2\xb5", 1e6 }, { "\xce\xbc", 1e6 },
		{ "n", 1e3 }, { "nano", 1e3 }, { "p", 1 }, { "pico", 1 },
		{ "f", 0.001 }, { "femto", 0.001 },
	};
	static const char * const stems[] = { "s", "sec", "secs", "second", "seconds" };
	unsigned int prefix, stem;

	for (prefix = 0; prefix < ARRAY_SIZE(prefixes); prefix++) {
		size_t length = strlen(prefixes[prefix].name);

		if (strncasecmp(word, prefixes[prefix].name, length))
			continue;
		for (stem = 0; stem < ARRAY_SIZE(stems); stem++)
			if (!strcasecmp(word + length, stems[stem]))
				return prefixes[prefix].ps;
	}

	return 0;
}

/* Only differences between times matter, so the time zone is ignored. */
bool date_parse(const char *text, s64 *seconds, struct decimal *fraction)
{
	struct tm date = { };

	text = strptime(text, "%Y-%m-%d", &date);
	if (!text || (*text != 'T' && *text != ' '))
		return false;
	text = strptime(text + 1, "%H:%M:%S", &date);
	if (!text)
		return false;

	*seconds = timegm(&date);
	*fraction = (struct decimal) { };
	if (*text == '.' || *text == ',')
		text = decimal_parse(text, fraction);

	return text && strchr("Z+-", *text);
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

	if (*end && strcasecmp(end, "Hz") && strcasecmp(end, "S/s") && strcasecmp(end, "Sa/s"))
		return 0;

	return hz >= LEAST_HZ && hz <= MOST_HZ ? hz : 0;
}
