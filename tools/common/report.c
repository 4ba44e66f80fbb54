// SPDX-License-Identifier: GPL-2.0-only
/* Short forms of the json-c calls. */

#include <stdlib.h>

#include "report.h"
#include "utf8.h"

/* JSON must be UTF-8, which a file's name, for one, need not be. */
static struct json_object *new_text(const char *value)
{
	struct json_object *object;
	char *text;

	if (!value)
		return NULL;

	text = as_utf8(value);
	object = need(json_object_new_string(text));
	free(text);

	return object;
}

void put_text(struct json_object *object, const char *key, const char *value)
{
	json_object_object_add(object, key, new_text(value));
}

void append_text(struct json_object *array, const char *value)
{
	json_object_array_add(array, new_text(value));
}

void put_int(struct json_object *object, const char *key, long long value)
{
	json_object_object_add(object, key, need(json_object_new_int64(value)));
}

void put_bool(struct json_object *object, const char *key, bool value)
{
	json_object_object_add(object, key, need(json_object_new_boolean(value)));
}

void put_hz(struct json_object *object, const char *key, double value)
{
	char text[32];

	snprintf(text, sizeof(text), "%.2f", value);
	json_object_object_add(object, key, need(json_object_new_double_s(value, text)));
}

struct json_object *put_array(struct json_object *object, const char *key)
{
	struct json_object *array = need(json_object_new_array());

	json_object_object_add(object, key, array);

	return array;
}

struct json_object *append_object(struct json_object *array)
{
	struct json_object *object = need(json_object_new_object());

	json_object_array_add(array, object);

	return object;
}

void finish_json(struct json_object *object, bool wanted)
{
	int style = JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED |
		    JSON_C_TO_STRING_NOSLASHESCAPE;

	if (wanted)
		puts(json_object_to_json_string_ext(object, style));
	json_object_put(object);
}
