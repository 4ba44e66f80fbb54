// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pump is the kernel thread between the two DRM devices. For each frame it encodes what
 * has changed in the picture into the carrier frame of the next dither phase, and flips the
 * SoC's CRTC to that frame. It also starts and stops the carrier, and is the panel's host: it
 * makes the drm_panel calls and implements struct kyo_host_ops. A thread is needed because a
 * commit on the SoC's device cannot be nested in a commit on ours.
 *
 * The thread can stall, because its commits need the SoC's modeset locks, which clients of
 * that device can hold. The SoC then repeats the last frame, which is a valid one. During a
 * stall the picture is frozen, the panel cannot be enabled, and the carrier cannot be stopped,
 * so a panel without a gate keeps its VDD. Two things do not depend on the thread: whoever has
 * a reason to turn the panel off disables it directly, and applications get their vblank
 * events from the SoC's interrupt or from a timer.
 */

#include <linux/kthread.h>
#include <linux/sched.h>

#include <drm/drm_vblank.h>

#include "carrier/port.h"
#include "pump.h"

/* A late frame flickers, but a real-time priority would let video starve a small CPU. */
#define KYO_PUMP_NICE		(-10)
/* The interval between attempts to stop a carrier, after one has failed. */
#define KYO_RETRY_MS		250
/* How long a caller waits for the thread to enable the panel, or to stop the carrier. */
#define KYO_START_MS		5000
#define KYO_STOP_MS		2000

/* The panel stays disabled while any of these holds. */
enum kyo_off_reason {
	KYO_OFF_BLANKED,	/* our own CRTC is off */
	KYO_OFF_PAUSED,		/* the system is suspending or shutting down */
	KYO_OFF_NO_CARRIER,	/* the SoC's CRTC is off, or is about to be */
};

/* The panel is prepared for as long as the port may send: without a gate, it then needs VDD. */
static void kyo_pump_prepare_panel(struct kyo_pump *pump)
{
	mutex_lock(&pump->panel_lock);
	if (!pump->prepared)
		drm_panel_prepare(&pump->panel->base);
	pump->prepared = true;
	mutex_unlock(&pump->panel_lock);
}

static void kyo_pump_unprepare_panel(struct kyo_pump *pump)
{
	mutex_lock(&pump->panel_lock);
	if (pump->prepared)
		drm_panel_unprepare(&pump->panel->base);
	pump->prepared = false;
	mutex_unlock(&pump->panel_lock);
}

/* Call this while the carrier runs. The panel checks the signals before it powers on. */
static void kyo_pump_enable_panel(struct kyo_pump *pump)
{
	mutex_lock(&pump->panel_lock);
	if (!pump->enabled && !READ_ONCE(pump->off_reasons)) {
		WRITE_ONCE(pump->enabled, true);
		drm_panel_enable(&pump->panel->base);
	}
	mutex_unlock(&pump->panel_lock);
}

static void kyo_pump_disable_panel(struct kyo_pump *pump)
{
	mutex_lock(&pump->panel_lock);
	if (pump->enabled)
		drm_panel_disable(&pump->panel->base);
	WRITE_ONCE(pump->enabled, false);
	mutex_unlock(&pump->panel_lock);
}

/* Setting a reason disables the panel at once, which takes no modeset lock of either device. */
static void kyo_pump_set_off_reason(struct kyo_pump *pump, enum kyo_off_reason reason, bool off)
{
	assign_bit(reason, &pump->off_reasons, off);
	if (off)
		kyo_pump_disable_panel(pump);
}

static bool kyo_pump_carrier_wanted(const struct kyo_pump *pump)
{
	return !(READ_ONCE(pump->off_reasons) & ~BIT(KYO_OFF_NO_CARRIER));
}

static bool kyo_pump_paused(const struct kyo_pump *pump)
{
	return test_bit(KYO_OFF_PAUSED, &pump->off_reasons);
}

/* Returns true if the panel is enabled and there is no reason to disable it. */
static bool kyo_pump_panel_is_on(const struct kyo_pump *pump)
{
	return READ_ONCE(pump->enabled) && !READ_ONCE(pump->off_reasons);
}

static struct kyo_pump *to_pump(struct kyo_host *host)
{
	return container_of(host, struct kyo_pump, host);
}

/* Returns the value that @pump->completed reaches once the thread has acted on this call. */
static int kyo_pump_wake(struct kyo_pump *pump)
{
	int request = atomic_inc_return(&pump->requested);

	wake_up_all(&pump->wait);

	return request;
}

/*
 * Sets or clears a reason, and waits for the thread to stop or start the carrier. The wait is
 * bounded, because the thread may be stalled. With @off, the panel is disabled in any case.
 */
static void kyo_pump_request(struct kyo_pump *pump, enum kyo_off_reason reason, bool off)
{
	int request;

	kyo_pump_set_off_reason(pump, reason, off);
	request = kyo_pump_wake(pump);
	wait_event_timeout(pump->wait,
			   READ_ONCE(pump->completed) - request >= 0 || !kyo_pump_connected(pump),
			   msecs_to_jiffies(off ? KYO_STOP_MS : KYO_START_MS));
}

/* Our own CRTC calls this when it is disabled or enabled. */
void kyo_pump_set_blanked(struct kyo_pump *pump, bool blanked)
{
	kyo_pump_request(pump, KYO_OFF_BLANKED, blanked);
}

/* The bridge calls this inside a commit on the SoC's device, so it must not wait for the thread. */
void kyo_pump_set_carrier_running(struct kyo_pump *pump, bool running)
{
	kyo_pump_set_off_reason(pump, KYO_OFF_NO_CARRIER, !running);
}

static int kyo_pump_describe(struct kyo_host *host)
{
	struct kyo_pump *pump = to_pump(host);
	const struct kyo_carrier *carrier = &pump->plan.search.carrier;

	WRITE_ONCE(pump->restart, false);
	host->crtc = pump->port->crtc;
	host->timing = carrier->timing;
	host->planned_hz = carrier->planned_hz;

	return 0;
}

static bool kyo_pump_replan(struct kyo_host *host, const struct kyo_reading *reading)
{
	return kyo_plan_carrier_measured(&to_pump(host)->plan, reading);
}

static enum kyo_pace kyo_pump_pace(struct kyo_host *host, const struct kyo_clock *clock,
				   struct kyo_rule *why)
{
	const struct kyo_search *search = &to_pump(host)->plan.search;

	return kyo_carrier_pace(search->glass, &search->carrier, clock, why);
}

static void kyo_pump_restart(struct kyo_host *host)
{
	struct kyo_pump *pump = to_pump(host);

	WRITE_ONCE(pump->restart, true);
	kyo_pump_wake(pump);
}

static void kyo_pump_pause(struct kyo_host *host, bool paused)
{
	kyo_pump_request(to_pump(host), KYO_OFF_PAUSED, paused);
}

static const struct kyo_host_ops kyo_pump_host_ops = {
	.describe = kyo_pump_describe,
	.replan = kyo_pump_replan,
	.pace = kyo_pump_pace,
	.restart = kyo_pump_restart,
	.pause = kyo_pump_pause,
};

static bool kyo_pump_may_rest(const struct kyo_pump *pump)
{
	return kyo_picture_rests(pump->picture) && kyo_pump_panel_is_on(pump);
}

/*
 * This wait-queue callback runs in the SoC's vblank interrupt, and once more when the SoC's
 * CRTC is switched off.
 */
static int kyo_pump_vblank(struct wait_queue_entry *entry, unsigned int mode, int sync, void *key)
{
	struct kyo_pump *pump = container_of(entry, struct kyo_pump, vblank_entry);

	kyo_vblank_frame(pump->vblank, pump->plan.frame_ns, pump->plan.search.carrier.fields);
	if (READ_ONCE(pump->resting) && !kyo_pump_may_rest(pump))
		kyo_pump_wake(pump);

	return 0;
}

/* Disables the panel and then stops the carrier. For @release, see kyo_port_stop(). */
static int kyo_pump_halt(struct kyo_pump *pump, bool release)
{
	int ret;

	kyo_pump_disable_panel(pump);
	if (pump->crtc) {
		remove_wait_queue(drm_crtc_vblank_waitqueue(pump->crtc), &pump->vblank_entry);
		drm_crtc_vblank_put(pump->crtc);
		pump->crtc = NULL;
	}

	ret = kyo_port_stop(pump->port, release);
	if (!ret)
		kyo_pump_unprepare_panel(pump);

	return ret;
}

/*
 * Updates the frame of the phase that is due at vblank number @frame_count, and returns it.
 * Returns NULL if the frame that the port already shows is right for every phase.
 */
static struct drm_framebuffer *kyo_pump_encode(struct kyo_pump *pump, u32 frame_count)
{
	struct kyo_frames *frames = &pump->plan.frames;
	struct kyo_frame *frame = &frames->frame[frame_count % frames->phases];
	bool may_rest = pump->crtc && pump->flipped && kyo_pump_panel_is_on(pump);
	int rows;

	if (frames->blank)
		kyo_picture_invalidate(pump->picture);
	frames->blank = false;
	rows = kyo_picture_encode(pump->picture, frames->coder, &frame->target, may_rest);
	if (rows < 0)
		return NULL;

	pump->rows_encoded += rows;

	return frame->fb;
}

/* Starts the plan's carrier and enables the panel, which measures and checks the signals. */
static int kyo_pump_try_carrier(struct kyo_pump *pump)
{
	struct kyo_plan *plan = &pump->plan;
	int ret;

	WRITE_ONCE(pump->restart, false);
	ret = kyo_pump_halt(pump, false);
	if (ret)
		return ret;

	ret = kyo_plan_load(plan);
	if (ret)
		return ret;

	kyo_pump_prepare_panel(pump);
	ret = kyo_port_start(pump->port, &plan->frames.mode, kyo_pump_encode(pump, 0));
	if (ret)
		return ret;

	pump->frames_sent++;
	kyo_pump_enable_panel(pump);

	return 0;
}

/* Tries carriers until the panel accepts one or none is left, and then follows its vblanks. */
static int kyo_pump_start(struct kyo_pump *pump)
{
	struct kyo_panel *panel = pump->panel;
	struct drm_crtc *crtc;
	bool again;
	int ret;

	do {
		ret = kyo_pump_try_carrier(pump);
		if (!kyo_pump_carrier_wanted(pump) || kthread_should_stop())
			return 0;

		if (ret)
			again = kyo_plan_carrier_failed(&pump->plan);
		else
			again = READ_ONCE(pump->restart);
	} while (again);
	if (ret)
		return ret;

	/* The carrier was sent, but the panel has refused it or has seen no frames. */
	if (panel->ops->awaits_restart(panel)) {
		kyo_plan_carrier_failed(&pump->plan);
		return 0;
	}

	crtc = pump->port->crtc;
	ret = drm_crtc_vblank_get(crtc);
	if (ret)
		return ret;

	pump->crtc = crtc;
	add_wait_queue(drm_crtc_vblank_waitqueue(crtc), &pump->vblank_entry);

	return 0;
}

/* Sends the next phase. Returns -EALREADY if the port can go on repeating its frame. */
static int kyo_pump_flip(struct kyo_pump *pump)
{
	struct drm_framebuffer *fb;
	int ret;

	/*
	 * The phase follows the SoC's vblank count, and not the number of frames that we have sent.
	 * A late flip then skips a phase, and the cycle keeps its odd length.
	 */
	fb = kyo_pump_encode(pump, drm_crtc_vblank_count(pump->crtc) + 1);
	if (!fb)
		return -EALREADY;

	ret = kyo_port_flip(pump->port, fb);
	pump->flipped = !ret;
	if (ret == -EBUSY)
		return 0;
	if (ret)
		return ret;

	pump->frames_sent++;
	kyo_pump_enable_panel(pump);

	return 0;
}

/* Logs only the first of a series of failures. */
static void kyo_pump_log_result(struct kyo_pump *pump, const char *verb, int ret)
{
	if (ret && !pump->failing && !kthread_should_stop())
		dev_warn(pump->port->config->dev, "cannot %s the carrier: %pe; trying again\n",
			 verb, ERR_PTR(ret));
	pump->failing = ret;
}

/* Stops the carrier if it runs. Returns how long the thread may sleep, in jiffies. */
static long kyo_pump_stay_stopped(struct kyo_pump *pump)
{
	int ret;

	ret = kyo_pump_halt(pump, kyo_pump_paused(pump));
	if (!ret)
		return MAX_SCHEDULE_TIMEOUT;

	kyo_pump_log_result(pump, "stop", ret);

	return msecs_to_jiffies(KYO_RETRY_MS);
}

/*
 * Does what is due: stops the carrier, starts it, or sends one frame. Returns how long the
 * thread may then sleep, in jiffies.
 */
static long kyo_pump_iterate(struct kyo_pump *pump)
{
	struct kyo_panel *panel = pump->panel;
	long timeout;
	int ret;

	WRITE_ONCE(pump->resting, false);
	if (!kyo_pump_carrier_wanted(pump)) {
		timeout = kyo_pump_stay_stopped(pump);
		panel->ops->idle(panel);
		if (!kyo_pump_paused(pump))
			kyo_port_reserve(pump->port, &pump->plan.frames.mode);
		return timeout;
	}
	if (panel->ops->awaits_restart(panel))
		return kyo_pump_stay_stopped(pump);

	if (pump->crtc && !READ_ONCE(pump->restart))
		ret = kyo_pump_flip(pump);
	else
		ret = kyo_pump_start(pump);
	if (ret == -EALREADY) {
		WRITE_ONCE(pump->resting, true);
		return MAX_SCHEDULE_TIMEOUT;
	}

	kyo_pump_log_result(pump, "send", ret);
	if (ret)
		panel->ops->host_failed(panel);

	return 0;
}

static int kyo_pump_thread(void *data)
{
	struct kyo_pump *pump = data;

	set_user_nice(current, KYO_PUMP_NICE);
	while (!kthread_should_stop()) {
		int request = atomic_read_acquire(&pump->requested);
		long timeout = kyo_pump_iterate(pump);

		if (request != pump->completed) {
			WRITE_ONCE(pump->completed, request);
			wake_up_all(&pump->wait);
		}
		if (timeout)
			wait_event_idle_timeout(pump->wait,
						atomic_read(&pump->requested) != request ||
						kthread_should_stop(), timeout);
	}

	return 0;
}

void kyo_pump_init(struct kyo_pump *pump, struct kyo_picture *picture, struct kyo_vblank *vblank,
		   struct kyo_port *port)
{
	pump->panel = port->config->panel;
	pump->picture = picture;
	pump->vblank = vblank;
	pump->port = port;
	pump->off_reasons = BIT(KYO_OFF_BLANKED) | BIT(KYO_OFF_NO_CARRIER);
	pump->host.ops = &kyo_pump_host_ops;
	pump->host.dev = port->config->dev;
	mutex_init(&pump->panel_lock);
	init_waitqueue_head(&pump->wait);
	init_waitqueue_func_entry(&pump->vblank_entry, kyo_pump_vblank);
	kyo_plan_init(&pump->plan, port);
}

/* Starts the thread, once the port can be used. Call kyo_pump_disconnect() even if this fails. */
int kyo_pump_connect(struct kyo_pump *pump)
{
	struct task_struct *task;
	int ret;

	ret = kyo_plan_open(&pump->plan);
	if (ret)
		return ret;

	pump->panel->ops->set_host(pump->panel, &pump->host);
	task = kthread_run(kyo_pump_thread, pump, "kyocera-stn");
	if (IS_ERR(task))
		return PTR_ERR(task);

	WRITE_ONCE(pump->task, task);

	return 0;
}

/* Disables the panel, and stops the thread and the carrier. This waits for a stalled thread. */
void kyo_pump_disconnect(struct kyo_pump *pump)
{
	int ret;

	/*
	 * Disable the panel first. kthread_stop() acts like a signal, and could make a power step
	 * fail that the thread is in the middle of.
	 */
	kyo_pump_set_carrier_running(pump, false);
	if (pump->task)
		kthread_stop(pump->task);
	WRITE_ONCE(pump->task, NULL);
	wake_up_all(&pump->wait);

	ret = kyo_pump_halt(pump, true);
	if (ret)
		dev_err(pump->port->config->dev, "cannot stop the carrier: %pe\n", ERR_PTR(ret));
	pump->panel->ops->set_host(pump->panel, NULL);
	kyo_plan_close(&pump->plan);
}

/* Prints the debugfs summary. It takes no lock, so that a stalled pump can be inspected. */
void kyo_pump_show(const struct kyo_pump *pump, struct seq_file *s)
{
	const struct kyo_plan *plan = &pump->plan;
	const struct drm_display_mode *mode = &plan->frames.mode;

	if (!kyo_pump_connected(pump)) {
		seq_puts(s, "port: absent\n");
	} else {
		seq_printf(s, "port: %s\n", READ_ONCE(pump->port->crtc) ? "sending" : "idle");
		seq_printf(s, "carrier: %ux%u in %ux%u at %d kHz\n", mode->hdisplay, mode->vdisplay,
			   mode->htotal, mode->vtotal, mode->clock);
		if (plan->search.done)
			seq_printf(s, "real clock: %u Hz\n", plan->search.best.real.hz);
		seq_printf(s, "pixels per CP: %u\n", 2 * plan->search.carrier.stretch);
		seq_printf(s, "phases: %u\n", plan->frames.phases);
		seq_printf(s, "buffer bytes: %zu\n", plan->frames.bytes);
	}
	seq_printf(s, "resting: %d\n", READ_ONCE(pump->resting) && kyo_pump_may_rest(pump));
	seq_printf(s, "frames sent: %llu\n", pump->frames_sent);
	seq_printf(s, "rows encoded: %llu\n", pump->rows_encoded);
}
