/* SPDX-License-Identifier: GPL-2.0-only */
/* The pin states of an overlay, which must mux the pins that carry the panel's signals. */

#ifndef STATES_H
#define STATES_H

#include "places.h"

/* Returns true if the overlay has the pin groups that the functions below work on. */
bool states_exist(const struct places *places);
/* Returns true if the state "active" muxes every pin of the panel's bus. */
bool states_cover_bus(const struct places *places);
/* Makes @overlay mux the pins in @places, and no others. */
void states_write(const struct places *places, void *overlay);

#endif
