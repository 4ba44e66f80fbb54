/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of a picture that have changed, as a few boxes. */

#ifndef KYO_CORE_DAMAGE_H
#define KYO_CORE_DAMAGE_H

#include "portable.h"

#define KYO_DAMAGE_BOXES	4

/* A rectangle. As in struct drm_rect, @x1 and @y1 are exclusive. */
struct kyo_box {
	u32 x0, y0, x1, y1;
};

struct kyo_damage {
	unsigned int count;
	struct kyo_box box[KYO_DAMAGE_BOXES];
};

static inline bool kyo_boxes_overlap(const struct kyo_box *a, const struct kyo_box *b)
{
	return a->x0 < b->x1 && b->x0 < a->x1 && a->y0 < b->y1 && b->y0 < a->y1;
}

/*
 * Adds @new, merging it with every box that it overlaps, and with the last box if the list is
 * full. No two boxes overlap afterwards, so encoding them never costs more than encoding the
 * whole picture.
 */
static inline void kyo_damage_add(struct kyo_damage *damage, struct kyo_box new)
{
	unsigned int i = 0;

	while (i < damage->count) {
		struct kyo_box *old = &damage->box[i++];

		if (!kyo_boxes_overlap(old, &new) && i < KYO_DAMAGE_BOXES)
			continue;

		new.x0 = min_t(u32, new.x0, old->x0);
		new.y0 = min_t(u32, new.y0, old->y0);
		new.x1 = max_t(u32, new.x1, old->x1);
		new.y1 = max_t(u32, new.y1, old->y1);
		*old = damage->box[--damage->count];
		i = 0;
	}
	damage->box[damage->count++] = new;
}

#endif
