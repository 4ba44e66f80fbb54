// SPDX-License-Identifier: GPL-2.0-only
/* Flat entry points for Python's ctypes. They work on the panel last chosen. */

#include "core/cadence.h"
#include "core/describe.h"
#include "core/timing.h"
#include "native.h"

static struct kyo_glass glass;

static void choose(const struct kyo_desc *desc, u32 uv)
{
	glass = (struct kyo_glass) { desc, kyo_supply_at(desc, uv), &desc->timing };
}

void choose_model(int model, u32 uv)
{
	choose(&kyo_panels[model], uv);
}

const char *choose_tree(bool stn, void *get, u32 uv)
{
	static struct kyo_generic generic;
	static struct kyo_reader reader;
	static struct kyo_tree tree;

	tree.get = get;
	reader = (struct kyo_reader) { &tree };
	choose(kyo_describe(&generic, stn, &reader), uv);

	return kyo_failed(&reader) ? reader.error : NULL;
}

bool timing_is_legal(const struct kyo_timing *timing)
{
	struct kyo_rules rules;

	return kyo_timing_check(glass.desc, glass.supply, timing, &rules);
}

void timing_bounds(struct kyo_timing *least, struct kyo_timing *most)
{
	kyo_timing_bounds(glass.desc, glass.supply, least, most);
}

/* The calls of core/cadence.h. Each returns its verdict, and leaves the next check's time. */
static struct kyo_cadence cadence;
s64 cadence_due;

void cadence_start(u32 frame_ns, u32 least_ns, u32 most_ns)
{
	kyo_cadence_start(&cadence, &(struct kyo_frame_time) { frame_ns, least_ns, most_ns }, 0);
	cadence_due = cadence.due;
}

int cadence_frame(s64 now)
{
	int fault = kyo_cadence_frame(&cadence, now);

	cadence_due = cadence.due;

	return fault;
}

int cadence_check(s64 now, bool pending)
{
	int fault = kyo_cadence_check(&cadence, now,
				      pending ? KYO_SIGHT_PENDING : KYO_SIGHT_NOTHING);

	cadence_due = cadence.due;

	return fault;
}

const char *plan(bool needs_m, const u32 *port, struct kyo_carrier *carrier)
{
	struct kyo_port_limits limits = {
		.clock = { port[0], port[1] },
		.min_hblank = port[2], .min_vblank = port[3], .max_height = port[4],
	};

	glass.needs_m = needs_m;

	return kyo_carrier_plan(&glass, &limits, carrier);
}

void encode(const struct kyo_carrier *carrier, const u32 *lanes, bool alternate_bytes, u32 phases,
	    const struct kyo_look *look, bool reference, const u32 *picture, void *frames)
{
	struct rig rig = { glass, { lanes[0], lanes[1], lanes[2], lanes[3] } };
	u32 phase;

	memcpy(rig.wiring.data, lanes + 4, kyo_stn_data_lines(glass.desc->stn) * sizeof(u32));
	rig.wiring.alternate_bytes = alternate_bytes;
	rig.look = *look;
	rig_open(&rig, carrier, phases);
	memcpy(rig.picture, picture, sizeof(u32) * rig.width * rig.height);
	rig_black(&rig);

	for (phase = 0; phase < phases; phase++) {
		if (reference)
			reference_frame(&rig, phase, rig.frame);
		else
			rig_encode(&rig, &kyo_portable_packers, phase, 0, rig.width);
		memcpy(frames + phase * rig.frame_size, rig.frame, rig.frame_size);
	}
	rig_close(&rig);
}
