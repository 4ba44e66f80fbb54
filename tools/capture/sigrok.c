// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads sigrok's session file: a zip archive with a "metadata" file, and the raw samples in
 * numbered parts. libsigrok is not used, because it would pull in GLib and every analyser's
 * driver.
 */

#include <endian.h>
#include <stdlib.h>
#include <zip.h>

#include "capture.h"

#define MOST_METADATA	16384
#define MOST_UNIT	4
#define READ_SAMPLES	32768

struct session {
	struct capture *capture;
	zip_t *zip;
	char stem[64];
	unsigned int unit;
	u32 mask;
	double hz, period;
	u64 sample;
};

static size_t read_some(struct session *s, zip_file_t *file, void *buffer, size_t size)
{
	zip_int64_t got = zip_fread(file, buffer, size);

	if (got < 0)
		capture_die(s->capture, "it is damaged: %s", zip_file_strerror(file));

	return got;
}

static void take_setting(struct session *s, const char *key, const char *value)
{
	if (!strcmp(key, "samplerate")) {
		s->hz = rate_parse(value);
	} else if (!strcmp(key, "unitsize")) {
		s->unit = strtoul(value, NULL, 10);
	} else if (!strcmp(key, "capturefile")) {
		snprintf(s->stem, sizeof(s->stem), "%s", value);
	} else if (!strncmp(key, "probe", 5) && strtoul(key + 5, NULL, 10)) {
		u32 channel = MIN(strtoul(key + 5, NULL, 10), U16_MAX) - 1;

		capture_name(s->capture, channel, value);
		s->mask |= BIT(channel);
	}
}

static void read_metadata(struct session *s)
{
	zip_file_t *file = zip_fopen(s->zip, "metadata", 0);
	char text[MOST_METADATA + 1] = "", *rest = text, *line;

	if (!file)
		capture_die(s->capture, "it is a zip without sigrok's metadata; from Saleae's Logic, export the raw data as CSV");
	if (read_some(s, file, text, MOST_METADATA) == MOST_METADATA)
		capture_die(s->capture, "its metadata is too long, allowed: under %d bytes",
			    MOST_METADATA);
	zip_fclose(file);

	while ((line = strsep(&rest, "\r\n"))) {
		char *value = strchr(line, '=');

		line[strcspn(line, " =")] = '\0';
		if (value)
			take_setting(s, line, value + 1 + strspn(value + 1, " "));
	}

	if (!s->mask || !*s->stem)
		capture_die(s->capture, "it has no logic channels");
	if (s->unit < 1 || s->unit > MOST_UNIT)
		capture_die(s->capture, "its unitsize is %u, allowed: 1 to %d", s->unit, MOST_UNIT);
	if (!s->hz && !s->capture->asked_hz)
		capture_die(s->capture, "its samplerate is missing, or outside 1 Hz to 1 THz; give it with --sample-rate");
	s->mask &= U32_MAX >> 8 * (MOST_UNIT - s->unit);
	s->period = PS_PER_S / (s->hz ?: s->capture->asked_hz);
	capture_rate(s->capture, s->hz);
}

/*
 * Finds the samples that differ from their predecessor. The loop has no branch for that,
 * because the CPU could not predict it.
 */
static void scan(struct session *s, const u8 *bytes, size_t count)
{
	static u32 places[READ_SAMPLES + 1], levels[READ_SAMPLES + 1];
	u32 last = s->capture->started ? s->capture->levels : ~(u32)bytes[0], mask = s->mask;
	size_t i, found = 0, unit = s->unit;

	for (i = 0; i < count; i++, bytes += unit) {
		u32 now;

		memcpy(&now, bytes, sizeof(now));
		now = le32toh(now) & mask;
		places[found] = i;
		levels[found] = now;
		found += now != last;
		last = now;
	}

	if ((s->sample + count) * s->period > (double)MOST_SECONDS * PS_PER_S)
		capture_die(s->capture, "it is too long, allowed: %d seconds", MOST_SECONDS);
	for (i = 0; i < found; i++)
		capture_add(s->capture, (s64)(s->sample + places[i]) * s->period, levels[i]);
	s->sample += count;
	s->capture->end = s->sample * s->period;
}

static bool read_part(struct session *s, const char *name)
{
	static u8 bytes[MOST_UNIT * (READ_SAMPLES + 1)];
	zip_file_t *file;
	size_t got;

	if (zip_name_locate(s->zip, name, 0) < 0)
		return false;

	file = zip_fopen(s->zip, name, 0);
	if (!file)
		capture_die(s->capture, "it is damaged: %s", zip_strerror(s->zip));
	while (!s->capture->done) {
		got = read_some(s, file, bytes, s->unit * READ_SAMPLES);
		if (!got)
			break;
		if (got % s->unit)
			capture_die(s->capture, "%s ends within a sample", name);
		scan(s, bytes, got / s->unit);
	}
	zip_fclose(file);

	return true;
}

void sigrok_read(struct capture *capture)
{
	struct session s = { capture, zip_open(capture->path, ZIP_RDONLY, NULL) };
	unsigned int part;
	char name[96];

	if (!s.zip)
		capture_die(capture, "it is a zip that is cut or damaged");
	read_metadata(&s);

	/* Old versions of sigrok write a single part, without a number. */
	read_part(&s, s.stem);
	for (part = 1; !capture->done; part++) {
		snprintf(name, sizeof(name), "%s-%u", s.stem, part);
		if (!read_part(&s, name))
			break;
	}

	snprintf(name, sizeof(name), "%s-%u", s.stem, part + 1);
	if (!capture->done && zip_name_locate(s.zip, name, 0) >= 0)
		capture_die(capture, "it lacks the part %s-%u", s.stem, part);
	zip_discard(s.zip);
}
