// SPDX-License-Identifier: GPL-2.0-only
/* The pump lights the panel; whoever has a reason puts it out, without waiting for the pump. */

#include "light.h"

static void kyo_light_feed_changed(struct kyo_feed *feed)
{
	WRITE_ONCE(container_of(feed, struct kyo_light, feed)->changed, true);
}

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

/* The caller has judged the signals that @crtc sends. */
void kyo_light_on(struct kyo_light *light, struct drm_crtc *crtc, struct kyo_frame_time frame)
{
	mutex_lock(&light->lock);
	if (!light->lit && !READ_ONCE(light->dark)) {
		light->lit = true;
		light->feed = (struct kyo_feed) { crtc, frame, kyo_light_feed_changed };
		light->panel->ops->vouch(light->panel, &light->feed);
		drm_panel_enable(&light->panel->base);
	}
	mutex_unlock(&light->lock);
}

void kyo_light_off(struct kyo_light *light)
{
	mutex_lock(&light->lock);
	if (light->lit)
		drm_panel_disable(&light->panel->base);
	light->lit = false;
	mutex_unlock(&light->lock);
}

void kyo_light_darken(struct kyo_light *light, enum kyo_dark why, bool dark)
{
	assign_bit(why, &light->dark, dark);
	if (dark)
		kyo_light_off(light);
}

/* If so, the panel is now off: until then it would go on saying it. */
bool kyo_light_signals_changed(struct kyo_light *light)
{
	if (!READ_ONCE(light->changed))
		return false;

	kyo_light_off(light);
	WRITE_ONCE(light->changed, false);

	return true;
}
