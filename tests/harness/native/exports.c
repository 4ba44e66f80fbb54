// SPDX-License-Identifier: GPL-2.0-only
/* Flat entry points for Python's ctypes. */

#include "core/timing.h"
#include "native.h"

bool timing_is_legal(int model, u32 uv, const struct kyo_timing *timing)
{
	const struct kyo_desc *desc = &kyo_panels[model];
	struct kyo_rules rules;

	return kyo_timing_check(desc, kyo_supply_at(desc, uv), timing, &rules);
}

void timing_bounds(int model, u32 uv, struct kyo_timing *least, struct kyo_timing *most)
{
	kyo_timing_bounds(&kyo_panels[model], kyo_supply_at(&kyo_panels[model], uv), least, most);
}

const char *plan(int model, u32 uv, const u32 *port, struct kyo_carrier *carrier)
{
	struct kyo_port_limits limits = {
		.clock = { port[0], port[1] },
		.min_hblank = port[2], .min_vblank = port[3], .max_height = port[4],
	};
	const struct kyo_desc *desc = &kyo_panels[model];

	return kyo_carrier_plan(&(struct kyo_glass) { desc, kyo_supply_at(desc, uv), &desc->timing },
				&limits, carrier);
}

void encode(int model, const struct kyo_carrier *carrier, const u32 *lanes, bool alternate_bytes,
	    u32 phases, bool reference, const u32 *picture, void *frames)
{
	const struct kyo_desc *desc = &kyo_panels[model];
	struct rig rig = { .wiring = { lanes[0], lanes[1], lanes[2] } };
	u32 phase;

	memcpy(rig.wiring.data, lanes + 3, kyo_stn_data_lines(desc->stn) * sizeof(u32));
	rig.wiring.bus = desc->stn->bus;
	rig.wiring.alternate_bytes = alternate_bytes;
	rig_open(&rig, carrier, desc->timing.hactive, desc->timing.vactive, phases);
	memcpy(rig.picture, picture, sizeof(u32) * desc->timing.hactive * rig.height);

	for (phase = 0; phase < phases; phase++) {
		if (reference)
			reference_frame(&rig, phase, rig.frame);
		else
			rig_encode(&rig, phase);
		memcpy(frames + phase * rig.frame_size, rig.frame, rig.frame_size);
	}
	rig_close(&rig);
}
