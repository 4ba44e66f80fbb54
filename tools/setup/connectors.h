/* SPDX-License-Identifier: GPL-2.0-only */
/* The connectors of the five Kyocera panels. */

#ifndef CONNECTORS_H
#define CONNECTORS_H

#include "core/panels.h"
#include "files.h"

struct connector {
	const char *signals[2];	/* for each connector, its signals' names from pin 1 upwards */
	const char *ground;	/* the name of the ground pins */
	unsigned int vdd_ma;	/* the most that VDD draws */
};

/* Returns NULL for a generic panel. */
const struct connector *connector_of(const struct kyo_desc *desc);
/* Returns the numbers of the pins that carry @signal, or "" if there is none. */
const char *connector_pins(const struct connector *connector, const char *signal);

#endif
