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

#include "carrier/port.h"
#include "pump.h"

/* The pump lights the panel; whoever has a reason puts it out, without waiting for the pump. */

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

/* A late frame flickers; but real time would let video starve a small CPU. */
#define KYO_PUMP_NICE		(-10)
/* How often to try a port that would not stop. */
#define KYO_RETRY_MS		250
/* How long a caller waits to see the panel lit, or the port stopped. */
#define KYO_START_MS		5000
#define KYO_STOP_MS		2000

static struct kyo_pump *to_pump(struct kyo_host *host)
{
	return container_of(host, struct kyo_pump, host);
}

/* Returns a ticket, which the thread has served once it has made a whole turn. */
static int kyo_pump_wake(struct kyo_pump *pump)
{
	int ticket = atomic_inc_return(&pump->asked);

	wake_up_all(&pump->wait);

	return ticket;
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
	return kyo_plan_review(&to_pump(host)->plan, reading);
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
	kyo_pump_darken(to_pump(host), KYO_DARK_PAUSED, paused);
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
	return kyo_picture_rests(pump->picture) && kyo_light_steady(pump->light);
}

/* Runs in the port's frame interrupt, and once more when its CRTC is switched off. */
static int kyo_pump_frame(struct wait_queue_entry *entry, unsigned int mode, int sync, void *key)
{
	struct kyo_pump *pump = container_of(entry, struct kyo_pump, entry);

	kyo_vblank_frame(pump->vblank, pump->plan.frame_ns, pump->plan.search.carrier.fields);
	if (READ_ONCE(pump->resting) && !kyo_pump_may_rest(pump))
		kyo_pump_wake(pump);

	return 0;
}

/* The panel first, then the carrier. */
static int kyo_pump_halt(struct kyo_pump *pump, bool release)
{
	int ret;

	kyo_light_off(pump->light);
	if (pump->crtc) {
		remove_wait_queue(drm_crtc_vblank_waitqueue(pump->crtc), &pump->entry);
		drm_crtc_vblank_put(pump->crtc);
		pump->crtc = NULL;
	}

	ret = kyo_port_stop(pump->port, release);
	if (!ret)
		kyo_light_prepare(pump->light, false);

	return ret;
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

/* Sends the plan's carrier, and enables the panel, whose supervisor measures and judges it. */
static int kyo_pump_try(struct kyo_pump *pump)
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

	kyo_light_prepare(pump->light, true);
	ret = kyo_port_start(pump->port, &plan->frames.mode, kyo_pump_encode(pump, 0));
	if (ret)
		return ret;

	pump->frames_sent++;
	kyo_light_on(pump->light);

	return 0;
}

static int kyo_pump_start(struct kyo_pump *pump)
{
	struct kyo_panel *panel = pump->light->panel;
	struct drm_crtc *crtc;
	int ret;

	do {
		ret = kyo_pump_try(pump);
		if (!kyo_light_wanted(pump->light) || kthread_should_stop())
			return 0;
	} while (ret ? kyo_plan_give_up(&pump->plan) : READ_ONCE(pump->restart));
	if (ret)
		return ret;

	if (panel->ops->awaits_restart(panel)) {
		kyo_plan_give_up(&pump->plan);
		return 0;
	}

	crtc = pump->port->crtc;
	ret = drm_crtc_vblank_get(crtc);
	if (ret)
		return ret;

	pump->crtc = crtc;
	add_wait_queue(drm_crtc_vblank_waitqueue(crtc), &pump->entry);

	return 0;
}

/* -EALREADY if the frame that the port has will do. */
static int kyo_pump_flip(struct kyo_pump *pump)
{
	struct drm_framebuffer *fb;
	int ret;

	/*
	 * The phase follows the port's count of frames, and not ours. A late
	 * flip then skips a phase, and the cycle keeps its odd length.
	 */
	fb = kyo_pump_encode(pump, drm_crtc_vblank_count(pump->crtc) + 1);
	if (!fb)
		return -EALREADY;

	ret = kyo_port_flip(pump->port, fb);
	pump->flipped = !ret;
	if (ret)
		return ret == -EBUSY ? 0 : ret;

	pump->frames_sent++;
	kyo_light_on(pump->light);

	return 0;
}

static void kyo_pump_note_result(struct kyo_pump *pump, const char *doing, int ret)
{
	if (ret && !pump->failing && !kthread_should_stop())
		dev_warn(pump->port->config->dev, "the port is not %s our frames: %pe; trying again\n",
			 doing, ERR_PTR(ret));
	pump->failing = ret;
}

/* Each of these returns the time until the next turn is due. */
static long kyo_pump_stay_stopped(struct kyo_pump *pump)
{
	int ret = kyo_pump_halt(pump, kyo_light_paused(pump->light));

	if (!ret)
		return MAX_SCHEDULE_TIMEOUT;

	kyo_pump_note_result(pump, "stopping", ret);

	return msecs_to_jiffies(KYO_RETRY_MS);
}

static long kyo_pump_turn(struct kyo_pump *pump)
{
	struct kyo_panel *panel = pump->light->panel;
	long pause;
	int ret;

	WRITE_ONCE(pump->resting, false);
	if (!kyo_light_wanted(pump->light)) {
		pause = kyo_pump_stay_stopped(pump);
		panel->ops->idle(panel);
		if (!kyo_light_paused(pump->light))
			kyo_port_reserve(pump->port, &pump->plan.frames.mode);
		return pause;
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

	kyo_pump_note_result(pump, "sending", ret);
	if (ret)
		panel->ops->host_failed(panel);

	return 0;
}

static int kyo_pump_thread(void *data)
{
	struct kyo_pump *pump = data;

	set_user_nice(current, KYO_PUMP_NICE);
	while (!kthread_should_stop()) {
		int asked = atomic_read_acquire(&pump->asked);
		long pause = kyo_pump_turn(pump);

		if (asked != pump->served) {
			WRITE_ONCE(pump->served, asked);
			wake_up_all(&pump->wait);
		}
		if (pause)
			wait_event_idle_timeout(pump->wait, atomic_read(&pump->asked) != asked ||
						kthread_should_stop(), pause);
	}

	return 0;
}

/* A panel that is to be dark is so on return. The rest is waited for, but not for ever. */
void kyo_pump_darken(struct kyo_pump *pump, enum kyo_dark why, bool dark)
{
	int ticket;

	kyo_light_darken(pump->light, why, dark);
	ticket = kyo_pump_wake(pump);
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
	pump->host.ops = &kyo_pump_host_ops;
	pump->host.dev = port->config->dev;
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

	pump->light->panel->ops->set_host(pump->light->panel, &pump->host);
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

	ret = kyo_pump_halt(pump, true);
	if (ret)
		dev_err(pump->port->config->dev, "cannot stop the carrier: %pe\n", ERR_PTR(ret));
	pump->light->panel->ops->set_host(pump->light->panel, NULL);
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
