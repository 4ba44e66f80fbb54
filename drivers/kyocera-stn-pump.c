// SPDX-License-Identifier: GPL-2.0-only
/*
 * The thread that sends the frames: it encodes the next phase, flips to it,
 * and keeps the panel lit just while our frames are on the port. If it
 * stalls, the SoC repeats a valid frame.
 */

#include <linux/kthread.h>
#include <linux/sched.h>

#include <drm/drm_modes.h>
#include <drm/drm_vblank.h>

#include "kyocera-stn.h"

/* Lets a compositor finish starting before we take the output back. */
#define KYO_RETRY_MS		250
#define KYO_PUMP_NICE		(-10)
#define KYO_MAX_LATE_FRAMES	100

static void kyo_pump_set_panel(struct kyo_stn_device *stn, bool on)
{
	struct kyo_pump *pump = &stn->pump;

	lockdep_assert_held(&pump->panel_lock);

	if (on == pump->lit)
		return;

	pump->lit = on;
	if (on) {
		drm_panel_prepare(&stn->panel->base);
		drm_panel_enable(&stn->panel->base);
	} else {
		drm_panel_disable(&stn->panel->base);
		drm_panel_unprepare(&stn->panel->base);
	}
}

static void kyo_pump_light(struct kyo_stn_device *stn, bool on)
{
	mutex_lock(&stn->pump.panel_lock);
	kyo_pump_set_panel(stn, on && stn->pump.sending);
	mutex_unlock(&stn->pump.panel_lock);
}

/* From the SoC's commit: after its CRTC has started, or before it stops. */
void kyo_pump_port_sending(struct kyo_stn_device *stn, bool sending)
{
	mutex_lock(&stn->pump.panel_lock);
	stn->pump.sending = sending;
	kyo_pump_set_panel(stn, false);
	mutex_unlock(&stn->pump.panel_lock);
}

/* The panel first, then the carrier. */
void kyo_pump_halt(struct kyo_stn_device *stn)
{
	lockdep_assert_held(&stn->port.lock);

	if (!stn->port.crtc)
		return;

	kyo_pump_light(stn, false);
	kyo_scanout_stop(stn);
}

/* The frames that the port has sent since the last call; one, if in doubt. */
static unsigned int kyo_pump_count_frames(struct kyo_stn_device *stn)
{
	u64 now = drm_crtc_vblank_count(stn->port.crtc);
	u64 sent = now - stn->pump.soc_frame;

	stn->pump.soc_frame = now;

	return sent && sent <= KYO_MAX_LATE_FRAMES ? sent : 1;
}

/* Returns the frames that have passed, or 0 if the port is not ours. */
static unsigned int kyo_pump_frame(struct kyo_stn_device *stn)
{
	struct kyo_port *port = &stn->port;
	struct kyo_pump *pump = &stn->pump;
	unsigned int phase = (pump->phase + 1) % port->phases;
	struct drm_framebuffer *fb = port->buffers[phase]->fb;
	int ret;

	if (!port->crtc && pump->retry_at && time_before(jiffies, pump->retry_at))
		return 0;

	kyo_picture_encode(stn, phase);
	ret = port->crtc ? kyo_scanout_flip(stn, fb) : kyo_scanout_start(stn, fb);
	if (ret == -EBUSY && port->crtc)
		return kyo_pump_count_frames(stn);
	if (ret) {
		if (!pump->retry_at)
			dev_warn(stn->drm.dev, "the port is not sending our frames: %pe; trying again\n",
				 ERR_PTR(ret));
		kyo_pump_halt(stn);
		pump->retry_at = (jiffies + msecs_to_jiffies(KYO_RETRY_MS)) ?: 1;
		return 0;
	}

	pump->retry_at = 0;
	pump->phase = phase;
	pump->frames++;
	kyo_pump_light(stn, true);

	return kyo_pump_count_frames(stn);
}

static bool kyo_pump_woken(struct kyo_pump *pump)
{
	return atomic_read(&pump->asked) != pump->served || kthread_should_stop();
}

static int kyo_pump_thread(void *data)
{
	struct kyo_stn_device *stn = data;
	struct kyo_pump *pump = &stn->pump;
	long tick = DIV_ROUND_UP(HZ, drm_mode_vrefresh(&stn->mode));

	while (!kthread_should_stop()) {
		int asked = atomic_read_acquire(&pump->asked);
		bool active = READ_ONCE(pump->active);
		unsigned int frames = 0;

		mutex_lock(&stn->port.lock);
		if (active && !READ_ONCE(pump->paused) && stn->port.open) {
			frames = kyo_pump_frame(stn);
		} else {
			kyo_pump_halt(stn);
			pump->retry_at = 0;
		}
		mutex_unlock(&stn->port.lock);

		WRITE_ONCE(pump->served, asked);
		wake_up_all(&pump->wait);

		/* With no port, a timer paces the applications, so that none hangs. */
		if (!frames)
			frames = !wait_event_idle_timeout(pump->wait, kyo_pump_woken(pump),
							  active ? tick : MAX_SCHEDULE_TIMEOUT);
		while (frames--)
			drm_crtc_handle_vblank(&stn->crtc);
	}

	return 0;
}

/* Sets one of the pump's flags, and returns once the pins show it. */
void kyo_pump_set(struct kyo_stn_device *stn, bool *flag, bool value)
{
	struct kyo_pump *pump = &stn->pump;
	int ticket;

	WRITE_ONCE(*flag, value);
	ticket = atomic_inc_return(&pump->asked);
	wake_up_all(&pump->wait);
	wait_event(pump->wait, READ_ONCE(pump->served) - ticket >= 0 || !READ_ONCE(pump->task));
}

static void kyo_pump_stop(void *data)
{
	struct kyo_pump *pump = data;

	kthread_stop(pump->task);
	WRITE_ONCE(pump->task, NULL);
	wake_up_all(&pump->wait);
}

int kyo_pump_init(struct kyo_stn_device *stn)
{
	struct kyo_pump *pump = &stn->pump;

	mutex_init(&pump->panel_lock);
	init_waitqueue_head(&pump->wait);

	pump->task = kthread_run(kyo_pump_thread, stn, "kyocera-stn");
	if (IS_ERR(pump->task))
		return PTR_ERR(pump->task);
	/* A late frame flickers; but real time would let video starve a small CPU. */
	set_user_nice(pump->task, KYO_PUMP_NICE);

	return devm_add_action_or_reset(stn->drm.dev, kyo_pump_stop, pump);
}
