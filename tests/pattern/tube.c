// SPDX-License-Identifier: GPL-2.0-only
/*
 * Counts the time that a tube has been on, over all boots.
 *
 * The driver's backlight_seconds starts from zero at each probe. The saved record holds the total,
 * the identity of the probe that it last counted, and that probe's seconds which the total already
 * includes. Saving twice therefore adds nothing twice, and since the three values are replaced
 * together, a loss of power cannot separate them.
 */

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store.h"
#include "tube.h"

#define BOOT_ID		"/proc/sys/kernel/random/boot_id"
#define COUNTER		"backlight_seconds"
#define MOST_DIGITS	12

/* The hours until the light has halved, from each datasheet's "Backlight Characteristics". */
static const struct life {
	unsigned int least, typical;	/* 0 if the datasheet gives none */
} lives[KYO_NUM_MODELS] = {
	[KYO_TCG057VG1AC_G50] = { 50000, 75000 },
	[KYO_TCG062HV1AE_G00] = { 36000, 54000 },
	[KYO_KCG057QV1DB_G00] = { 36000, 54000 },
	[KYO_KCB060VG1CB_A02] = { 0, 20000 },
	[KYO_KHB104SV1AA_G81] = { 25000, 40000 },
};

enum key { FORMAT, PANEL, TOTAL, PROBE, PROBE_SECONDS, NUM_KEYS };

static const char * const keys[NUM_KEYS] = {
	"format", "panel", "total_seconds", "probe", "probe_seconds",
};

struct record {
	long long total;
	char probe[64];
	long long probe_seconds;
};

struct reader {
	const struct kyo_desc *desc;
	struct record *record;
	char part[KEYFILE_PART_LEN];
	bool has[NUM_KEYS];
};

static const char *lacking_key(void *context)
{
	const struct reader *r = context;
	int key;

	for (key = 0; key < NUM_KEYS; key++)
		if (!r->has[key])
			return keys[key];

	return NULL;
}

static const char *take_seconds(const char *value, long long *seconds)
{
	if (!keyfile_number(value, MOST_DIGITS, seconds) || *seconds < 0)
		return "whole seconds, with at most 12 digits";

	return NULL;
}

static const char *take_line(void *context, const char *line)
{
	struct reader *r = context;
	const char *value = NULL;
	long long format = 0;
	int key;

	for (key = 0; key < NUM_KEYS && !value; key++)
		value = r->has[key] ? NULL : keyfile_value(line, keys[key]);
	if (!value)
		return "format=, panel=, total_seconds=, probe= and probe_seconds=, once each";

	r->has[--key] = true;
	switch (key) {
	case FORMAT:
		keyfile_number(value, 1, &format);
		return format == 1 ? NULL : "format=1";
	case PANEL:
		return keyfile_part(value, r->desc, r->part);
	case TOTAL:
		return take_seconds(value, &r->record->total);
	case PROBE:
		snprintf(r->record->probe, sizeof(r->record->probe), "%.*s",
			 (int)keyfile_length(value), value);
		return NULL;
	default:
		return take_seconds(value, &r->record->probe_seconds);
	}
}

/* Reads the saved record. A missing file gives an empty one. */
static enum status read_saved(struct tube *tube, struct record *saved)
{
	struct reader r = { tube->desc, saved };
	char why[WHY_LEN];
	int ret;

	*saved = (struct record) { };
	ret = keyfile_read(tube->path, &(struct keyfile) { take_line, lacking_key, &r }, why);
	if (ret == -ENOENT)
		return STATUS_OK;
	if (ret && ret != -EBADMSG) {
		memcpy(tube->why, why, WHY_LEN);
		return STATUS_SYSTEM;
	}

	if (!ret && !strcmp(r.part, tube->desc->part))
		return STATUS_OK;
	if (!ret)
		snprintf(why, WHY_LEN, "it is for %s, and this is %s", r.part, tube->desc->part);
	snprintf(tube->why, WHY_LEN, "%.200s; correct it, or start again with --set-hours", why);

	return STATUS_FAILED;
}

/*
 * Reads the first line of @path, and its inode number. Both come from one open file, so they
 * belong together even if the driver is reloaded meanwhile.
 */
static enum status read_kernel_file(struct tube *tube, const char *path, char *line, int size,
				    ino_t *inode)
{
	FILE *file = fopen(path, "re");
	struct stat about;
	bool done;

	done = file && fgets(line, size, file);
	if (done)
		done = !fstat(fileno(file), &about);
	if (!done)
		snprintf(tube->why, WHY_LEN, "cannot read %.160s: %s", path, strerror(errno));
	if (file)
		fclose(file);
	if (!done)
		return STATUS_SYSTEM;

	line[strcspn(line, "\n")] = '\0';
	*inode = about.st_ino;

	return STATUS_OK;
}

/*
 * Reads the driver's counter, and the identity of its probe. Each probe creates the counter's
 * file anew, and sysfs hands out inode numbers in rising order, so the number names the probe
 * within one boot.
 */
static enum status read_probe(const struct panel *panel, struct tube *tube, struct record *now)
{
	char path[PATH_MAX + sizeof(COUNTER)], boot[40], seconds[24];
	enum status status;
	ino_t inode;

	status = read_kernel_file(tube, BOOT_ID, boot, sizeof(boot), &inode);
	if (status)
		return status;

	snprintf(path, sizeof(path), "%s/" COUNTER, panel->sysfs);
	status = read_kernel_file(tube, path, seconds, sizeof(seconds), &inode);
	if (status)
		return status;

	snprintf(now->probe, sizeof(now->probe), "%s/%llu", boot, (unsigned long long)inode);
	now->probe_seconds = atoll(seconds);

	return STATUS_OK;
}

static void start(const struct panel *panel, struct tube *tube)
{
	*tube = (struct tube) { .desc = panel->desc, .seconds = -1 };
	store_path(panel, "hours", tube->path);
}

/* Fills in the record that is saved, and the one that should be saved now. */
static enum status count(const struct panel *panel, struct tube *tube, struct record *saved,
			 struct record *now)
{
	enum status status;

	start(panel, tube);
	status = read_saved(tube, saved);
	if (status)
		return status;

	status = read_probe(panel, tube, now);
	if (status)
		return status;

	now->total = saved->total + now->probe_seconds;
	if (!strcasecmp(now->probe, saved->probe) && now->probe_seconds >= saved->probe_seconds)
		now->total -= saved->probe_seconds;
	tube->seconds = now->total;

	return STATUS_OK;
}

/* @lock is the result of store_lock(), which may be an error. */
static enum status write_record(int lock, struct tube *tube, const struct record *record)
{
	char text[256];
	int ret = lock;

	snprintf(text, sizeof(text), "%s=1\n%s=%s\n%s=%lld\n%s=%s\n%s=%lld\n", keys[FORMAT],
		 keys[PANEL], tube->desc->part, keys[TOTAL], record->total,
		 keys[PROBE], record->probe, keys[PROBE_SECONDS], record->probe_seconds);
	if (lock >= 0)
		ret = store_replace(lock, tube->path, text);
	if (ret) {
		snprintf(tube->why, WHY_LEN, "cannot save the hours: %s; %s", strerror(-ret),
			 store_remedy(ret));
		return STATUS_SYSTEM;
	}
	tube->seconds = record->total;

	return STATUS_OK;
}

enum status tube_count(const struct panel *panel, struct tube *tube)
{
	struct record saved, now;

	return count(panel, tube, &saved, &now);
}

enum status tube_save(const struct panel *panel, struct tube *tube)
{
	struct record saved, now;
	int lock = store_lock();
	enum status status = count(panel, tube, &saved, &now);

	/* Spare the flash memory while the tube is off. */
	if (!status && (now.total != saved.total || !saved.probe[0]))
		status = write_record(lock, tube, &now);
	if (lock >= 0)
		close(lock);

	return status;
}

enum status tube_set(const struct panel *panel, long long seconds, struct tube *tube)
{
	struct record now = { .total = seconds };
	int lock = store_lock();
	enum status status;

	start(panel, tube);
	status = read_probe(panel, tube, &now);
	if (!status)
		status = write_record(lock, tube, &now);
	if (lock >= 0)
		close(lock);

	return status;
}

static struct life life_of(const struct kyo_desc *desc)
{
	return desc->generic ? (struct life) { } : lives[desc - kyo_panels];
}

unsigned int tube_rated_hours(const struct kyo_desc *desc)
{
	return life_of(desc).least ?: life_of(desc).typical;
}

static long long used_percent(const struct tube *tube)
{
	return 100 * tube->seconds / SECONDS_PER_HOUR / tube_rated_hours(tube->desc);
}

static void put_if(struct json_object *object, const char *key, bool known, long long value)
{
	if (known)
		put_int(object, key, value);
	else
		put_text(object, key, NULL);
}

void tube_describe(const struct tube *tube, struct json_object *object)
{
	struct life life = life_of(tube->desc);
	bool known = tube->seconds >= 0, rated = known && life.typical;

	put_text(object, "file", tube->path);
	put_if(object, "total_seconds", known, tube->seconds);
	put_if(object, "hours", known, tube->seconds / SECONDS_PER_HOUR);
	put_if(object, "life_min_hours", life.least, life.least);
	put_if(object, "life_typical_hours", life.typical, life.typical);
	put_if(object, "life_used_percent", rated, rated ? used_percent(tube) : 0);
	put_text(object, "error", tube->why[0] ? tube->why : NULL);
}

void tube_print(const struct tube *tube)
{
	struct life life = life_of(tube->desc);

	if (tube->seconds < 0)
		return;

	printf("%s: the backlight has been on for %lld h %lld min", tube->desc->part,
	       tube->seconds / SECONDS_PER_HOUR, tube->seconds / 60 % 60);
	if (life.typical)
		printf(", which is %lld %% of its %s life of %u h", used_percent(tube),
		       life.least ? "minimum" : "typical", tube_rated_hours(tube->desc));
	putchar('\n');
}
