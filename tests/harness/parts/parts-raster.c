// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gives an unmodified display driver its frame interrupt, at the rate that its
 * registers and its clock make. In debugfs, under parts/:
 *
 *   stopped      halts the raster behind the driver's back
 *   hung         likewise, until the driver has switched it off
 *   starts       counts how often the driver has switched it on
 *   late         delays that many interrupts, each by late_us
 *   deaf_ms      keeps the writer's CPU from taking any interrupt
 *   lines        likewise, for that many lines on a serial console
 *   position     keeps the register with the raster's position up to date
 *   sync_losses  ends that many of tilcdc's frames with lost sync
 */

#include <linux/clk-provider.h>
#include <linux/debugfs.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/of.h>
#include <linux/reset-controller.h>

#include "include/compat.h"
#include "raster.h"

#define IDLE_POLL_US	2000
#define BESIDE_FRAME_MS	17
#define POSITION_US	50
#define LINE_US		6000
#define LINE_GAP_US	100
#define NUM_IRQS	8
/* Or a nonsensical mode would leave no time between the interrupts. */
#define SHORTEST_FRAME_NS	(100 * NSEC_PER_USEC)
/* The last words of the register window. */
#define MAILBOX		(SZ_4M - 8)

static const struct raster_model *model;
static struct irq_domain *domain;
static void __iomem *regs;
static struct hrtimer timer, beside_timer;
static DEFINE_RAW_SPINLOCK(lock);
static ktime_t frame_start, frame_end;	/* the end is 0 between frames */
static bool enabled, running, stopped, hung, position;
static u32 base, late, late_us = 6000, other_outputs, starts;
u32 raster_sync_losses;

void parts_raster_sample(void)
{
	unsigned long flags;
	bool now;

	raw_spin_lock_irqsave(&lock, flags);
	now = model && model->running(regs);
	starts += now && !enabled;
	enabled = now;
	if (!enabled)
		hung = false;
	now = now && !stopped && !hung && readl(regs + MAILBOX);
	if (now != running)
		parts_report(CRTC, now);
	if (running && !now && model->last_irq_ms)
		frame_end = ktime_add_ms(ktime_get(), model->last_irq_ms);
	running = now;
	raw_spin_unlock_irqrestore(&lock, flags);
}

static void raster_begin_frame(ktime_t start)
{
	u64 ns;

	frame_end = 0;
	if (!running)
		return;

	ns = div_u64(model->cycles(regs) * NSEC_PER_SEC, readl(regs + MAILBOX));
	frame_start = start;
	frame_end = ktime_add_ns(start, max_t(u64, ns, SHORTEST_FRAME_NS));
	parts_probe_frame(regs, model->base(regs));
	if (base != model->base(regs)) {
		base = model->base(regs);
		parts_report(FLIP, base >> PAGE_SHIFT);
	}
}

static enum hrtimer_restart raster_tick(struct hrtimer *unused)
{
	u32 poll_us = position ? POSITION_US : model->poll_us;
	ktime_t now = ktime_get(), next;
	bool ended = frame_end && now >= frame_end;

	if (ended && late && now < ktime_add_us(frame_end, late_us)) {
		hrtimer_set_expires(&timer, ktime_add_us(frame_end, late_us));
		return HRTIMER_RESTART;
	}

	parts_raster_sample();
	/* A frame that was begun is finished: some drivers wait for that. */
	if (ended && !stopped && !hung && model->frame(regs))
		generic_handle_domain_irq(domain, 0);
	if (ended && late)
		late--;
	/* Not "ended": a stop that was seen just now may have asked for a last interrupt. */
	if (frame_end <= now)
		raster_begin_frame(ended && ktime_us_delta(now, frame_end) < late_us + 4000 ?
				   frame_end : now);

	if (position && running && frame_end > now)
		model->position(regs, div_u64(1024 * (now - frame_start), frame_end - frame_start));

	next = ktime_add_us(now, poll_us ?: IDLE_POLL_US);
	hrtimer_set_expires(&timer, frame_end && (!poll_us || frame_end < next) ? frame_end : next);

	return HRTIMER_RESTART;
}

static enum hrtimer_restart raster_beside_tick(struct hrtimer *unused)
{
	static const enum wire wires[] = { HDMI, HDMI2 };
	static const unsigned int irqs[] = { 2, 4 };
	static bool was[ARRAY_SIZE(wires)];
	static unsigned int ms;
	unsigned int i;

	/* An HDMI encoder waits only 2 ms for its status. */
	ms = (ms + 1) % BESIDE_FRAME_MS;
	for (i = 0; i < other_outputs; i++) {
		bool on = model->beside(regs, i);

		if (on != was[i])
			parts_report(wires[i], on);
		if (on && !ms)
			generic_handle_domain_irq(domain, irqs[i]);
		was[i] = on;
	}
	hrtimer_forward_now(&beside_timer, ms_to_ktime(1));

	return HRTIMER_RESTART;
}

/* The clock is a device, which the emulator reads far more slowly than it runs a loop. */
static void raster_spin(u32 us)
{
	ktime_t end = ktime_add_us(ktime_get(), us);
	int i;

	while (ktime_get() < end)
		for (i = 0; i < 1000; i++)
			asm volatile(".rept 14\n\tnop\n.endr");
}

static int raster_deafen(void *unused, u64 ms)
{
	local_irq_disable();
	raster_spin(ms * USEC_PER_MSEC);
	local_irq_enable();

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(deaf_fops, NULL, raster_deafen, "%llu\n");

static int raster_print_lines(void *unused, u64 lines)
{
	while (lines--) {
		raster_deafen(NULL, LINE_US / USEC_PER_MSEC);
		raster_spin(LINE_GAP_US);
	}

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(lines_fops, NULL, raster_print_lines, "%llu\n");

static int raster_map_irq(struct irq_domain *d, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);

	return 0;
}

static int raster_reset(struct reset_controller_dev *controller, unsigned long line)
{
	return 0;
}

static int raster_probe(struct platform_device *pdev)
{
	static const struct irq_domain_ops irq_ops = {
		.map = raster_map_irq, .xlate = irq_domain_xlate_onecell,
	};
	static const struct reset_control_ops reset_ops = {
		.reset = raster_reset, .assert = raster_reset, .deassert = raster_reset,
	};
	static struct reset_controller_dev resets = { .ops = &reset_ops, .nr_resets = 2 };
	const struct raster_model *found = raster_models;
	struct device *dev = &pdev->dev;
	u32 address;
	int ret;

	while (found->name && of_property_match_string(dev->of_node, "test,model", found->name))
		found++;
	if (!found->name || of_property_read_u32(dev->of_node, "test,registers", &address))
		return -EINVAL;

	regs = ioremap(address, SZ_4M);
	domain = irq_domain_create_linear(dev_fwnode(dev), NUM_IRQS, &irq_ops, NULL);
	if (!regs || !domain)
		return -ENOMEM;

	/* QEMU leaves the code there with which further CPUs start. */
	memset_io(regs, 0, PAGE_SIZE);

	resets.of_node = dev->of_node;
	ret = parts_add_clocks(dev, regs + MAILBOX) ?: reset_controller_register(&resets);
	if (ret)
		return ret;

	debugfs_create_bool("stopped", 0600, parts_dir, &stopped);
	debugfs_create_bool("hung", 0600, parts_dir, &hung);
	debugfs_create_u32("starts", 0400, parts_dir, &starts);
	debugfs_create_bool("position", 0600, parts_dir, &position);
	debugfs_create_u32("sync_losses", 0600, parts_dir, &raster_sync_losses);
	debugfs_create_file_unsafe("lines", 0200, parts_dir, NULL, &lines_fops);
	debugfs_create_u32("late", 0600, parts_dir, &late);
	debugfs_create_u32("late_us", 0600, parts_dir, &late_us);
	debugfs_create_file_unsafe("deaf_ms", 0200, parts_dir, NULL, &deaf_fops);
	model = found;
	parts_raster_sample();
	hrtimer_setup(&timer, raster_tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	hrtimer_start(&timer, 0, HRTIMER_MODE_REL_HARD);
	hrtimer_setup(&beside_timer, raster_beside_tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	if (!of_property_read_u32(dev->of_node, "test,other-outputs", &other_outputs))
		hrtimer_start(&beside_timer, 0, HRTIMER_MODE_REL_HARD);

	return 0;
}

static const struct of_device_id raster_match[] = { { .compatible = "test,raster" }, { } };

struct platform_driver parts_raster_driver = {
	.probe = raster_probe,
	.driver = { .name = "test-raster", .of_match_table = raster_match },
};
