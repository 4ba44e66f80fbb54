/* SPDX-License-Identifier: GPL-2.0-only */
/* Names what a node holds and the driver does not read. */

#ifndef KYO_UNREAD_H
#define KYO_UNREAD_H

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/string.h>

#include "bus.h"

/* @names ends with NULL; one that ends with a dash is a prefix. */
static inline bool kyo_name_in(const char *name, const char * const *names)
{
	for (; *names; names++)
		if ((*names)[strlen(*names) - 1] == '-' ? strstarts(name, *names) :
							  !strcmp(name, *names))
			return true;

	return false;
}

/* @lists ends with NULL too. */
static inline bool kyo_name_known(const char *name, const char * const **lists)
{
	for (; lists && *lists; lists++)
		if (kyo_name_in(name, *lists))
			return true;

	return false;
}

/* Our name for the format that another driver's property gives, or NULL. */
static inline const char *kyo_foreign_format(struct device_node *node, const char *name)
{
	const char *text;
	u32 number;
	int i;

	if (!strcmp(name, "data-mapping") || !strcmp(name, "interface-pix-fmt")) {
		if (of_property_read_string(node, name, &text))
			return "...";
		number = strstr(text, "565") ? 16 : strstr(text, "666") ? 18 : 24;
	} else if ((strcmp(name, "bus-format") && strcmp(name, "bus-width")) ||
		   of_property_read_u32(node, name, &number)) {
		return NULL;
	}

	for (i = 0; kyo_bus_format_at(i); i++)
		if (number == kyo_bus_format_at(i)->code ||
		    number == hweight32(kyo_bus_format_at(i)->lanes))
			return kyo_bus_format_at(i)->name;

	return "...";
}

static inline void kyo_warn_unread_in(struct device *dev, struct device_node *node,
				      const char * const **known)
{
	static const char * const harmless[] = {
		"name", "compatible", "status", "phandle", "linux,phandle", "label", "reg",
		"#address-cells", "#size-cells", "remote-endpoint", "bootph-", NULL
	};
	struct property *property;

	for (property = node->properties; property; property = property->next) {
		const char *name = property->name, *format;

		if (kyo_name_in(name, harmless) || kyo_name_known(name, known))
			continue;

		format = kyo_foreign_format(node, name);
		if (format)
			dev_warn(dev, "%s is ignored: write kyo,bus-format = \"%s\"\n", name,
				 format);
		else
			dev_warn(dev, "%s in %pOFn is %s, and ignored\n", name, node,
				 strstarts(name, "kyo,") ? "unknown" : "not for this driver");
	}
}

/* @known has the properties and the child nodes, other than the ports, that are read. */
static inline void kyo_warn_unread(struct device *dev, const char * const **known)
{
	struct device_node *child;

	if (!IS_ENABLED(CONFIG_OF))
		return;

	kyo_warn_unread_in(dev, dev->of_node, known);
	for_each_endpoint_of_node(dev->of_node, child)
		kyo_warn_unread_in(dev, child, NULL);
	for_each_child_of_node(dev->of_node, child)
		if (!strstarts(child->name, "port") && !kyo_name_known(child->name, known))
			dev_warn(dev, "the node %pOFn is not for this driver, and ignored\n",
				 child);
}

#endif
