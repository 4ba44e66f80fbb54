/* SPDX-License-Identifier: GPL-2.0-only */
/* Helpers for building a program's JSON report. */

#ifndef REPORT_H
#define REPORT_H

#include <json.h>

#include "fail.h"

void put_text(struct json_object *object, const char *key, const char *value);
void put_int(struct json_object *object, const char *key, long long value);
void put_bool(struct json_object *object, const char *key, bool value);
void put_hz(struct json_object *object, const char *key, double value);
struct json_object *put_array(struct json_object *object, const char *key);
void append_text(struct json_object *array, const char *value);
struct json_object *append_object(struct json_object *array);
/* Prints @object if @wanted, and frees it. */
void finish_json(struct json_object *object, bool wanted);

#endif
