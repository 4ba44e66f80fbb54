// SPDX-License-Identifier: GPL-2.0-only
/*
 * If the thread stalls, the SoC repeats a valid frame. It may: its commits need the
 * SoC's locks, which that device's clients can hold. So nothing depends on it but
 * the picture itself. Applications get their frames from the port's interrupt, and
 * the panel goes dark without it.
 */

#include <linux/kthread.h>
#include <linux/sched.h>

#include <drm/drm_vblank.h>

#include "carrier/commit.h"
#include "pump.h"

/* A late frame flickers; but real time would let video starve a small CPU. */
#define KYO_PUMP_NICE		(-10)
/* Lets a compositor finish starting before we take the output back. */
#define KYO_RETRY_MS		250
/* How often to see whether a clock that was too fast has changed. */
#define KYO_RECHECK_MS		1000
/* How long a caller waits to see the panel lit, or the port stopped. */
#define KYO_START_MS		5000
#define KYO_STOP_MS		2000
/* As a pause: until a frame finds work, or for KYO_RETRY_MS, in case the port was switched off. */
#define KYO_REST		(-1)

static bool kyo_pump_may_rest(const struct kyo_pump *pump)
{
	return kyo_picture_rests(pump->picture) && kyo_light_steady(pump->light);
}

/* Runs in the port's frame interrupt. */
static int kyo_pump_frame(struct wait_queue_entry *entry, unsigned int mode, int sync, void *key)
{
	struct kyo_pump *pump = container_of(entry, struct kyo_pump, entry);
	const struct kyo_trial *choice = &pump->plan.choice;

	kyo_vblank_frame(pump->vblank, choice->frame_ns, choice->carrier.fields);
	if (READ_ONCE(pump->resting) && !kyo_pump_may_rest(pump)) {
		WRITE_ONCE(pump->resting, false);
		wake_up_all(&pump->wait);
	}

	return 0;
}

/* The panel first, then the carrier. */
static int kyo_pump_halt(struct kyo_pump *pump)
{
	kyo_light_off(pump->light);
	if (pump->crtc) {
		remove_wait_queue(drm_crtc_vblank_waitqueue(pump->crtc), &pump->entry);
		drm_crtc_vblank_put(pump->crtc);
		pump->crtc = NULL;
	}

	return kyo_port_stop(pump->port);
}

/* NULL if the frame that the port has will do. */
static struct drm_framebuffer *kyo_pump_encode(struct kyo_pump *pump, u32 frame_count)
{
	struct kyo_frames *frames = &pump->plan.frames;
	struct kyo_frame *frame = &frames->frame[frame_count % frames->phases];
	int rows;

	if (frames->blank)
		kyo_picture_invalidate(pump->picture);
	frames->blank = false;
	rows = kyo_picture_encode(pump->picture, frames->coder, &frame->target,
				  pump->crtc && pump->flipped && kyo_light_steady(pump->light));
	if (rows < 0)
		return NULL;

	pump->rows_encoded += rows;

	return frame->fb;
}

static int kyo_pump_start(struct kyo_pump *pump)
{
	struct kyo_port *port = pump->port;
	int ret;

	ret = kyo_pump_halt(pump) ?: kyo_plan_settle(&pump->plan) ?:
	      kyo_port_start(port, &pump->plan.frames.mode, kyo_pump_encode(pump, 0)) ?:
	      drm_crtc_vblank_get(port->crtc);
	if (ret)
		return ret;

	pump->crtc = port->crtc;
	add_wait_queue(drm_crtc_vblank_waitqueue(pump->crtc), &pump->entry);

	return 0;
}

static int kyo_pump_send(struct kyo_pump *pump)
{
	struct kyo_plan *plan = &pump->plan;
	int ret;

	if (kyo_light_signals_changed(pump->light))
		plan->measured = false;

	if (pump->crtc && plan->measured) {
		/*
		 * The phase follows the port's count of frames, and not ours. A late
		 * flip then skips a phase, and the cycle keeps its odd length.
		 */
		struct drm_framebuffer *fb = kyo_pump_encode(pump,
							     drm_crtc_vblank_count(pump->crtc) + 1);

		if (!fb)
			return -EALREADY;

		ret = kyo_port_flip(pump->port, fb);
		pump->flipped = !ret;
		if (ret == -EBUSY)
			return 0;
	} else {
		ret = kyo_pump_start(pump);
	}

	if (ret) {
		kyo_pump_halt(pump);
		return ret;
	}

	pump->frames_sent++;
	kyo_light_on(pump->light, pump->crtc, plan->frame);

	return 0;
}

/* Returns the time until the next turn is due. */
static long kyo_pump_turn(struct kyo_pump *pump)
{
	bool wanted = kyo_light_wanted(pump->light);
	int ret;

	WRITE_ONCE(pump->resting, false);
	ret = wanted ? kyo_pump_send(pump) : kyo_pump_halt(pump);
	if (ret == -EALREADY) {
		WRITE_ONCE(pump->resting, true);
		return KYO_REST;
	}
	if (ret == -ERANGE && pump->plan.hopeless)
		return msecs_to_jiffies(KYO_RECHECK_MS);

	if (ret && !pump->failing && !kthread_should_stop())
		dev_warn(pump->port->config->dev, "the port is not %s our frames: %pe; trying again\n",
			 wanted ? "sending" : "stopping", ERR_PTR(ret));
	pump->failing = ret;
	if (ret)
		return msecs_to_jiffies(KYO_RETRY_MS);

	return wanted ? 0 : MAX_SCHEDULE_TIMEOUT;
}

static int kyo_pump_thread(void *data)
{
	struct kyo_pump *pump = data;

	set_user_nice(current, KYO_PUMP_NICE);
	while (!kthread_should_stop()) {
		int asked = atomic_read_acquire(&pump->asked);
		long pause = kyo_pump_turn(pump);
		bool resting = pause == KYO_REST;

		if (asked != pump->served) {
			WRITE_ONCE(pump->served, asked);
			wake_up_all(&pump->wait);
		}
		if (pause)
			wait_event_idle_timeout(pump->wait, atomic_read(&pump->asked) != asked ||
						kthread_should_stop() ||
						(resting && !READ_ONCE(pump->resting)),
						resting ? msecs_to_jiffies(KYO_RETRY_MS) : pause);
	}

	return 0;
}

/* A panel that is to be dark is so on return. The rest is waited for, but not for ever. */
void kyo_pump_darken(struct kyo_pump *pump, enum kyo_dark why, bool dark)
{
	int ticket;

	kyo_light_darken(pump->light, why, dark);
	ticket = atomic_inc_return(&pump->asked);
	wake_up_all(&pump->wait);
	wait_event_timeout(pump->wait,
			   READ_ONCE(pump->served) - ticket >= 0 || !kyo_pump_connected(pump),
			   msecs_to_jiffies(dark ? KYO_STOP_MS : KYO_START_MS));
}

int kyo_pump_init(struct kyo_pump *pump, struct kyo_picture *picture, struct kyo_vblank *vblank,
		  struct kyo_port *port, struct kyo_light *light)
{
	pump->picture = picture;
	pump->vblank = vblank;
	pump->port = port;
	pump->light = light;
	init_waitqueue_head(&pump->wait);
	init_waitqueue_func_entry(&pump->entry, kyo_pump_frame);

	return kyo_plan_init(&pump->plan, port);
}

/* The port is ours to use. kyo_pump_disconnect() follows a failure too. */
int kyo_pump_connect(struct kyo_pump *pump)
{
	struct task_struct *task;
	int ret = kyo_plan_open(&pump->plan);

	if (ret)
		return ret;

	task = kthread_run(kyo_pump_thread, pump, "kyocera-stn");
	if (!IS_ERR(task))
		WRITE_ONCE(pump->task, task);

	return PTR_ERR_OR_ZERO(task);
}

void kyo_pump_disconnect(struct kyo_pump *pump)
{
	int ret;

	/* First: stopping a thread is a signal, which could fail a switch that it is making. */
	kyo_light_darken(pump->light, KYO_DARK_SILENT, true);
	if (pump->task)
		kthread_stop(pump->task);
	WRITE_ONCE(pump->task, NULL);
	wake_up_all(&pump->wait);

	ret = kyo_pump_halt(pump);
	if (ret)
		dev_err(pump->port->config->dev, "cannot stop the carrier: %pe\n", ERR_PTR(ret));
	kyo_light_prepare(pump->light, false);
	kyo_frames_free(&pump->plan.frames);
}

/* Without a lock, so that a pump that is stuck can be looked at. */
void kyo_pump_show(const struct kyo_pump *pump, struct seq_file *s)
{
	const struct kyo_plan *plan = &pump->plan;
	const struct drm_display_mode *mode = &plan->frames.mode;
	bool connected = kyo_pump_connected(pump);

	seq_printf(s, "port: %s\n", !connected ? "absent" : pump->port->crtc ? "sending" : "idle");
	if (connected) {
		seq_printf(s, "carrier: %ux%u in %ux%u at %d kHz\n", mode->hdisplay, mode->vdisplay,
			   mode->htotal, mode->vtotal, mode->clock);
		if (plan->measured)
			seq_printf(s, "real clock: %u Hz\n", plan->choice.real.hz);
		seq_printf(s, "pixels per CP: %u\n",
			   2 * (plan->measured ? &plan->choice.carrier : &plan->first)->stretch);
		seq_printf(s, "phases: %u\n", plan->frames.phases);
		seq_printf(s, "buffer bytes: %zu\n", plan->frames.bytes);
	}
	seq_printf(s, "resting: %d\n", READ_ONCE(pump->resting) && kyo_pump_may_rest(pump));
	seq_printf(s, "frames sent: %llu\n", pump->frames_sent);
	seq_printf(s, "rows encoded: %llu\n", pump->rows_encoded);
}
