// SPDX-License-Identifier: GPL-2.0-only
/* compare SEED CASES: the vector and the portable path against the reference. */

#include <stdlib.h>

#include "native.h"

static u32 below(u32 limit)
{
	return random() % limit;
}

static void pick_wiring(struct rig *rig, const struct kyo_stn *stn)
{
	u32 lanes[KYO_LANES], count = 0, i;

	/* RGB565 has too few lanes for sixteen data lines. */
	rig->format = below(stn->bus == KYO_BUS_SINGLE_8 ? 3 : 2);
	for (i = 0; i < KYO_LANES; i++) {
		u32 at = below(count + 1);

		if (rig->format == KYO_RGB565 && !(0xf8fcf8 & BIT(i)))
			continue;
		lanes[count] = i;
		lanes[count++] = lanes[at];
		lanes[at] = i;
	}

	rig->wiring = (struct kyo_wiring) { lanes[0], lanes[1], lanes[2] };
	memcpy(rig->wiring.data, lanes + 3, kyo_stn_data_lines(stn) * sizeof(u32));
	rig->wiring.bus = stn->bus;
	rig->wiring.alternate_bytes = stn->bus == KYO_BUS_ODD_EVEN_16 && below(2);
}

/* Noise, with many dots at their threshold or just above it. */
static void pick_picture(struct rig *rig, u32 phase)
{
	u32 width = rig->coder->width, i;

	for (i = 0; i < width * rig->height; i++) {
		u32 edge = rig->coder->thresholds[phase][i / width % KYO_TILE][i % KYO_TILE];
		u32 noise = random() ^ (u32)random() << 16;

		rig->picture[i] = noise & 0x10000000 ? noise : edge + (noise & 0x010101);
	}
}

/* Returns 1 if the paths agree, 0 if not, and -1 if the port has no carrier. */
static int one_case(void)
{
	const struct kyo_desc *desc = &kyo_panels[below(KYO_NUM_MODELS)];
	struct kyo_port_limits port = {
		.clock.hz = below(2) * (8000000 + below(40000000)),
		.min_hblank = KYO_MIN_HBLANK + below(40), .min_vblank = 1 + below(3),
	};
	u32 phases = 1 + 2 * below((KYO_MAX_PHASES + 1) / 2), phase = below(phases), i;
	struct kyo_carrier carrier;
	bool same = true;
	struct rig rig;
	void *wanted;

	if (!desc->stn || kyo_carrier_plan(&(struct kyo_glass) { desc, desc->supplies, &desc->timing },
					   &port, &carrier))
		return -1;

	pick_wiring(&rig, desc->stn);
	rig_open(&rig, &carrier, desc->timing.hactive, desc->timing.vactive, phases);
	pick_picture(&rig, phase);
	wanted = malloc(rig.frame_size);
	reference_frame(&rig, phase, wanted);

	for (i = 0; i < 2; i++) {
		memset(rig.frame, 0xa5, rig.frame_size);
		kyo_encode_black(rig.coder, rig.frame, rig.pitch);
		rig.coder->pack = i ? vector_pack() : kyo_pack_portable;
		rig_encode(&rig, phase);
		same &= !memcmp(rig.frame, wanted, rig.frame_size);
	}
	free(wanted);
	rig_close(&rig);

	return same;
}

int main(int argc, char **argv)
{
	int counts[2] = { };

	srandom(atoi(argv[1]));
	while (counts[0] + counts[1] < atoi(argv[2])) {
		int same = one_case();

		if (same >= 0)
			counts[same]++;
	}
	printf("%d identical, %d different\n", counts[1], counts[0]);

	return !!counts[0];
}
