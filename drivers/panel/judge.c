// SPDX-License-Identifier: GPL-2.0-only
/* Holds a controller's mode, and then its real clock, to the datasheet. */

#include "core/cadence.h"
#include "core/timing.h"
#include "include/mode.h"
#include "judge.h"
#include "meter.h"

#define KYO_HSYNC_FLAGS		(DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NHSYNC)
#define KYO_VSYNC_FLAGS		(DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_NVSYNC)
#define KYO_SCAN_FLAGS		(DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN | \
				 DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_DBLCLK | DRM_MODE_FLAG_CLKDIV2)
/* A clock that runs too fast is asked for in steps of this, down to about a half. */
#define KYO_STEP_PERCENT	90
/* Assumption: a TFT has no least clock, but this much under the mode's is worth a word. */
#define KYO_SLOW_PER_MILLE	50
/* Stands for frames that do not come: when they do, they will be faster than this. */
#define KYO_NO_FRAME_NS		(200 * NSEC_PER_MSEC)

static u32 kyo_judge_sync_flags(const struct kyo_judge *j)
{
	return (kyo_hsync_high(j->panel->desc) ? DRM_MODE_FLAG_PHSYNC : DRM_MODE_FLAG_NHSYNC) |
	       (kyo_vsync_high(j->panel->desc) ? DRM_MODE_FLAG_PVSYNC : DRM_MODE_FLAG_NVSYNC);
}

static bool kyo_same_timing(const struct kyo_timing *a, const struct kyo_timing *b)
{
	return !memcmp(a, b, sizeof(*a));
}

void kyo_judge_init(struct kyo_judge *j, struct device *dev, const struct kyo_panel *panel)
{
	j->dev = dev;
	j->panel = panel;
	mutex_init(&j->lock);
}

/* The mode to offer. */
void kyo_judge_own_mode(struct kyo_judge *j, struct drm_display_mode *mode)
{
	const struct kyo_timing *t = &j->panel->timing;

	mutex_lock(&j->lock);
	kyo_timing_to_mode(kyo_same_timing(t, &j->asked) ? &j->instead : t,
			   kyo_judge_sync_flags(j), mode);
	mutex_unlock(&j->lock);
}

static int kyo_judge_scan(struct kyo_judge *j, const struct drm_display_mode *mode)
{
	u32 wanted = kyo_judge_sync_flags(j);

	if (mode->flags & (KYO_SCAN_FLAGS | KYO_HSYNC_FLAGS | KYO_VSYNC_FLAGS) & ~wanted)
		dev_err_ratelimited(j->dev, "mode %s refused: its flags are %#x, allowed: %#x (%chsync %cvsync, progressive)\n",
				    mode->name, mode->flags, wanted,
				    wanted & DRM_MODE_FLAG_PHSYNC ? '+' : '-',
				    wanted & DRM_MODE_FLAG_PVSYNC ? '+' : '-');
	else if (mode->vscan > 1)
		dev_err_ratelimited(j->dev, "mode %s refused: vscan is %u, which makes %u lines, allowed: at most 1\n",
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
int kyo_judge_mode(struct kyo_judge *j, struct drm_display_mode *mode)
{
	char text[KYO_RULE_LEN];
	struct kyo_timing t;
	struct kyo_rule why;
	bool ours;

	if (kyo_judge_scan(j, mode))
		return -EINVAL;

	kyo_mode_to_timing(mode, &t);
	mutex_lock(&j->lock);
	if (kyo_same_timing(&t, &j->asked))
		t = j->instead;
	ours = kyo_same_timing(&t, &j->instead);
	mutex_unlock(&j->lock);

	/* Our own was made for the real clock, and need not be legal at the one it asks for. */
	if (!ours && kyo_timing_pace(j->panel->desc, j->panel->supply, &t,
				     &(struct kyo_clock) { t.clock_hz }, &why)) {
		dev_err_ratelimited(j->dev, "mode %s at %d kHz refused: %s\n", mode->name,
				    mode->clock, kyo_rule_text(&why, text));
		return -EINVAL;
	}

	kyo_timing_to_mode(&t, kyo_judge_sync_flags(j), mode);

	return 0;
}

/* A longer line if that is enough, or else a slower clock. False if neither is left to try. */
static bool kyo_judge_replace(struct kyo_judge *j, const struct kyo_timing *set,
			      const struct kyo_clock *real)
{
	struct kyo_timing next = *set;
	bool found = true;

	mutex_lock(&j->lock);
	if (!kyo_same_timing(set, &j->instead))
		j->asked = *set;
	if (!kyo_timing_lengthen(j->panel->desc, j->panel->supply, &next, real)) {
		next.clock_hz = next.clock_hz / 1000 * KYO_STEP_PERCENT / 100 * 1000;
		found = next.clock_hz > j->asked.clock_hz / 2;
	}
	j->instead = found ? next : *set;
	mutex_unlock(&j->lock);

	return found;
}

static int kyo_judge_read(struct kyo_judge *j, struct drm_crtc *crtc,
			  const struct drm_display_mode *mode, const struct kyo_timing *t,
			  struct kyo_reading *reading)
{
	bool known;
	int ret;

	mutex_lock(&j->lock);
	known = kyo_same_timing(t, &j->measured);
	*reading = j->reading;
	mutex_unlock(&j->lock);
	if (known)
		return 0;

	ret = kyo_meter_read(j->dev, crtc, mode, reading);
	if (ret) {
		dev_err(j->dev, "no frames come from the controller: %pe; the panel stays dark\n",
			ERR_PTR(ret));
		return ret;
	}

	mutex_lock(&j->lock);
	j->measured = *t;
	j->reading = *reading;
	mutex_unlock(&j->lock);

	return 0;
}

struct kyo_sent {
	const struct kyo_panel *panel;
	struct kyo_timing timing;
	struct kyo_rule why;
};

static enum kyo_pace kyo_judge_pace(const struct kyo_clock *clock, void *context)
{
	struct kyo_sent *sent = context;

	return kyo_timing_pace(sent->panel->desc, sent->panel->supply, &sent->timing, clock,
			       &sent->why);
}

static void kyo_judge_warn_slow(struct kyo_judge *j, const struct kyo_timing *set, u32 real_hz,
				const char *why)
{
	u32 wanted_hz = kyo_same_timing(set, &j->instead) ? j->asked.clock_hz : set->clock_hz;
	bool slow = real_hz < wanted_hz && !kyo_near(real_hz, wanted_hz, KYO_SLOW_PER_MILLE);

	if (j->warned || !(why || slow))
		return;

	j->warned = true;
	dev_warn(j->dev, "the pixel clock is %u Hz and not %u, which may flicker%s%s\n",
		 real_hz, wanted_hz, why ? ": " : "", why ?: "");
}

/*
 * Judges what @feed->crtc really sends, and fills in its pace. -EINVAL: the mode is
 * illegal. -EAGAIN: kyo_judge_mode() has another to set in its place. Any other
 * error lasts only as long as the frames come as they do now.
 */
int kyo_judge_signals(struct kyo_judge *j, struct kyo_feed *feed)
{
	struct drm_crtc *crtc = feed->crtc;
	const struct drm_display_mode *mode = crtc->state ? &crtc->state->mode : &crtc->mode;
	const struct drm_display_mode *adjusted = crtc->state ? &crtc->state->adjusted_mode : mode;
	struct kyo_sent sent = { j->panel };
	struct drm_display_mode chosen;
	struct kyo_reading reading;
	char text[KYO_RULE_LEN];
	struct kyo_timing set;
	enum kyo_pace pace;
	int ret;
	u32 ns;

	drm_mode_init(&chosen, mode);
	if (kyo_judge_mode(j, &chosen))
		return -EINVAL;
	if (crtc->state && !drm_mode_equal(&chosen, mode))
		return -EAGAIN;

	kyo_mode_to_timing(mode, &set);
	kyo_mode_to_timing(adjusted, &sent.timing);
	ret = kyo_judge_read(j, crtc, adjusted, &sent.timing, &reading);
	ns = ret ? KYO_NO_FRAME_NS : reading.frame_ns;
	/* Unless they are legal, any change is worth a new look. */
	feed->frame = (struct kyo_frame_time) { ns, ns, ns };
	if (ret)
		return -ETIMEDOUT;

	pace = kyo_judge_pace(&reading.clock, &sent);
	kyo_rule_text(&sent.why, text);
	if (pace != KYO_PACE_FAST) {
		kyo_judge_warn_slow(j, &set, reading.clock.hz, pace ? text : NULL);
		feed->frame = kyo_frame_time(&reading.clock, ns, kyo_judge_pace, &sent);
		return 0;
	}

	if (crtc->state && kyo_judge_replace(j, &set, &reading.clock)) {
		dev_info(j->dev, "asked for %u Hz, the controller makes %u: %s; trying another mode\n",
			 set.clock_hz, reading.clock.hz, text);
		return -EAGAIN;
	}
	dev_err(j->dev, "the pixel clock is %u Hz, and %s; the panel stays dark: give the controller a slower clock (assigned-clock-rates)\n",
		reading.clock.hz, text);

	return -ERANGE;
}

/* For another controller, or a clock that has changed. */
void kyo_judge_forget(struct kyo_judge *j)
{
	mutex_lock(&j->lock);
	memset(&j->asked, 0, sizeof(j->asked));
	j->instead = j->asked;
	j->measured = j->asked;
	mutex_unlock(&j->lock);
}

void kyo_judge_show(struct kyo_judge *j, struct seq_file *s)
{
	mutex_lock(&j->lock);
	if (j->measured.clock_hz)
		seq_printf(s, "real clock: %u Hz\n", j->reading.clock.hz);
	mutex_unlock(&j->lock);
}
