// SPDX-License-Identifier: GPL-2.0-only
/* Follows a tree's phandles in the way of the kernel's frameworks. */

#include <ctype.h>
#include <stdlib.h>

#include "links.h"

#define GPIO_ACTIVE_LOW	1

/* The property with which a provider says how many cells follow its phandle. */
static const char * const cell_counts[LINK_PIN_GROUP + 1] = {
	[LINK_GPIO] = "#gpio-cells",
	[LINK_PWM] = "#pwm-cells",
	[LINK_IO_CHANNEL] = "#io-channel-cells",
};

static void append(struct link ***last, const struct link *link)
{
	**last = memcpy(need(malloc(sizeof(*link))), link, sizeof(*link));
	*last = &(**last)->next;
}

/* Reads the cells that start at index @at of the link's property. */
static void read_cells(struct link *link, int at, const char *cell_count)
{
	const struct node *provider = link->provider;
	u32 i, left = node_count(link->user, link->property) - at;

	link->count = node_cell(provider, cell_count, 0, 0);
	if (!node_count(provider, cell_count))
		link->flaw = text("refers to %s, which has no %s", provider->path, cell_count);
	else if (link->count > left)
		link->flaw = text("has %u cells after its phandle, and %s needs %u", left,
				  provider->path, link->count);

	for (i = 0; i < link->count && i < LINK_MOST_CELLS; i++)
		link->cells[i] = node_cell(link->user, link->property, at + i, 0);
}

static void read_list(struct link ***last, const struct node *user, const char *property,
		      enum link_kind kind, const char *cell_count)
{
	const struct link blank = { .kind = kind, .user = user, .property = property };
	int at = 0, length = node_count(user, property);
	struct link link = blank;

	/* An empty pin state is legal, and the manual's "init" state is one. */
	if (!length && kind != LINK_PIN_GROUP) {
		link.flaw = "is empty";
		append(last, &link);
	}

	while (at < length) {
		u32 phandle = node_cell(user, property, at++, 0);

		/* A phandle of 0 leaves a place in a list of GPIOs empty. */
		if (!phandle && kind == LINK_GPIO)
			continue;

		link = blank;
		link.provider = tree_phandle(user->tree, phandle);
		if (!link.provider)
			link.flaw = text("refers to phandle %#x, which no node has", phandle);
		else if (cell_count)
			read_cells(&link, at, cell_count);

		if (link.flaw) {
			link.provider = NULL;
			append(last, &link);
			return;
		}
		append(last, &link);
		at += link.count;
	}
}

/* Reads a list that has no phandles, because all its lines are those of @chip. */
static void read_lines(struct link ***last, const struct node *user, const char *property,
		       const struct node *chip, const char *cell_count)
{
	struct link link = { NULL, LINK_GPIO, user, chip, property };
	int at;

	if (!node_get(chip, "#gpio-cells", NULL))
		return;

	for (at = 0; at < node_count(user, property); at += link.count) {
		read_cells(&link, at, cell_count);
		if (link.flaw || !link.count)
			return;
		append(last, &link);
	}
}

/* Returns the kind of the links in the property @name, or -1 if it has none. */
static int kind_of(const char *name)
{
	if (!strcmp(name, "gpio") || !strcmp(name, "gpios") || ends(name, "-gpio"))
		return LINK_GPIO;
	if (ends(name, "-gpios") && !ends(name, "nr-gpios"))
		return LINK_GPIO;
	if (!strcmp(name, "pwms"))
		return LINK_PWM;
	if (!strcmp(name, "io-channels"))
		return LINK_IO_CHANNEL;
	if (ends(name, "-supply"))
		return LINK_SUPPLY;
	if (!strcmp(name, "backlight"))
		return LINK_BACKLIGHT;
	if (begins(name, "pinctrl-") && isdigit((unsigned char)name[strlen("pinctrl-")]))
		return LINK_PIN_GROUP;

	return -1;
}

static void read_node(struct link ***last, const struct node *node)
{
	const void *fdt = node->tree->fdt;
	const char *name;
	int offset;

	if (node_get(node, "gpio-hog", NULL)) {
		read_lines(last, node, "gpios", node->parent, "#gpio-cells");
		return;
	}

	fdt_for_each_property_offset(offset, fdt, node->offset) {
		int kind = fdt_getprop_by_offset(fdt, offset, &name, NULL) ? kind_of(name) : -1;

		if (kind >= 0)
			read_list(last, node, name, kind, cell_counts[kind]);
	}

	read_lines(last, node, "interrupts", node_link(node, "interrupt-parent"),
		   "#interrupt-cells");
	if (node_get(node_link(node, "interrupts-extended"), "#gpio-cells", NULL))
		read_list(last, node, "interrupts-extended", LINK_GPIO, "#interrupt-cells");
}

const struct link *links_read(const struct tree *tree)
{
	struct link *first = NULL, **last = &first;
	const struct node *node;

	for_each_node(node, tree) {
		/* An I2C multiplexer does not probe without its bus. */
		const struct node *bus = node_link(node, "i2c-parent");

		if (node_is_live(node) && (!bus || bus->enabled))
			read_node(&last, node);
	}

	return first;
}

const struct link *link_find(const struct link *links, const struct node *user,
			     const char *property)
{
	const struct link *link;

	for_each_link(link, links)
		if (link->user == user && !strcmp(link->property, property))
			return link;

	return NULL;
}

bool link_same(const struct link *a, const struct link *b)
{
	u32 cells = min_t(u32, a->count, LINK_MOST_CELLS);

	if (!a->provider || a->provider != b->provider || a->kind != b->kind)
		return false;

	/* A GPIO's last cell has its flags. A PWM's channel, if any, comes before its period. */
	if (a->kind == LINK_GPIO && cells > 1)
		cells--;
	if (a->kind == LINK_PWM)
		cells = cells > 1;

	return !memcmp(a->cells, b->cells, cells * sizeof(*a->cells));
}

const char *link_name(const struct link *link)
{
	if (node_get(link->user, "gpio-hog", NULL))
		return text("the hog %s", link->user->path);

	return text("%s of %s", link->property, link->user->path);
}

bool link_is_active_low(const struct link *gpio)
{
	if (gpio->count < 2 || gpio->count > LINK_MOST_CELLS)
		return false;

	return gpio->cells[gpio->count - 1] & GPIO_ACTIVE_LOW;
}

/* Compares a node's name without its unit address. */
static bool is_named(const struct node *node, const char *name)
{
	return begins(node->name, name) && strchr("@", node->name[strlen(name)]);
}

/* Returns the device that an endpoint belongs to, or NULL if @endpoint is not in a port. */
static const struct node *endpoint_device(const struct node *endpoint)
{
	const struct node *port = endpoint ? endpoint->parent : NULL;

	if (!port || !port->parent || !is_named(port, "port"))
		return NULL;

	return is_named(port->parent, "ports") ? port->parent->parent : port->parent;
}

const struct node *endpoint_remote(const struct node *endpoint)
{
	return endpoint_device(node_link(endpoint, "remote-endpoint"));
}

const struct node *port_endpoint(const struct node *device, u32 number)
{
	const struct node *node;

	for (node = device; node_is_within(node, device); node++)
		if (endpoint_device(node) == device &&
		    node_cell(node->parent, "reg", 0, 0) == number)
			return node;

	return NULL;
}

const struct node *port_remote(const struct node *device, u32 number)
{
	return endpoint_remote(port_endpoint(device, number));
}
