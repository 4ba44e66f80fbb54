// SPDX-License-Identifier: GPL-2.0-only
/* Holds a controller's mode, and then its real clock, to the datasheet. */

#include "core/timing.h"
#include "include/mode.h"
#include "judge.h"
#include "meter.h"

#define KYO_HSYNC_FLAGS		(DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NHSYNC)
#define KYO_VSYNC_FLAGS		(DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_NVSYNC)
#define KYO_SCAN_FLAGS		(DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN | \
				 DRM_MODE_FLAG_CSYNC | DRM_MODE_FLAG_DBLCLK | DRM_MODE_FLAG_CLKDIV2)
/* A clock that runs too fast is asked for in steps of this, down to about a half. */
#define KYO_SLOWER_PERCENT	90
/* Assumption: a TFT has no least clock, but this much under the mode's is worth a word. */
#define KYO_SLOW_PER_MILLE	50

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

static int kyo_judge_flags(struct kyo_judge *j, struct drm_display_mode *mode)
{
	u32 wanted = kyo_judge_sync_flags(j);
	u32 wrong = mode->flags & (KYO_SCAN_FLAGS | KYO_HSYNC_FLAGS | KYO_VSYNC_FLAGS) & ~wanted;

	if (wrong) {
		dev_err_ratelimited(j->dev, "mode %s refused: its flags are %#x, allowed: %#x (%chsync %cvsync, progressive)\n",
				    mode->name, mode->flags, wanted,
				    wanted & DRM_MODE_FLAG_PHSYNC ? '+' : '-',
				    wanted & DRM_MODE_FLAG_PVSYNC ? '+' : '-');
		return -EINVAL;
	}

	/* Controllers differ in what they make of a polarity that is left out. */
	mode->flags |= wanted;

	return 0;
}

/* Refuses a mode that breaks the datasheet; puts a known one that runs too fast right. */
int kyo_judge_mode(struct kyo_judge *j, struct drm_display_mode *mode)
{
	char text[KYO_RULE_LEN];
	struct kyo_timing t;
	struct kyo_rule why;
	bool ours;

	kyo_mode_to_timing(mode, &t);
	mutex_lock(&j->lock);
	if (kyo_same_timing(&t, &j->asked) || kyo_same_timing(&t, &j->failed)) {
		t = j->instead;
		kyo_timing_to_mode(&t, mode->flags, mode);
	}
	ours = kyo_same_timing(&t, &j->instead);
	mutex_unlock(&j->lock);

	/* Our own was made for the real clock, and need not be legal at the one it asks for. */
	if (!ours && kyo_timing_pace(j->panel->desc, j->panel->supply, &t,
				     &(struct kyo_clock) { t.clock_hz }, &why)) {
		dev_err_ratelimited(j->dev, "mode %s at %d kHz refused: %s\n", mode->name,
				    mode->clock, kyo_rule_text(&why, text));
		return -EINVAL;
	}

	return kyo_judge_flags(j, mode);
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
	j->failed = *set;
	if (!kyo_timing_lengthen(j->panel->desc, j->panel->supply, &next, real)) {
		next.clock_hz = next.clock_hz / 1000 * KYO_SLOWER_PERCENT / 100 * 1000;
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

/*
 * Judges what a running @crtc really sends. -EAGAIN: that is too fast, and the
 * next commit will get another mode from kyo_judge_mode().
 */
int kyo_judge_signals(struct kyo_judge *j, struct drm_crtc *crtc, u64 *frame_ns)
{
	const struct drm_display_mode *sent = crtc->state ? &crtc->state->adjusted_mode :
							    &crtc->mode;
	struct drm_display_mode mode = crtc->state ? crtc->state->mode : crtc->mode;
	struct kyo_timing set, t;
	struct kyo_reading reading;
	char text[KYO_RULE_LEN];
	struct kyo_rule why;
	enum kyo_pace pace;
	u32 wanted_hz;
	bool slow;
	int ret;

	kyo_mode_to_timing(&mode, &set);
	kyo_mode_to_timing(sent, &t);
	ret = kyo_judge_mode(j, &mode) ?: kyo_judge_read(j, crtc, sent, &t, &reading);
	if (ret)
		return ret;

	*frame_ns = reading.frame_ns;
	pace = kyo_timing_pace(j->panel->desc, j->panel->supply, &t, &reading.clock, &why);
	if (pace == KYO_PACE_FAST) {
		if (crtc->state && kyo_judge_replace(j, &set, &reading.clock)) {
			dev_info(j->dev, "asked for %u Hz, the controller makes %u: %s; trying another mode\n",
				 set.clock_hz, reading.clock.hz, kyo_rule_text(&why, text));
			return -EAGAIN;
		}
		dev_err(j->dev, "the pixel clock is %u Hz, and %s; the panel stays dark: give the controller a slower clock (assigned-clock-rates)\n",
			reading.clock.hz, kyo_rule_text(&why, text));
		return -ERANGE;
	}

	wanted_hz = kyo_same_timing(&set, &j->instead) ? j->asked.clock_hz : set.clock_hz;
	slow = reading.clock.hz < wanted_hz &&
	       !kyo_near(reading.clock.hz, wanted_hz, KYO_SLOW_PER_MILLE);
	if (!j->warned && (pace == KYO_PACE_SLOW || slow)) {
		j->warned = true;
		dev_warn(j->dev, "the pixel clock is %u Hz and not %u, which may flicker%s%s\n",
			 reading.clock.hz, wanted_hz, pace ? ": " : "",
			 pace ? kyo_rule_text(&why, text) : "");
	}

	return 0;
}

/* For another controller, or the same one set up anew. */
void kyo_judge_forget(struct kyo_judge *j)
{
	mutex_lock(&j->lock);
	memset(&j->asked, 0, sizeof(j->asked));
	j->failed = j->asked;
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
