// SPDX-License-Identifier: GPL-2.0-only
/* A device claims a pin through its first pinctrl state, as a GPIO, or as an interrupt. */

#include <stdlib.h>

#include "claims.h"

/* The nodes of a header's GPIO controllers and pin controller, in one tree. */
struct chips {
	const struct header *header;
	const struct node *banks[MOST_BANKS], *mux;
};

static struct chips chips_find(const struct header *header, const struct tree *tree)
{
	struct chips chips = { header };
	int bank;

	for (bank = 0; bank < MOST_BANKS && header->banks[bank]; bank++)
		chips.banks[bank] = tree_named(tree, "/__symbols__", header->banks[bank]);
	if (header->mux)
		chips.mux = tree_named(tree, "/__symbols__", header->mux);

	return chips;
}

static u64 line_pin(const struct chips *chips, const struct node *chip, u32 line)
{
	int bank;

	for (bank = 0; chip && bank < MOST_BANKS; bank++)
		if (chip == chips->banks[bank])
			return pin_bit(chips->header->gpio(bank, line));

	return 0;
}

/*
 * Returns the pins in the property @name. That is a list of phandles, each followed by as many
 * cells as the property @cells of the phandle's node says.
 */
static u64 list_pins(const struct chips *chips, const struct node *node, const char *name,
		     const char *cells)
{
	u64 pins = 0;
	int i;

	for (i = 0; i + 1 < node_count(node, name); i++) {
		const struct node *chip = tree_phandle(node->tree, node_cell(node, name, i, 0));

		pins |= line_pin(chips, chip, node_cell(node, name, i + 1, 0));
		i += (u8)node_cell(chip, cells, 0, 0);
	}

	return pins;
}

u64 claims_gpios(const struct header *header, const struct node *node, const char *name)
{
	struct chips chips = chips_find(header, node->tree);

	return list_pins(&chips, node, name, "#gpio-cells");
}

static bool is_within(const struct node *node, const struct node *ancestor)
{
	while (node && node != ancestor)
		node = node->parent;

	return node;
}

static u64 state_pins(const struct chips *chips, const struct node *node)
{
	const struct node *group, *part;
	u64 pins = 0;
	int i;

	for (i = 0; i < node_count(node, "pinctrl-0"); i++) {
		group = tree_phandle(node->tree, node_cell(node, "pinctrl-0", i, 0));
		if (!group || !is_within(group->parent, chips->mux))
			continue;
		for (part = group; is_within(part, group); part++)
			pins |= chips->header->group(part);
	}

	return pins;
}

u64 claims_muxed(const struct header *header, const struct node *node)
{
	struct chips chips = chips_find(header, node->tree);

	return state_pins(&chips, node);
}

static u64 node_pins(const struct chips *chips, const struct node *node)
{
	const void *fdt = node->tree->fdt;
	const char *name;
	u64 pins = 0;
	int i;

	if (node_get(node, "gpio-hog", NULL)) {
		for (i = 0; i < node_count(node, "gpios"); i += 2)
			pins |= line_pin(chips, node->parent, node_cell(node, "gpios", i, 0));
		return pins;
	}

	fdt_for_each_property_offset(i, fdt, node->offset)
		if (fdt_getprop_by_offset(fdt, i, &name, NULL) &&
		    (ends(name, "gpio") || ends(name, "gpios")))
			pins |= list_pins(chips, node, name, "#gpio-cells");

	return pins | state_pins(chips, node) |
	       list_pins(chips, node, "interrupts-extended", "#interrupt-cells") |
	       line_pin(chips, node_link(node, "interrupt-parent"),
			node_cell(node, "interrupts", 0, U32_MAX));
}

static bool will_probe(const struct node *node)
{
	const struct node *bus = node_link(node, "i2c-parent");

	return node->enabled && (!bus || bus->enabled) && !begins(node->path, "/__") &&
	       strcmp(node->path, "/aliases");
}

struct claim *claims_read(const struct header *header, const void *fdt, const struct claim *before,
			  const char *cause)
{
	/* The claims point into the tree, so index a copy that later changes cannot affect. */
	const struct tree *tree = tree_index(fdt_copy(fdt, 0));
	const struct node *node, *console = tree_named(tree, "/aliases", "serial0");
	struct chips chips = chips_find(header, tree);
	struct claim *first = NULL, **last = &first;
	const struct claim *old;

	for_each_node(node, tree) {
		struct claim claim = { .node = node, .cause = cause };

		if (!will_probe(node))
			continue;

		/* Raspberry Pi OS's trees leave the console's group for the firmware to fill. */
		claim.pins = node_pins(&chips, node);
		if (node == console && !node_count(node_link(node, "pinctrl-0"), "brcm,pins") &&
		    node_get(node_link(node, "pinctrl-0"), "brcm,pins", NULL))
			claim.pins |= header->console;
		if (!claim.pins)
			continue;

		for (old = before; old; old = old->next)
			if (!strcmp(old->node->path, node->path) && !(claim.pins & ~old->pins))
				claim.cause = old->cause;
		*last = memcpy(need(malloc(sizeof(claim))), &claim, sizeof(claim));
		last = &(*last)->next;
	}

	return first;
}
