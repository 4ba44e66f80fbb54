// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the state and the counters behind the sysfs files, and wakes programs that poll. */

#include <linux/sysfs.h>

#include "health.h"

const char *kyo_health_state(const struct kyo_health *h)
{
	static const char * const words[KYO_NUM_HEALTH_FACTS] = { "power-fail", "fault", "lit" };
	unsigned long facts = READ_ONCE(h->facts);

	return facts ? words[__ffs(facts)] : "off";
}

static void kyo_health_notify_work(struct work_struct *work)
{
	struct kyo_health *h = container_of(work, struct kyo_health, notify_work);
	const char *state = kyo_health_state(h);

	if (state != h->notified)
		sysfs_notify(&h->dev->kobj, NULL, "state");
	h->notified = state;
}

void kyo_health_set(struct kyo_health *h, enum kyo_health_fact fact, bool holds)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&h->lock, flags);
	if (!h->closed && test_bit(fact, &h->facts) != holds) {
		change_bit(fact, &h->facts);
		queue_work(system_highpri_wq, &h->notify_work);
	}
	raw_spin_unlock_irqrestore(&h->lock, flags);
}

void kyo_health_backlight(struct kyo_health *h, bool on)
{
	unsigned long flags;
	ktime_t now;

	raw_spin_lock_irqsave(&h->lock, flags);
	now = ktime_get();
	if (h->backlight_since)
		h->backlight_time += now - h->backlight_since;
	h->backlight_since = on ? now : 0;
	raw_spin_unlock_irqrestore(&h->lock, flags);
}

u64 kyo_health_backlight_seconds(struct kyo_health *h)
{
	unsigned long flags;
	ktime_t time;

	raw_spin_lock_irqsave(&h->lock, flags);
	time = h->backlight_time;
	if (h->backlight_since)
		time += ktime_get() - h->backlight_since;
	raw_spin_unlock_irqrestore(&h->lock, flags);

	return div_u64(time, NSEC_PER_SEC);
}

/*
 * Stops the notifications when the device goes, since a controller may go on calling the panel.
 * @data is the struct kyo_health.
 */
void kyo_health_close(void *data)
{
	struct kyo_health *h = data;

	raw_spin_lock_irq(&h->lock);
	h->closed = true;
	raw_spin_unlock_irq(&h->lock);
	cancel_work_sync(&h->notify_work);
}

void kyo_health_init(struct kyo_health *h, struct device *dev)
{
	h->dev = dev;
	h->notified = kyo_health_state(h);
	raw_spin_lock_init(&h->lock);
	INIT_WORK(&h->notify_work, kyo_health_notify_work);
}
