// SPDX-License-Identifier: GPL-2.0-only
/* Reads and checks the kyo,stn-dpi node. */

#include "config.h"
#include "include/tree.h"

static bool kyo_stn_property_known(const char *name, const void *unused)
{
	return kyo_name_in(name, kyo_stn_controller_properties);
}

int kyo_stn_configure(struct kyo_stn_config *config, struct device *dev, struct kyo_panel *panel)
{
	struct kyo_tree tree = kyo_of_tree(dev);
	struct kyo_reader reader = { &tree };

	config->dev = dev;
	config->panel = panel;
	kyo_warn_unread(dev, kyo_stn_property_known, NULL);
	kyo_stn_settings_read(&config->settings, &panel->settings, &reader);

	return kyo_read_result(&reader);
}
