/* SPDX-License-Identifier: GPL-2.0-only */
/* Gives core/reader.h a device's node, and warns of what that node holds in vain. */

#ifndef KYO_TREE_H
#define KYO_TREE_H

#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/string.h>

#include "compat.h"
#include "core/bus.h"

static inline const void *kyo_of_get(void *context, const char *child, const char *name,
				     int *length)
{
	struct device *dev = context;
	struct device_node *node = dev->of_node;
	struct property *property;

	if (child) {
		node = of_get_child_by_name(node, child);
		/* The parent, which the device holds, keeps its children. */
		of_node_put(node);
	}
	if (!name)
		return node;

	property = of_find_property(node, name, length);
	if (!property)
		return NULL;

	return property->value ?: "";
}

static inline void kyo_of_warn(void *context, const char *text)
{
	dev_warn(context, "%s\n", text);
}

static inline struct kyo_tree kyo_of_tree(struct device *dev)
{
	return (struct kyo_tree) { .get = kyo_of_get, .warn = kyo_of_warn, .context = dev };
}

/* Logs the reader's error, if it has one, and returns the probe's error code. */
static inline int kyo_read_result(const struct kyo_reader *r)
{
	if (kyo_failed(r))
		return dev_err_probe(r->tree->context, -EINVAL, "%s\n", r->error);

	return 0;
}

/*
 * If @name is how another driver gives the bus format, returns the value of kyo,bus-format that
 * means the same, or "..." if there is none. Returns NULL for any other property.
 */
static inline const char *kyo_translate_format(struct device_node *node, const char *name)
{
	const char *text;
	u32 number = 24;
	int i;

	if (!strcmp(name, "data-mapping") || !strcmp(name, "interface-pix-fmt")) {
		if (of_property_read_string(node, name, &text))
			return "...";
		if (strstr(text, "565"))
			number = 16;
		else if (strstr(text, "666"))
			number = 18;
	} else if (!strcmp(name, "bus-format") || !strcmp(name, "bus-width")) {
		if (of_property_read_u32(node, name, &number))
			return NULL;
	} else {
		return NULL;
	}

	for (i = 0; kyo_bus_format_at(i); i++)
		if (number == kyo_bus_format_at(i)->code ||
		    number == hweight32(kyo_bus_format_at(i)->lanes))
			return kyo_bus_format_at(i)->name;

	return "...";
}

/* Returns true if the driver reads a property or a child node of this name. */
typedef bool kyo_known_fn(const char *name, const void *context);

static inline void kyo_warn_unread_in(struct device *dev, struct device_node *node,
				      kyo_known_fn *known, const void *context)
{
	struct property *property;

	for (property = node->properties; property; property = property->next) {
		const char *name = property->name, *format;

		if (kyo_name_is_standard(name) || (known && known(name, context)))
			continue;

		format = kyo_translate_format(node, name);
		if (format)
			dev_warn(dev, "%s is ignored: write kyo,bus-format = \"%s\"\n", name,
				 format);
		else
			dev_warn(dev, "%s in %pOFn is %s, and ignored\n", name, node,
				 strstarts(name, "kyo,") ? "unknown" : "not for this driver");
	}
}

/* Warns of misspelt properties, and of those that were written for another driver. */
static inline void kyo_warn_unread(struct device *dev, kyo_known_fn *known, const void *context)
{
	struct device_node *child;

	if (!IS_ENABLED(CONFIG_OF))
		return;

	kyo_warn_unread_in(dev, dev->of_node, known, context);
	for_each_endpoint_of_node(dev->of_node, child)
		kyo_warn_unread_in(dev, child, NULL, NULL);
	for_each_child_of_node(dev->of_node, child)
		if (!strstarts(child->name, "port") && !known(child->name, context))
			dev_warn(dev, "the node %pOFn is not for this driver, and ignored\n",
				 child);
}

#endif
