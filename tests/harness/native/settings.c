// SPDX-License-Identifier: GPL-2.0-only
/* Resolves a node as the probes do, for Python's ctypes. */

#include "core/describe.h"
#include "core/stn-settings.h"

/* All that the last call has resolved. Two nodes mean the same if these bytes are equal. */
struct {
	struct kyo_panel_settings panel;
	struct kyo_stn_settings controller;
	struct kyo_generic generic;
} resolved;
const u32 resolved_size = sizeof(resolved);
const struct kyo_timing *resolved_timing = &resolved.panel.timing;

/* Only a generic TFT has a panel-timing here, and kyo_describe() has already parsed it. */
static bool get_timing(const struct kyo_tree *tree, const char *child, struct kyo_tree_timing *t)
{
	*t = (struct kyo_tree_timing) {
		resolved.generic.desc.timing,
		KYO_ABSENT, KYO_ABSENT, KYO_ABSENT, KYO_ABSENT, KYO_ABSENT
	};

	return true;
}

/*
 * @model is an index into kyo_panels[], or negative for a generic panel. @get_controller reads
 * the kyo,stn-dpi node, and may be NULL. Returns the error, which is empty if there is none.
 */
const char *resolve(int model, bool stn, u32 vdd_uv, void *get_panel, void *get_controller)
{
	static struct kyo_reader reader;
	static struct kyo_tree tree;
	const struct kyo_desc *desc;

	memset(&resolved, 0, sizeof(resolved));
	tree = (struct kyo_tree) { .get = get_panel, .get_timing = get_timing };
	reader = (struct kyo_reader) { &tree };

	desc = model < 0 ? kyo_describe(&resolved.generic, stn, &reader) : &kyo_panels[model];
	kyo_settings_init(&resolved.panel, desc, &reader);
	kyo_settings_read(&resolved.panel, vdd_uv, &reader);
	if (get_controller && !kyo_failed(&reader)) {
		tree.get = get_controller;
		kyo_stn_settings_read(&resolved.controller, &resolved.panel, &reader);
	}

	return reader.error;
}
