// SPDX-License-Identifier: GPL-2.0-only
/* A device claims a pin through a pinctrl state that it selects, as a GPIO, or as an interrupt. */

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

static u64 group_pins(const struct chips *chips, const struct node *group)
{
	const struct node *part;
	u64 pins = 0;

	if (!group || !node_is_within(group->parent, chips->mux))
		return 0;

	for (part = group; node_is_within(part, group); part++)
		pins |= chips->header->group(part);

	return pins;
}

static u64 state_pins(const struct chips *chips, const struct node *node, u32 state)
{
	const char *name = text("pinctrl-%u", state);
	u64 pins = 0;
	int i;

	for (i = 0; i < node_count(node, name); i++)
		pins |= group_pins(chips, tree_phandle(node->tree, node_cell(node, name, i, 0)));

	return pins;
}

u64 claims_muxed(const struct header *header, const struct node *node)
{
	struct chips chips = chips_find(header, node->tree);

	return state_pins(&chips, node, 0);
}

/*
 * The kernel selects the state "default" for any device. An I2C multiplexer has none. It selects
 * state n for each transfer on its bus n, so only the buses that have devices count.
 */
static u64 selected_pins(const struct chips *chips, const struct node *node)
{
	const char *compatible = node_text(node, "compatible");
	const struct node *device;
	u64 pins = 0;
	int state;

	if (!node_get(node, "pinctrl-0", NULL))
		return 0;

	state = fdt_stringlist_search(node->tree->fdt, node->offset, "pinctrl-names", "default");
	if (state >= 0 || !node_text(node, "pinctrl-names") ||
	    (compatible && strcmp(compatible, "i2c-mux-pinctrl")))
		return state_pins(chips, node, MAX(state, 0));

	for (device = node + 1; node_is_within(device, node); device++)
		if (device->enabled && device->parent->parent == node)
			pins |= state_pins(chips, node, node_cell(device->parent, "reg", 0, 0));

	return pins;
}

/* A node without interrupt-parent inherits it, unless its own parent is a controller. */
static u64 interrupt_pins(const struct chips *chips, const struct node *node)
{
	const struct node *holder = node, *chip;
	u64 pins = 0;
	int i;

	if (!node_count(node, "interrupts"))
		return 0;

	while (holder->parent && !node_get(holder, "interrupt-parent", NULL) &&
	       !node_get(holder->parent, "#interrupt-cells", NULL))
		holder = holder->parent;
	chip = node_link(holder, "interrupt-parent") ?: holder->parent;

	/* The GPIO controllers of all these boards take two cells for an interrupt. */
	for (i = 0; i < node_count(node, "interrupts"); i += 2)
		pins |= line_pin(chips, chip, node_cell(node, "interrupts", i, 0));

	return pins;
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

	return pins | selected_pins(chips, node) | interrupt_pins(chips, node) |
	       list_pins(chips, node, "interrupts-extended", "#interrupt-cells");
}

static bool will_probe(const struct node *node)
{
	const struct node *bus = node_link(node, "i2c-parent");

	return node_is_live(node) && (!bus || bus->enabled);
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

struct claim *claim_outside(const char *name, u64 pins, const char *cause, struct claim *next)
{
	struct claim *claim = need(malloc(sizeof(*claim)));
	size_t size = strlen(name) + 256;
	void *fdt = need(malloc(size));

	/* Whoever reads a claim expects a node, so it gets one in a tree of its own. */
	fdt_must(fdt_create_empty_tree(fdt, size));
	fdt_child(fdt, 0, name);
	*claim = (struct claim) { next, &tree_index(fdt)->nodes[1], pins, cause };

	return claim;
}

void claims_release(const struct header *header, void *fdt, u64 pins)
{
	struct chips chips = chips_find(header, tree_index(fdt));
	int i, kept = 0, count = node_count(chips.mux, "pinctrl-0");
	fdt32_t *groups = need(calloc(count + 1, sizeof(*groups)));

	for (i = 0; i < count; i++) {
		u32 phandle = node_cell(chips.mux, "pinctrl-0", i, 0);

		if (!(group_pins(&chips, tree_phandle(chips.mux->tree, phandle)) & pins))
			groups[kept++] = cpu_to_fdt32(phandle);
	}
	if (kept < count)
		fdt_must(fdt_setprop(fdt, chips.mux->offset, "pinctrl-0", groups,
				     kept * sizeof(*groups)));
}
