/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The rules that check.c applies to a panel whose own nodes the modules' reader has accepted.
 * They are about the rest of the board. Each rules-*.c records what it finds through findings.h.
 */

#ifndef RULES_H
#define RULES_H

#include "core/stn-settings.h"
#include "findings.h"
#include "pads.h"

/* One panel, and the board around it. */
struct display {
	const struct node *panel;
	const struct kyo_panel_settings *settings;
	/* The kyo,stn-dpi node and its settings. Both are NULL for a panel without one. */
	const struct node *stn;
	const struct kyo_stn_settings *stn_settings;
	/* Those of the whole tree. */
	const struct link *links;
	const struct pad *pads;
};

/* Returns true for the panel, its kyo,stn-dpi node, and its own supplies, PWM and backlight. */
bool display_owns(const struct display *d, const struct node *node);

/* The right driver must bind to the node, which is a panel or a kyo,stn-dpi node. */
void rules_binding(const struct node *node);
/* The ports must lead from an enabled display controller to the panel, and back. */
void rules_graph(const struct display *d);
/* Every GPIO, PWM, supply and sensor that the panel needs must exist, and be the panel's alone. */
void rules_providers(const struct display *d);
/* The supplies must have legal voltages, and must be able to keep the power order. */
void rules_supplies(const struct display *d);
/* No pad may have two users, and the "default" pin state must hold the signals low. */
void rules_pads(const struct display *d);
/* On a SoC whose RGB port is known, the pad of each signal must be muxed to that port. */
void rules_lanes(const struct display *d);

#endif
