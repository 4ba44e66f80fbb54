/* SPDX-License-Identifier: GPL-2.0-only */
/* Notices a program that draws on a buffer while it is shown. */

#ifndef KYO_STN_WATCH_H
#define KYO_STN_WATCH_H

#include <linux/mm.h>

#include <drm/drm_gem.h>

#include "core/scene.h"

struct kyo_watched {
	struct drm_gem_object *gem;	/* NULL if this layer is not watched */
	unsigned long due;		/* in jiffies */
	/* The pages that a program may reach without a fault. */
	pgoff_t first, end;
};

struct kyo_watch {
	/* The GEM helper's own, but for the fault. */
	struct vm_operations_struct vm_ops;
	/* Guards all of this. */
	spinlock_t lock;
	struct kyo_watched layer[KYO_LAYERS];
};

void kyo_watch_init(struct kyo_watch *watch);
int kyo_watch_mmap(struct kyo_watch *watch, struct file *file, struct vm_area_struct *vma);
void kyo_watch_set(struct kyo_watch *watch, unsigned int layer, struct drm_gem_object *gem);
bool kyo_watch_collect(struct kyo_watch *watch, unsigned int layer, size_t *start, size_t *end);

#endif
