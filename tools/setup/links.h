/* SPDX-License-Identifier: GPL-2.0-only */
/* The references by which the devices of a tree ask for GPIOs, supplies and the like. */

#ifndef LINKS_H
#define LINKS_H

#include "tree.h"

#define LINK_MOST_CELLS	4

enum link_kind {
	LINK_GPIO,	/* also a GPIO hog, and an interrupt from a GPIO */
	LINK_PWM,
	LINK_IO_CHANNEL,
	LINK_SUPPLY,
	LINK_BACKLIGHT,
	LINK_PIN_GROUP,
};

/* One entry of a property such as enable-gpios: a phandle, and the cells that follow it. */
struct link {
	struct link *next;
	enum link_kind kind;
	const struct node *user, *provider;
	const char *property;
	u32 cells[LINK_MOST_CELLS];
	u32 count;
	/* Says why the entry cannot be read, and then @provider is NULL. */
	const char *flaw;
};

#define for_each_link(link, links)	for (link = (links); link; link = link->next)

/* Lists the links of all devices that will probe. */
const struct link *links_read(const struct tree *tree);
/* Returns the first link in @user's @property, or NULL. */
const struct link *link_find(const struct link *links, const struct node *user,
			     const char *property);
/* Returns true if both links ask for the same GPIO, channel or device. */
bool link_same(const struct link *a, const struct link *b);
/* Names a link in a message, such as "enable-gpios of /panel". */
const char *link_name(const struct link *link);
/* Returns true if the GPIO has the flag GPIO_ACTIVE_LOW. */
bool link_is_active_low(const struct link *gpio);

/* Returns the device that @endpoint is linked to, or NULL. */
const struct node *endpoint_remote(const struct node *endpoint);
/* Returns the device at the far end of @device's port @number, or NULL. */
const struct node *port_remote(const struct node *device, u32 number);
/* Returns the first endpoint of @device's port @number, or NULL. */
const struct node *port_endpoint(const struct node *device, u32 number);

#endif
