// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holds a client's mode to the datasheet, and puts another in its place where the
 * controller's real clock calls for that.
 */

#include "core/timing.h"
#include "direct.h"
#include "include/mode.h"

#define KYO_HSYNC_FLAGS		(DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NHSYNC)
#define KYO_VSYNC_FLAGS		(DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_NVSYNC)
#define KYO_SCAN_FLAGS		(DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN | \
				 DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_DBLCLK | DRM_MODE_FLAG_CLKDIV2)
/* A clock that runs too fast is asked for in steps of this, down to about a half. */
#define KYO_STEP_PERCENT	90

static struct kyo_direct *to_direct(struct kyo_host *host)
{
	return container_of(host, struct kyo_direct, host);
}

static u32 kyo_direct_sync_flags(const struct kyo_direct *d)
{
	return (kyo_hsync_high(d->panel->desc) ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
	       (kyo_vsync_high(d->panel->desc) ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC);
}

static int kyo_direct_scan(struct kyo_direct *d, const struct drm_display_mode *mode)
{
	u32 wanted = kyo_direct_sync_flags(d);

	if (mode->flags & (KYO_SCAN_FLAGS | KYO_HSYNC_FLAGS | KYO_VSYNC_FLAGS) & ~wanted)
		dev_err_ratelimited(d->host.dev, "mode %s refused: its flags are %#x, allowed: %#x (%chsync %cvsync, progressive)\n",
				    mode->name, mode->flags, wanted,
				    wanted & DRM_MODE_FLAG_PHSYNC ? '+' : '-',
				    wanted & DRM_MODE_FLAG_PVSYNC ? '+' : '-');
	else if (mode->vscan > 1)
		dev_err_ratelimited(d->host.dev, "mode %s refused: vscan is %u, which makes %u lines, allowed: at most 1\n",
				    mode->name, mode->vscan, mode->vscan * mode->vtotal);
	else
		return 0;

	return -EINVAL;
}

/*
 * Refuses a mode that breaks the datasheet, or else makes it the one to send. That
 * has nothing but a timing and both polarities: controllers differ in what they
 * make of any other field, or of a polarity that is left out.
 */
static int kyo_direct_vet(struct kyo_direct *d, struct drm_display_mode *mode)
{
	char text[KYO_RULE_LEN];
	struct kyo_timing t;
	struct kyo_rule why;
	bool ours;

	if (kyo_direct_scan(d, mode))
		return -EINVAL;

	kyo_mode_to_timing(mode, &t);
	mutex_lock(&d->lock);
	if (kyo_same_timing(&t, &d->asked))
		t = d->instead;
	ours = kyo_same_timing(&t, &d->instead);
	mutex_unlock(&d->lock);

	/* Our own was made for the real clock, and need not be legal at the one it asks for. */
	if (!ours && kyo_timing_pace(d->panel->desc, d->panel->settings.supply, &t,
				     &(struct kyo_clock) { t.clock_hz }, &why)) {
		dev_err_ratelimited(d->host.dev, "mode %s at %d kHz refused: %s\n", mode->name,
				    mode->clock, kyo_rule_text(&why, text));
		return -EINVAL;
	}

	kyo_timing_to_mode(&t, kyo_direct_sync_flags(d), mode);

	return 0;
}

static void kyo_direct_vet_cmdline(struct kyo_direct *d, struct drm_connector *connector,
				   const struct drm_display_mode *own)
{
	struct drm_cmdline_mode *wish = &connector->cmdline_mode;
	struct drm_display_mode *mode;

	if (!wish->specified ||
	    (wish->xres == own->hdisplay && wish->yres == own->vdisplay &&
	     (!wish->refresh_specified || wish->refresh == drm_mode_vrefresh(own))))
		return;

	mode = drm_mode_create_from_cmdline_mode(connector->dev, wish);
	if (mode && kyo_direct_vet(d, mode)) {
		dev_warn(d->host.dev, "ignoring the mode in video=\n");
		kyo_foreign_ignore_cmdline(connector);
	}
	drm_mode_destroy(connector->dev, mode);
}

static void kyo_direct_begin_search(struct kyo_direct *d, const struct kyo_timing *asked)
{
	d->asked = *asked;
	d->instead = *asked;
	d->stage = KYO_DIRECT_BEGUN;
}

/* Returns the number of modes added, as .get_modes does. */
int kyo_direct_get_modes(struct kyo_direct *d, struct drm_connector *connector)
{
	bool other = kyo_foreign_follow(&d->foreign, connector);
	const struct kyo_timing *own = &d->panel->settings.timing;
	struct drm_display_mode mode;

	mutex_lock(&d->lock);
	if (other)
		kyo_direct_begin_search(d, own);
	kyo_timing_to_mode(kyo_same_timing(own, &d->asked) ? &d->instead : own,
			   kyo_direct_sync_flags(d), &mode);
	mutex_unlock(&d->lock);

	kyo_direct_vet_cmdline(d, connector, &mode);
	mode.width_mm = connector->display_info.width_mm;
	mode.height_mm = connector->display_info.height_mm;

	return kyo_add_mode(connector, &mode);
}

/* Runs inside the controller's commit, which keeps its state still. */
static int kyo_direct_describe(struct kyo_host *host)
{
	struct kyo_direct *d = to_direct(host);
	struct drm_connector *connector = kyo_foreign_get(&d->foreign);
	struct drm_crtc *crtc = connector && connector->encoder ? connector->encoder->crtc : NULL;
	const struct drm_display_mode *mode;
	struct drm_display_mode chosen;

	kyo_foreign_put(connector);
	WRITE_ONCE(d->restart_wanted, false);
	if (!crtc) {
		dev_err(host->dev, "no connector has asked for the modes, so the one that is set cannot be checked; the panel stays dark\n");
		return -ENODEV;
	}

	mode = crtc->state ? &crtc->state->mode : &crtc->mode;
	drm_mode_init(&chosen, mode);
	if (kyo_direct_vet(d, &chosen))
		return -EINVAL;
	if (crtc->state && !drm_mode_equal(&chosen, mode))
		return -EAGAIN;

	host->crtc = crtc;
	kyo_mode_to_timing(mode, &d->set);
	kyo_mode_to_timing(crtc->state ? &crtc->state->adjusted_mode : mode, &host->timing);

	return 0;
}

static enum kyo_pace kyo_direct_pace(struct kyo_host *host, const struct kyo_clock *clock,
				     struct kyo_rule *why)
{
	const struct kyo_panel *panel = to_direct(host)->panel;

	return kyo_timing_pace(panel->desc, panel->settings.supply, &host->timing, clock, why);
}

/* A timing that a tree or a client has named keeps its clock. */
static bool kyo_direct_try_whole(struct kyo_direct *d, u32 tick_hz)
{
	const struct kyo_panel *panel = d->panel;

	if (!tick_hz || panel->settings.timing_named || !kyo_same_timing(&d->asked, &panel->settings.timing))
		return false;

	return kyo_timing_divide(panel->desc, panel->settings.supply, &d->instead, tick_hz);
}

/* A longer line if that is enough, or else a slower clock. False if neither is left to try. */
static bool kyo_direct_try_slower(struct kyo_direct *d, const struct kyo_clock *real)
{
	struct kyo_timing next = d->instead;

	if (!kyo_timing_lengthen(d->panel->desc, d->panel->settings.supply, &next, real)) {
		next.clock_hz = next.clock_hz / 1000 * KYO_STEP_PERCENT / 100 * 1000;
		if (next.clock_hz <= d->asked.clock_hz / 2)
			return false;
	}
	d->instead = next;

	return true;
}

/* One step of the search, now that @d->instead has run on @real. It may choose another. */
static void kyo_direct_search(struct kyo_direct *d, const struct kyo_clock *real)
{
	char text[KYO_RULE_LEN];
	struct kyo_rule why;
	enum kyo_pace pace = kyo_direct_pace(&d->host, real, &why);

	if (d->stage == KYO_DIRECT_BEGUN && kyo_direct_try_whole(d, real->tick_hz)) {
		d->stage = KYO_DIRECT_WHOLE;
	} else if (d->stage == KYO_DIRECT_WHOLE && (real->tick_hz || pace != KYO_PACE_LEGAL)) {
		d->instead = d->asked;
		d->stage = KYO_DIRECT_SLOWER;
	} else if (pace == KYO_PACE_FAST && kyo_direct_try_slower(d, real)) {
		dev_info(d->host.dev, "asked for %u Hz, the controller makes %u: %s; trying another mode\n",
			 d->set.clock_hz, real->hz, kyo_rule_text(&why, text));
		d->stage = KYO_DIRECT_SLOWER;
	} else {
		d->real_hz = real->hz;
		d->stage = KYO_DIRECT_DONE;
	}
}

static bool kyo_direct_replan(struct kyo_host *host, const struct kyo_reading *reading)
{
	struct kyo_direct *d = to_direct(host);
	bool other;

	mutex_lock(&d->lock);
	if (!kyo_same_timing(&d->set, &d->instead))
		kyo_direct_begin_search(d, &d->set);
	else if (d->stage == KYO_DIRECT_DONE && !kyo_same_rate(reading->clock.hz, d->real_hz))
		kyo_direct_begin_search(d, &d->asked);

	/* Only an atomic driver takes a mode set of ours. */
	if (host->crtc->state && d->stage != KYO_DIRECT_DONE &&
	    kyo_same_timing(&d->set, &d->instead))
		kyo_direct_search(d, &reading->clock);
	other = !kyo_same_timing(&d->set, &d->instead);
	host->planned_hz = d->asked.clock_hz;
	mutex_unlock(&d->lock);

	return other;
}

static void kyo_direct_restart(struct kyo_host *host)
{
	struct kyo_direct *d = to_direct(host);

	WRITE_ONCE(d->restart_wanted, true);
	queue_work(system_freezable_wq, &d->restart_work);
}

static const struct kyo_host_ops kyo_direct_ops = {
	.describe = kyo_direct_describe,
	.replan = kyo_direct_replan,
	.pace = kyo_direct_pace,
	.restart = kyo_direct_restart,
};

static bool kyo_direct_choose(struct drm_display_mode *mode, void *context)
{
	struct kyo_direct *d = context;

	return READ_ONCE(d->restart_wanted) && !kyo_direct_vet(d, mode);
}

static void kyo_direct_restart_work(struct work_struct *work)
{
	struct kyo_direct *d = container_of(work, struct kyo_direct, restart_work);
	int ret = kyo_foreign_restart(&d->foreign, kyo_direct_choose, d);

	if (!ret)
		return;

	dev_err_ratelimited(d->host.dev, "the controller refuses our mode set: %pe\n",
			    ERR_PTR(ret));
	if (ret != -EOPNOTSUPP)
		kyo_supervisor_retry(d->supervisor);
}

/* Unless our own restart has disabled the panel, its client wants it off. */
void kyo_direct_disabled(struct kyo_direct *d)
{
	if (d->supervisor->host != &d->host || current_work() == &d->restart_work)
		return;

	kyo_supervisor_idle(d->supervisor);
	WRITE_ONCE(d->restart_wanted, false);
}

/* The controller is going. */
void kyo_direct_forget(struct kyo_direct *d)
{
	kyo_foreign_follow(&d->foreign, NULL);
	cancel_work_sync(&d->restart_work);
}

void kyo_direct_init(struct kyo_direct *d, const struct kyo_panel *panel,
		     struct kyo_supervisor *supervisor)
{
	d->host.ops = &kyo_direct_ops;
	d->host.dev = panel->base.dev;
	d->panel = panel;
	d->supervisor = supervisor;
	mutex_init(&d->lock);
	INIT_WORK(&d->restart_work, kyo_direct_restart_work);
}
