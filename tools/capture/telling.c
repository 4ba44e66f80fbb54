// SPDX-License-Identifier: GPL-2.0-only
/* Writes each part of identify's report both as text and as JSON. */

#include <stdlib.h>

#include "telling.h"

void tell(const struct telling *t, const char *format, ...)
{
	va_list arguments;
	char line[512];

	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	append_text(t->notes, line);
	if (t->text)
		printf("- %s\n", line);
}

void tell_description(const struct telling *t, const char *overlay, const char *tree,
		      const char *parameters)
{
	put_text(t->report, "overlay", overlay);
	put_text(t->report, "device_tree", tree);
	put_text(t->report, "parameters", parameters);
	if (t->text)
		printf("\n%s\nsudo kyocera-setup %s %s\n\n", tree, overlay, parameters);
}
