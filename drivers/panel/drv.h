/* SPDX-License-Identifier: GPL-2.0-only */
/* One panel, with the state of each part of the driver. Only drv.c and sysfs.c see all of it. */

#ifndef KYO_PANEL_DRV_H
#define KYO_PANEL_DRV_H

#include "core/describe.h"
#include "events.h"
#include "lifetime.h"

struct kyo_device {
	struct kyo_panel panel;
	struct kyo_generic generic;
	enum drm_panel_orientation orientation;
	struct kyo_board board;
	struct kyo_contrast contrast;
	struct kyo_health health;
	struct kyo_power power;
	struct kyo_supervisor supervisor;
	struct kyo_direct direct;
	struct kyo_lifetime lifetime;
	struct kyo_events events;
};

#endif
