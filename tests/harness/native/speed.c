// SPDX-License-Identifier: GPL-2.0-only
/*
 * speed: the best time, in ns, of each way to handle an 800x600 frame.
 * speed FRAMES: only encodes that many, for counting instructions.
 */

#include <stdlib.h>
#include <time.h>

#include "native.h"

#define ROUNDS	200
#define SCALE	10

enum job { MEMCPY, VECTOR, PORTABLE, REFERENCE, TALL_MEMCPY, TALL_VECTOR, NUM_JOBS };

static void open_tall(struct rig *rig, u32 scale)
{
	const struct kyo_desc *desc = &kyo_panels[KYO_KHB104SV1AA_G81];
	struct kyo_port_limits port = { .min_hblank = 6, .min_vblank = 1 };
	struct kyo_carrier carrier;
	u32 i;

	*rig = (struct rig) { .wiring = { 16, 17, 18, .bus = desc->stn->bus } };
	for (i = 0; i < KYO_MAX_DATA_LANES; i++)
		rig->wiring.data[i] = i;
	kyo_carrier_plan(&(struct kyo_glass) { desc, desc->supplies, &desc->timing }, &port, &carrier);
	carrier.rows *= scale;
	carrier.timing.vactive *= scale;
	rig_open(rig, &carrier, desc->timing.hactive, desc->timing.vactive * scale, 1);
}

static size_t pixels(const struct rig *rig)
{
	return rig->coder->width * rig->height;
}

static long time_job(enum job job, struct rig *rig, void *copy)
{
	struct timespec start, end;

	rig->coder->pack = job == PORTABLE ? kyo_pack_portable : vector_pack();
	clock_gettime(CLOCK_MONOTONIC, &start);
	if (job == MEMCPY || job == TALL_MEMCPY)
		memcpy(copy, rig->picture, pixels(rig) * sizeof(u32));
	else if (job == REFERENCE)
		reference_data(rig, 0, rig->frame);
	else
		rig_encode(rig, 0);
	/* Keeps the compiler from dropping the copy. */
	__asm__ __volatile__("" : : "r"(copy) : "memory");
	clock_gettime(CLOCK_MONOTONIC, &end);

	return (end.tv_sec - start.tv_sec) * NSEC_PER_SEC + end.tv_nsec - start.tv_nsec;
}

int main(int argc, char **argv)
{
	static const char * const names[] = {
		"memcpy", "vector", "portable", "reference", "tall-memcpy", "tall-vector"
	};
	struct rig plain, tall;
	enum job job;
	void *copy;
	size_t i;

	open_tall(&plain, 1);
	if (argc > 1) {
		for (i = atoi(argv[1]); i; i--)
			rig_encode(&plain, 0);
		return 0;
	}

	open_tall(&tall, SCALE);
	copy = malloc(pixels(&tall) * sizeof(u32));
	for (i = 0; i < pixels(&tall); i++)
		tall.picture[i] = random();
	memcpy(plain.picture, tall.picture, pixels(&plain) * sizeof(u32));

	for (job = 0; job < NUM_JOBS; job++) {
		long best = NSEC_PER_SEC;

		for (i = 0; i < ROUNDS; i++) {
			long took = time_job(job, job < TALL_MEMCPY ? &plain : &tall, copy);

			best = min_t(long, best, took);
		}
		printf("%s %ld\n", names[job], best);
	}

	return 0;
}
