/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The settings in a kyo,stn-dpi node, checked against its panel and with the defaults filled in.
 * The probe and the programs both use this code, so they accept and refuse the same trees.
 */

#ifndef KYO_CORE_STN_SETTINGS_H
#define KYO_CORE_STN_SETTINGS_H

#include "encode.h"
#include "panel-settings.h"

#define KYO_STN_CONTROLLER	"kyo,stn-dpi"

struct kyo_stn_settings {
	struct kyo_glass glass;
	const struct kyo_bus_format *bus;
	struct kyo_wiring wiring;
	u32 lanes;			/* a bit for each lane that is in use */
	struct kyo_port_limits limits;	/* as far as the tree knows them */
	struct kyo_carrier carrier;	/* planned for those limits */
	u32 phases;
	struct kyo_look look;		/* until user space changes it */
};

/* The properties that are read. The list ends with NULL. */
extern const char * const kyo_stn_controller_properties[];

/* Leaves any error in @r. @panel must outlive @s. */
void kyo_stn_settings_read(struct kyo_stn_settings *s, const struct kyo_panel_settings *panel,
			   struct kyo_reader *r);
const char *kyo_no_carrier_text(const struct kyo_glass *glass, const struct kyo_port_limits *limits,
				const char *why, char text[KYO_ERROR_LEN]);
void kyo_stn_settings_show(const struct kyo_stn_settings *s, struct seq_file *file);

#endif
