// SPDX-License-Identifier: GPL-2.0-only
/* compare SEED CASES: the vector and the portable path against the reference. */

#include <stdlib.h>

#include "native.h"

static const struct kyo_packers *const paths[] = {
	&kyo_portable_packers,
#ifdef CONFIG_KERNEL_MODE_NEON
	&kyo_neon_packers,
#endif
};

static u32 below(u32 limit)
{
	return random() % limit;
}

/* Any bus, with KCG057's times; small, since each row is like the next. */
static void pick_panel(struct kyo_desc *desc, struct kyo_stn *stn)
{
	struct kyo_timing *t = &desc->timing;

	*desc = kyo_panels[KYO_KCG057QV1DB_G00];
	*stn = (struct kyo_stn) {
		.bus = below(3), .mono = below(2), .bright_low = below(2),
		.frame_hz = { 70, 80 }, .constant_load = below(2),
	};
	if (stn->mono && stn->bus != KYO_BUS_PAIR)
		stn->narrow = below(3);
	desc->stn = stn;
	t->hactive = below(3) ? kyo_stn_dots_per_cp(stn) * (8 + below(50)) : 32 * (1 + below(9));
	t->vactive = 2 * (16 + below(16));
	t->clock_hz = 75 * kyo_htotal(t) * kyo_vtotal(t);
}

static void pick_wiring(struct rig *rig, const struct kyo_stn *stn)
{
	u32 lanes[KYO_LANES], count = 0, i;

	/* RGB565 has too few lanes for sixteen data lines. */
	rig->format = below(kyo_stn_data_lines(stn) < 16 ? 3 : 2);
	for (i = 0; i < KYO_LANES; i++) {
		u32 at = below(count + 1);

		if (rig->format == KYO_RGB565 && !(0xf8fcf8 & BIT(i)))
			continue;
		lanes[count] = i;
		lanes[count++] = lanes[at];
		lanes[at] = i;
	}

	rig->wiring = (struct kyo_wiring) { lanes[0], lanes[1], lanes[2], lanes[3] };
	memcpy(rig->wiring.data, lanes + 4, kyo_stn_data_lines(stn) * sizeof(u32));
	rig->wiring.alternate_bytes = kyo_stn_odd_even(stn) && below(2);
}

/* None; one that rises from black, with flats and jumps; or noise. */
static const struct kyo_gamma *pick_gamma(struct kyo_gamma *gamma)
{
	u32 kind = below(3), channel, i, level;

	for (channel = 0; channel < 3; channel++) {
		for (i = 0, level = 0; i < 256; i++, level += below(3))
			gamma->intensity[channel][i] = kind == 1 ? MIN(level, 255) : random();
	}

	return kind ? gamma : NULL;
}

/* Noise, with many dots at their threshold or just above it. */
static void pick_picture(struct rig *rig, u32 phase)
{
	const struct kyo_dither *d = &rig->coder->dither;
	u32 i;

	for (i = 0; i < rig->width * rig->height; i++) {
		u32 x = i % rig->width, y = i / rig->width;
		u32 edge = d->thresholds[phase][y % KYO_TILE][x % KYO_TILE];
		u32 noise = random() ^ (u32)random() << 16;

		if (d->mono)
			edge = (edge >> 8 & 0xff) * 0x010101;
		edge += noise & 0x010101;
		if (rig->rgb565)
			((u16 *)rig->picture)[rig_index(rig, x, y)] = noise;
		else
			((u32 *)rig->picture)[rig_index(rig, x, y)] =
				noise & BIT(28) ? noise : edge;
	}
}

/* Black and white is steady, and no longer so with one grey pixel anywhere. */
static bool sees_one_grey(struct rig *rig, const struct kyo_packers *packers)
{
	u32 cpp = rig->rgb565 ? 2 : 4, count = rig->width * rig->height, i;
	bool steady;

	for (i = 0; i < count; i++)
		memset(rig->picture + i * cpp, 255 * below(2), cpp);
	memset(&rig->coder->scratch, 0, sizeof(rig->coder->scratch));
	steady = rig_steady(rig, packers);
	memset(rig->picture + below(count) * cpp, 0x94, cpp);

	return steady && !rig_steady(rig, packers);
}

/* Returns 1 if the paths agree, 0 if not, and -1 if the port has no carrier. */
static int one_case(void)
{
	struct kyo_port_limits port = {
		.clock.hz = below(2) * (1000000 + below(4000000)),
		.min_hblank = KYO_MIN_HBLANK + below(12), .min_vblank = 1 + below(3),
	};
	u32 phases = 1 + 2 * below((KYO_MAX_PHASES + 1) / 2), phase = below(phases), i;
	struct kyo_carrier carrier;
	struct kyo_gamma gamma;
	struct kyo_desc desc;
	struct kyo_stn stn;
	struct rig rig = { { &desc, desc.supplies, &desc.timing, below(2) } };
	bool same = true;
	void *wanted;

	pick_panel(&desc, &stn);
	if (kyo_carrier_plan(&rig.glass, &port, &carrier))
		return -1;

	pick_wiring(&rig, &stn);
	rig.rgb565 = below(2);
	rig.gamma = pick_gamma(&gamma);
	rig.turn = (int)below(3) - 1;
	rig.look = (struct kyo_look) { {
		below(2) ? 100 : 30 + below(371), below(4) ? 0 : below(256),
		below(2), below(2), below(2)
	} };
	rig_open(&rig, &carrier, phases);
	pick_picture(&rig, phase);
	wanted = malloc(rig.frame_size);
	reference_frame(&rig, phase, wanted);

	for (i = 0; i < ARRAY_SIZE(paths); i++) {
		u32 cut = 1 + below(rig.width - 1);

		rig_black(&rig);
		rig_encode(&rig, paths[i], phase, cut, rig.width);
		rig_encode(&rig, paths[i], phase, 0, cut);
		same &= !memcmp(rig.frame, wanted, rig.frame_size);
	}
	for (i = 0; i < ARRAY_SIZE(paths) && !rig.gamma && !rig.look.value[KYO_LOOK_THRESHOLD]; i++)
		same &= sees_one_grey(&rig, paths[i]);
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
