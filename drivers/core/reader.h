/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reads and checks the properties of one device tree node, in the kernel and in the programs.
 *
 * A reader keeps the first error that it meets. After that it reads no more numbers, and its
 * callers keep their defaults. So a caller can read one property after another, and test for an
 * error once at the end.
 *
 * The functions are inline because both modules use them, and neither depends on the other.
 */

#ifndef KYO_CORE_READER_H
#define KYO_CORE_READER_H

#include "panels.h"

#define KYO_ERROR_LEN	320

/* A node in the format of panel-timing.yaml, with the typical value of each field. */
struct kyo_tree_timing {
	struct kyo_timing timing;
	/* These are 0, 1 or KYO_ABSENT. */
	int hsync_active, vsync_active, de_active, pixelclk_active, syncclk_active;
	bool interlaced, doublescan, doubleclk;
};

#define KYO_ABSENT	(-1)

/* A node of the kernel's tree, of a blob, or of a folder such as /proc/device-tree. */
struct kyo_tree {
	/*
	 * Returns the bytes of a property of the node, or of its @child, and NULL if there is no
	 * such property. Without a @name, it returns NULL only if @child does not exist. The
	 * bytes need to last only until the next call.
	 */
	const void *(*get)(void *context, const char *child, const char *name, int *length);
	void *context;
	/*
	 * Parses @child, which exists and is "panel-timing" or "display-timings". Of the latter
	 * it takes the native mode. Returns false if a property is missing or malformed.
	 */
	bool (*get_timing)(const struct kyo_tree *tree, const char *child,
			   struct kyo_tree_timing *timing);
	/* Optional. Reports something that does not make the probe fail. */
	void (*warn)(void *context, const char *text);
};

struct kyo_reader {
	const struct kyo_tree *tree;
	const char *child;		/* the child node that is being read, or NULL */
	char error[KYO_ERROR_LEN];	/* empty until the first error */
};

static inline bool kyo_failed(const struct kyo_reader *r)
{
	return r->error[0];
}

__printf(2, 3)
static inline void kyo_read_err(struct kyo_reader *r, const char *format, ...)
{
	va_list arguments;
	int at = 0;

	if (kyo_failed(r))
		return;

	if (r->child)
		at = snprintf(r->error, sizeof(r->error), "%s: ", r->child);
	va_start(arguments, format);
	vsnprintf(r->error + at, sizeof(r->error) - at, format, arguments);
	va_end(arguments);
}

__printf(2, 3)
static inline void kyo_read_warn(struct kyo_reader *r, const char *format, ...)
{
	char text[KYO_ERROR_LEN];
	va_list arguments;

	if (!r->tree->warn)
		return;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	r->tree->warn(r->tree->context, text);
}

static inline const void *kyo_get(struct kyo_reader *r, const char *name, int *length)
{
	const void *bytes = r->tree->get(r->tree->context, r->child, name, length);

	if (!bytes)
		*length = 0;

	return bytes;
}

static inline bool kyo_has(struct kyo_reader *r, const char *name)
{
	int length;

	return kyo_get(r, name, &length);
}

static inline bool kyo_has_child(struct kyo_reader *r, const char *child)
{
	int length;

	return r->tree->get(r->tree->context, child, NULL, &length);
}

static inline u32 kyo_cell(const u8 *bytes)
{
	return (u32)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

/* As in gpiolib, the suffix may be -gpios or -gpio, and a phandle of 0 means no GPIO. */
static inline bool kyo_has_gpio(struct kyo_reader *r, const char *function)
{
	static const char * const suffixes[] = { "gpios", "gpio" };
	const u8 *bytes;
	unsigned int i;
	char name[32];
	int length;

	for (i = 0; i < ARRAY_SIZE(suffixes); i++) {
		snprintf(name, sizeof(name), "%s-%s", function, suffixes[i]);
		bytes = kyo_get(r, name, &length);
		if (length >= 4 && kyo_cell(bytes))
			return true;
	}

	return false;
}

/* @form tells the user what to write. */
static inline void kyo_need(struct kyo_reader *r, const char *name, const char *form)
{
	if (!kyo_has(r, name))
		kyo_read_err(r, "%s is required: %s", name, form);
}

/* Returns NULL if the property is absent, and "" if it is not a string. */
static inline const char *kyo_text(struct kyo_reader *r, const char *name, int *length)
{
	const char *text = kyo_get(r, name, length);

	return text && (*length < 1 || text[*length - 1]) ? "" : text;
}

/* Returns the position of @wanted in a list of strings, or KYO_ABSENT. */
static inline int kyo_find_text(struct kyo_reader *r, const char *name, const char *wanted)
{
	int length, at, index = 0;
	const char *list = kyo_get(r, name, &length);

	if (!length || list[length - 1])
		return KYO_ABSENT;

	for (at = 0; at < length; at += strlen(list + at) + 1, index++)
		if (!strcmp(list + at, wanted))
			return index;

	return KYO_ABSENT;
}

/* Returns the number of whole cells in a property; 0 if it is absent. */
static inline int kyo_count(struct kyo_reader *r, const char *name)
{
	int length;

	kyo_get(r, name, &length);

	return length / 4;
}

/* Reads exactly @count numbers. If the property is absent, @values keeps its defaults. */
static inline void kyo_numbers(struct kyo_reader *r, const char *name, int count, s32 min, s32 max,
			       u32 *values)
{
	int length, i;
	const u8 *bytes = kyo_get(r, name, &length);

	if (!bytes || kyo_failed(r))
		return;

	if (length != 4 * count)
		kyo_read_err(r, "%s has %d numbers, allowed: %d", name, length / 4, count);
	for (i = 0; i < count && !kyo_failed(r); i++) {
		s32 value = kyo_cell(bytes + 4 * i);

		if (value < min || value > max)
			kyo_read_err(r, "%s is %lld, allowed: %d to %d", name,
				     min < 0 ? value : (long long)(u32)value, min, max);
		else
			values[i] = value;
	}
}

static inline u32 kyo_number(struct kyo_reader *r, const char *name, s32 min, s32 max,
			     u32 fallback)
{
	kyo_numbers(r, name, 1, min, max, &fallback);

	return fallback;
}

/* @names ends with NULL. An entry that ends with a dash is a prefix. */
static inline bool kyo_name_in(const char *name, const char * const *names)
{
	for (; *names; names++) {
		size_t length = strlen(*names);

		if (!strncmp(name, *names, length + ((*names)[length - 1] != '-')))
			return true;
	}

	return false;
}

/* Returns true for a property that any node or endpoint may have, whatever its driver reads. */
static inline bool kyo_name_is_standard(const char *name)
{
	static const char * const names[] = {
		"name", "compatible", "status", "phandle", "linux,phandle", "label", "reg",
		"#address-cells", "#size-cells", "remote-endpoint", "bootph-", NULL
	};

	return kyo_name_in(name, names);
}

#endif
