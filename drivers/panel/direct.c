// SPDX-License-Identifier: GPL-2.0-only
/*
 * The host for a display controller that drives the panel directly.
 *
 * It checks each client's mode against the datasheet. If the controller's real clock makes that
 * mode illegal, or comes from a fractional divider, it searches for a substitute: each candidate is
 * set with the panel off, and measured.
 */

#include <drm/drm_probe_helper.h>

#include "core/timing.h"
#include "direct.h"
#include "include/mode.h"

#define KYO_HSYNC_FLAGS		(DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NHSYNC)
#define KYO_VSYNC_FLAGS		(DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_NVSYNC)
#define KYO_SCAN_FLAGS		(DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN | \
				 DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_DBLCLK | DRM_MODE_FLAG_CLKDIV2)
/* If the real clock is too fast, ask for this much of it each time, down to about a half. */
#define KYO_STEP_PERCENT	90

static struct kyo_direct *to_direct(struct kyo_host *host)
{
	return container_of(host, struct kyo_direct, host);
}

static u32 kyo_direct_sync_flags(const struct kyo_direct *d)
{
	return (kyo_hsync_high(d->settings->desc) ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
	       (kyo_vsync_high(d->settings->desc) ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC);
}

static int kyo_direct_check_flags(struct kyo_direct *d, const struct drm_display_mode *mode)
{
	u32 wanted = kyo_direct_sync_flags(d);

	if (mode->flags & (KYO_SCAN_FLAGS | KYO_HSYNC_FLAGS | KYO_VSYNC_FLAGS) & ~wanted) {
		dev_err_ratelimited(d->host.dev, "mode %s refused: its flags are %#x, allowed: %#x (%chsync %cvsync, progressive)\n",
				    mode->name, mode->flags, wanted,
				    wanted & DRM_MODE_FLAG_PHSYNC ? '+' : '-',
				    wanted & DRM_MODE_FLAG_PVSYNC ? '+' : '-');
		return -EINVAL;
	}

	if (mode->vscan > 1) {
		dev_err_ratelimited(d->host.dev, "mode %s refused: vscan is %u, which makes %u lines, allowed: at most 1\n",
				    mode->name, mode->vscan, mode->vscan * mode->vtotal);
		return -EINVAL;
	}

	return 0;
}

/*
 * Refuses a mode that breaks the datasheet, or else turns it into the mode to send. That mode has
 * only a timing and both sync polarities, because controllers differ in what they make of other
 * fields, and of a missing polarity.
 */
static int kyo_direct_check_mode(struct kyo_direct *d, struct drm_display_mode *mode)
{
	enum kyo_pace pace = KYO_PACE_LEGAL;
	char text[KYO_RULE_LEN];
	struct kyo_timing t;
	struct kyo_rule why;
	bool substituted;
	int ret;

	ret = kyo_direct_check_flags(d, mode);
	if (ret)
		return ret;

	kyo_mode_to_timing(mode, &t);
	mutex_lock(&d->lock);
	if (kyo_same_timing(&t, &d->asked))
		t = d->substitute;
	substituted = kyo_same_timing(&t, &d->substitute);
	mutex_unlock(&d->lock);

	/*
	 * A substitute is legal at the real clock, and need not be at the clock that it asks for.
	 */
	if (!substituted)
		pace = kyo_timing_pace(d->settings->desc, d->settings->supply, &t,
				       &(struct kyo_clock) { t.clock_hz }, &why);
	if (pace != KYO_PACE_LEGAL) {
		dev_err_ratelimited(d->host.dev, "mode %s at %d kHz refused: %s\n", mode->name,
				    mode->clock, kyo_rule_text(&why, text));
		return -EINVAL;
	}

	kyo_timing_to_mode(&t, kyo_direct_sync_flags(d), mode);

	return 0;
}

static void kyo_direct_check_cmdline(struct kyo_direct *d, struct drm_connector *connector,
				     const struct drm_display_mode *own)
{
	struct drm_cmdline_mode *cmdline = &connector->cmdline_mode;
	struct drm_display_mode *mode;
	int ret;

	if (!cmdline->specified ||
	    (cmdline->xres == own->hdisplay && cmdline->yres == own->vdisplay &&
	     (!cmdline->refresh_specified || cmdline->refresh == drm_mode_vrefresh(own))))
		return;

	mode = drm_mode_create_from_cmdline_mode(connector->dev, cmdline);
	if (!mode)
		return;

	ret = kyo_direct_check_mode(d, mode);
	if (ret) {
		dev_warn(d->host.dev, "ignoring the mode in video=\n");
		kyo_foreign_ignore_cmdline(connector);
	}
	drm_mode_destroy(connector->dev, mode);
}

static void kyo_direct_begin_search(struct kyo_direct *d, const struct kyo_timing *asked)
{
	lockdep_assert_held(&d->lock);

	d->asked = *asked;
	d->substitute = *asked;
	d->stage = KYO_DIRECT_BEGUN;
}

/* Returns the number of modes added, as .get_modes does. */
int kyo_direct_get_modes(struct kyo_direct *d, struct drm_connector *connector)
{
	bool changed = kyo_foreign_follow(&d->foreign, connector);
	const struct kyo_timing *own = &d->settings->timing;
	struct drm_display_mode mode;

	mutex_lock(&d->lock);
	if (changed)
		kyo_direct_begin_search(d, own);
	kyo_timing_to_mode(kyo_same_timing(own, &d->asked) ? &d->substitute : own,
			   kyo_direct_sync_flags(d), &mode);
	mutex_unlock(&d->lock);

	kyo_direct_check_cmdline(d, connector, &mode);
	mode.width_mm = connector->display_info.width_mm;
	mode.height_mm = connector->display_info.height_mm;

	return drm_connector_helper_get_modes_fixed(connector, &mode);
}

/* This runs inside the controller's commit, so the CRTC's state cannot change under it. */
static int kyo_direct_describe(struct kyo_host *host)
{
	struct kyo_direct *d = to_direct(host);
	struct drm_connector *connector = kyo_foreign_get(&d->foreign);
	struct drm_crtc *crtc = connector && connector->encoder ? connector->encoder->crtc : NULL;
	const struct drm_display_mode *mode;
	struct drm_display_mode chosen;
	int ret;

	kyo_foreign_put(connector);
	WRITE_ONCE(d->restart_wanted, false);
	if (!crtc) {
		dev_err(host->dev, "no connector has asked for the modes, so the one that is set cannot be checked; the panel stays dark\n");
		return -ENODEV;
	}

	mode = crtc->state ? &crtc->state->mode : &crtc->mode;
	drm_mode_init(&chosen, mode);
	ret = kyo_direct_check_mode(d, &chosen);
	if (ret)
		return ret;
	if (crtc->state && !drm_mode_equal(&chosen, mode))
		return -EAGAIN;

	kyo_foreign_set_edges(crtc, d->settings->data_on_rising, d->settings->sync_on_rising);
	host->crtc = crtc;
	kyo_mode_to_timing(mode, &d->set);
	kyo_mode_to_timing(crtc->state ? &crtc->state->adjusted_mode : mode, &host->timing);

	return 0;
}

static enum kyo_pace kyo_direct_pace(struct kyo_host *host, const struct kyo_clock *clock,
				     struct kyo_rule *why)
{
	const struct kyo_panel_settings *s = to_direct(host)->settings;

	return kyo_timing_pace(s->desc, s->supply, &host->timing, clock, why);
}

/* Tries a clock that divides @tick_hz. A timing from the tree or from a client keeps its clock. */
static bool kyo_direct_try_whole(struct kyo_direct *d, u32 tick_hz)
{
	const struct kyo_panel_settings *s = d->settings;

	if (!tick_hz || s->timing_named || !kyo_same_timing(&d->asked, &s->timing))
		return false;

	return kyo_timing_divide(s->desc, s->supply, &d->substitute, tick_hz);
}

/* Tries a longer line, or else a slower clock. Returns false if nothing is left to try. */
static bool kyo_direct_try_slower(struct kyo_direct *d, const struct kyo_clock *real)
{
	struct kyo_timing next = d->substitute;

	if (!kyo_timing_lengthen(d->settings->desc, d->settings->supply, &next, real)) {
		next.clock_hz = next.clock_hz / 1000 * KYO_STEP_PERCENT / 100 * 1000;
		if (next.clock_hz <= d->asked.clock_hz / 2)
			return false;
	}
	d->substitute = next;

	return true;
}

/* Takes one step of the search, now that @d->substitute has been measured at @real. */
static void kyo_direct_search(struct kyo_direct *d, const struct kyo_clock *real)
{
	char text[KYO_RULE_LEN];
	struct kyo_rule why;
	enum kyo_pace pace = kyo_direct_pace(&d->host, real, &why);
	bool found;

	lockdep_assert_held(&d->lock);

	if (d->stage == KYO_DIRECT_BEGUN) {
		found = kyo_direct_try_whole(d, real->tick_hz);
		if (found) {
			d->stage = KYO_DIRECT_WHOLE;
			return;
		}
	}

	/* The clock that was meant to divide evenly does not, so go back to the client's mode. */
	if (d->stage == KYO_DIRECT_WHOLE && (real->tick_hz || pace != KYO_PACE_LEGAL)) {
		d->substitute = d->asked;
		d->stage = KYO_DIRECT_SLOWER;
		return;
	}

	if (pace == KYO_PACE_FAST) {
		found = kyo_direct_try_slower(d, real);
		if (found) {
			dev_info(d->host.dev, "asked for %u Hz, the controller makes %u: %s; trying another mode\n",
				 d->set.clock_hz, real->hz, kyo_rule_text(&why, text));
			d->stage = KYO_DIRECT_SLOWER;
			return;
		}
	}

	d->real_hz = real->hz;
	d->stage = KYO_DIRECT_DONE;
}

static bool kyo_direct_replan(struct kyo_host *host, const struct kyo_reading *reading)
{
	struct kyo_direct *d = to_direct(host);
	bool changed;

	mutex_lock(&d->lock);
	if (!kyo_same_timing(&d->set, &d->substitute))
		kyo_direct_begin_search(d, &d->set);
	else if (d->stage == KYO_DIRECT_DONE && !kyo_same_rate(reading->clock.hz, d->real_hz))
		kyo_direct_begin_search(d, &d->asked);

	/* The search needs modesets of our own, which only an atomic driver accepts. */
	if (host->crtc->state && d->stage != KYO_DIRECT_DONE &&
	    kyo_same_timing(&d->set, &d->substitute))
		kyo_direct_search(d, &reading->clock);
	changed = !kyo_same_timing(&d->set, &d->substitute);
	host->planned_hz = d->asked.clock_hz;
	mutex_unlock(&d->lock);

	return changed;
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

	if (!READ_ONCE(d->restart_wanted))
		return false;

	return kyo_direct_check_mode(d, mode) == 0;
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

/* Called from .disable. Unless our own restart caused that, the client wants the panel off. */
void kyo_direct_disabled(struct kyo_direct *d)
{
	if (d->supervisor->host != &d->host || current_work() == &d->restart_work)
		return;

	kyo_supervisor_idle(d->supervisor);
	WRITE_ONCE(d->restart_wanted, false);
}

/* Drops the controller's connector, because its driver is being unbound. */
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
	d->settings = &panel->settings;
	d->supervisor = supervisor;
	mutex_init(&d->lock);
	INIT_WORK(&d->restart_work, kyo_direct_restart_work);
}
