// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the panel lit only while the port sends. */

#include "light.h"

static void kyo_light_switch(struct kyo_light *light, bool on)
{
	lockdep_assert_held(&light->lock);

	if (on == light->lit)
		return;

	light->lit = on;
	if (on) {
		drm_panel_prepare(&light->panel->base);
		drm_panel_enable(&light->panel->base);
	} else {
		drm_panel_disable(&light->panel->base);
		drm_panel_unprepare(&light->panel->base);
	}
}

void kyo_light_init(struct kyo_light *light, struct kyo_panel *panel)
{
	light->panel = panel;
	mutex_init(&light->lock);
}

void kyo_light_set(struct kyo_light *light, bool on)
{
	mutex_lock(&light->lock);
	kyo_light_switch(light, on && light->sending);
	mutex_unlock(&light->lock);
}

/* From the SoC's commit: after its CRTC has started, or before it stops. */
void kyo_light_port_sending(struct kyo_light *light, bool sending)
{
	mutex_lock(&light->lock);
	light->sending = sending;
	kyo_light_switch(light, false);
	mutex_unlock(&light->lock);
}
