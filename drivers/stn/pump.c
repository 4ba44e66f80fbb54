// SPDX-License-Identifier: GPL-2.0-only
/* The thread that sends the frames. If it stalls, the SoC repeats a valid one. */

#include <linux/kthread.h>
#include <linux/sched.h>

#include <drm/drm_vblank.h>

#include "include/compat.h"
#include "pump.h"

#define KYO_PUMP_NICE		(-10)

static bool kyo_pump_woken(struct kyo_pump *pump)
{
	return atomic_read(&pump->asked) != pump->served || kthread_should_stop();
}

static enum hrtimer_restart kyo_pump_field(struct hrtimer *timer)
{
	drm_crtc_handle_vblank(container_of(timer, struct kyo_pump, field)->crtc);

	return HRTIMER_NORESTART;
}

static int kyo_pump_thread(void *data)
{
	struct kyo_pump *pump = data;

	while (!kthread_should_stop()) {
		int asked = atomic_read_acquire(&pump->asked);
		bool active = READ_ONCE(pump->active);
		long patience = active ? pump->tick : MAX_SCHEDULE_TIMEOUT;
		unsigned int frames;

		frames = kyo_port_serve(pump->port, active && !READ_ONCE(pump->paused));
		if (asked != pump->served) {
			WRITE_ONCE(pump->served, asked);
			wake_up_all(&pump->wait);
		}

		/* Applications count the panel's frames, and with M the port's hold two. */
		if (frames && kyo_port_second_field_ns(pump->port)) {
			hrtimer_start(&pump->field, kyo_port_second_field_ns(pump->port),
				      HRTIMER_MODE_REL);
			frames = 2 * frames - 1;
		}

		/* With no port, a timer paces the applications, so that none hangs. */
		if (!frames)
			frames = !wait_event_idle_timeout(pump->wait, kyo_pump_woken(pump),
							  patience);
		while (frames--)
			drm_crtc_handle_vblank(pump->crtc);
	}

	return 0;
}

static void kyo_pump_sync(struct kyo_pump *pump)
{
	int ticket = atomic_inc_return(&pump->asked);

	wake_up_all(&pump->wait);
	wait_event(pump->wait, READ_ONCE(pump->served) - ticket >= 0 || !READ_ONCE(pump->task));
}

void kyo_pump_activate(struct kyo_pump *pump, bool active)
{
	WRITE_ONCE(pump->active, active);
	kyo_pump_sync(pump);
}

void kyo_pump_pause(struct kyo_pump *pump, bool paused)
{
	WRITE_ONCE(pump->paused, paused);
	kyo_pump_sync(pump);
}

static void kyo_pump_stop(void *data)
{
	struct kyo_pump *pump = data;

	kthread_stop(pump->task);
	hrtimer_cancel(&pump->field);
	WRITE_ONCE(pump->task, NULL);
	wake_up_all(&pump->wait);
}

int kyo_pump_init(struct kyo_pump *pump, struct kyo_port *port, struct drm_crtc *crtc,
		  unsigned int frame_hz)
{
	pump->port = port;
	pump->crtc = crtc;
	pump->tick = DIV_ROUND_UP(HZ, frame_hz);
	init_waitqueue_head(&pump->wait);
	hrtimer_setup(&pump->field, kyo_pump_field, CLOCK_MONOTONIC, HRTIMER_MODE_REL);

	pump->task = kthread_run(kyo_pump_thread, pump, "kyocera-stn");
	if (IS_ERR(pump->task))
		return PTR_ERR(pump->task);
	/* A late frame flickers; but real time would let video starve a small CPU. */
	set_user_nice(pump->task, KYO_PUMP_NICE);

	return devm_add_action_or_reset(crtc->dev->dev, kyo_pump_stop, pump);
}
