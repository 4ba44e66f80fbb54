// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gives an unmodified display driver its frame interrupt, at the rate that its
 * registers and its clock make. In debugfs, parts/stopped halts the raster
 * behind the driver's back, and parts/late delays that many interrupts, each by
 * parts/late_us. parts/deaf_ms keeps the writer's CPU from taking any.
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
#define BESIDE_IRQ	2
#define NUM_IRQS	4
/* Or a nonsensical mode would leave no time between the interrupts. */
#define SHORTEST_FRAME_NS	(100 * NSEC_PER_USEC)
/* The last words of the register window. */
#define MAILBOX		(SZ_4M - 8)

static const struct raster_model *model;
static struct irq_domain *domain;
static void __iomem *regs;
static struct hrtimer timer, beside_timer;
static DEFINE_RAW_SPINLOCK(lock);
static ktime_t frame_end;	/* 0 between frames */
static bool running, stopped;
static u32 base, late, late_us = 6000;

void parts_raster_sample(void)
{
	unsigned long flags;
	bool now;

	raw_spin_lock_irqsave(&lock, flags);
	now = model && model->running(regs) && !stopped && readl(regs + MAILBOX);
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
	frame_end = ktime_add_ns(start, max_t(u64, ns, SHORTEST_FRAME_NS));
	parts_probe_frame(regs, model->base(regs));
	if (base != model->base(regs)) {
		base = model->base(regs);
		parts_report(FLIP, base >> PAGE_SHIFT);
	}
}

static enum hrtimer_restart raster_tick(struct hrtimer *unused)
{
	ktime_t now = ktime_get(), next;
	bool ended = frame_end && now >= frame_end;

	if (ended && late && now < ktime_add_us(frame_end, late_us)) {
		hrtimer_set_expires(&timer, ktime_add_us(frame_end, late_us));
		return HRTIMER_RESTART;
	}

	parts_raster_sample();
	/* A frame that was begun is finished: some drivers wait for that. */
	if (ended && !stopped && model->frame(regs))
		generic_handle_domain_irq(domain, 0);
	if (ended && late)
		late--;
	/* Not "ended": a stop that was seen just now may have asked for a last interrupt. */
	if (frame_end <= now)
		raster_begin_frame(ended && ktime_us_delta(now, frame_end) < late_us + 4000 ?
				   frame_end : now);

	next = ktime_add_us(now, model->poll_us ?: IDLE_POLL_US);
	hrtimer_set_expires(&timer, frame_end && (!model->poll_us || frame_end < next) ? frame_end :
											 next);

	return HRTIMER_RESTART;
}

static enum hrtimer_restart raster_beside_tick(struct hrtimer *unused)
{
	static bool was;
	bool on = model->beside(regs);

	if (on != was)
		parts_report(HDMI, on);
	if (on)
		generic_handle_domain_irq(domain, BESIDE_IRQ);
	was = on;
	hrtimer_forward_now(&beside_timer, ms_to_ktime(BESIDE_FRAME_MS));

	return HRTIMER_RESTART;
}

static int raster_deafen(void *unused, u64 ms)
{
	ktime_t end = ktime_add_ms(ktime_get(), ms);

	local_irq_disable();
	while (ktime_get() < end)
		cpu_relax();
	local_irq_enable();

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(deaf_fops, NULL, raster_deafen, "%llu\n");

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
	debugfs_create_u32("late", 0600, parts_dir, &late);
	debugfs_create_u32("late_us", 0600, parts_dir, &late_us);
	debugfs_create_file_unsafe("deaf_ms", 0200, parts_dir, NULL, &deaf_fops);
	model = found;
	parts_raster_sample();
	hrtimer_setup(&timer, raster_tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_start(&timer, 0, HRTIMER_MODE_REL);
	hrtimer_setup(&beside_timer, raster_beside_tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	if (of_property_read_bool(dev->of_node, "test,second-output"))
		hrtimer_start(&beside_timer, 0, HRTIMER_MODE_REL);

	return 0;
}

static const struct of_device_id raster_match[] = { { .compatible = "test,raster" }, { } };

struct platform_driver parts_raster_driver = {
	.probe = raster_probe,
	.driver = { .name = "test-raster", .of_match_table = raster_match },
};
