// SPDX-License-Identifier: GPL-2.0-only
/* The pump lights the panel; whoever has a reason puts it out, without waiting for the pump. */

#include "light.h"

void kyo_light_init(struct kyo_light *light, struct kyo_panel *panel)
{
	light->panel = panel;
	light->dark = BIT(KYO_DARK_BLANKED) | BIT(KYO_DARK_SILENT);
	mutex_init(&light->lock);
}

/* For as long as the port may send: without a gate, the panel then keeps its VDD. */
void kyo_light_prepare(struct kyo_light *light, bool prepared)
{
	mutex_lock(&light->lock);
	if (prepared && !light->prepared)
		drm_panel_prepare(&light->panel->base);
	else if (!prepared && light->prepared)
		drm_panel_unprepare(&light->panel->base);
	light->prepared = prepared;
	mutex_unlock(&light->lock);
}

/* The port is sending. The panel's supervisor decides whether that will do. */
void kyo_light_on(struct kyo_light *light)
{
	mutex_lock(&light->lock);
	if (!light->enabled && !READ_ONCE(light->dark)) {
		light->enabled = true;
		drm_panel_enable(&light->panel->base);
	}
	mutex_unlock(&light->lock);
}

void kyo_light_off(struct kyo_light *light)
{
	mutex_lock(&light->lock);
	if (light->enabled)
		drm_panel_disable(&light->panel->base);
	light->enabled = false;
	mutex_unlock(&light->lock);
}

void kyo_light_darken(struct kyo_light *light, enum kyo_dark why, bool dark)
{
	assign_bit(why, &light->dark, dark);
	if (dark)
		kyo_light_off(light);
}
