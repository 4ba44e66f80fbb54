/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of one panel, shared by the files of panel-kyocera. */

#ifndef PANEL_KYOCERA_H
#define PANEL_KYOCERA_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_connector.h>

#include "kyocera-panel.h"

/* The power order. A step is on only while all the earlier ones are. */
enum kyo_step {
	KYO_OFF,
	KYO_VDD,
	KYO_SIGNALS,
	KYO_VCONT,
	KYO_DISP,
	KYO_BACKLIGHT,
	KYO_NUM_STEPS
};

enum kyo_scan_pin {
	KYO_PIN_RL,
	KYO_PIN_UD,
	KYO_PIN_VQ,
	KYO_NUM_SCAN_PINS
};

/* What the board has wired to the panel. All but @vdd may be NULL. */
struct kyo_board {
	struct regulator *vdd;
	struct gpio_desc *disp;
	struct gpio_desc *gate;
	struct gpio_desc *scan[KYO_NUM_SCAN_PINS];
	struct pinctrl *pinctrl;
	struct pinctrl_state *pins_parked;
	struct pinctrl_state *pins_active;
	struct backlight_device *backlight;
};

/* What the device tree chose, checked against the datasheet. */
struct kyo_config {
	u32 on_ms[KYO_NUM_STEPS];	/* the wait after a step rises */
	u32 off_ms[KYO_NUM_STEPS];	/* and after it falls */
	u32 rest_ms;
	int vdd_uv;			/* 0 if the regulator does not say */
	u32 bus_format;
	u32 bus_flags;
	enum drm_panel_orientation orientation;
	bool scan_level[KYO_NUM_SCAN_PINS];
};

struct kyo_power {
	enum kyo_step level;	/* the last step that is, or may be, on */
	bool prepared;		/* the controller is, or may be, sending */
	bool lingering;		/* it has said that it is about to stop */
	bool enabled;		/* it wants a picture */
	bool suspended;
	bool stopped;		/* for good: removal, reboot or power-off */
	bool tripped;		/* VDD failed, or a panic; set without the lock */
	bool vdd_held;
	bool backlight_stuck;
	ktime_t disp_fell;
	wait_queue_head_t trip_wait;
	struct delayed_work settle_work;
	struct delayed_work linger_work;
	struct notifier_block vdd_nb;
	struct notifier_block reboot_nb;
	struct notifier_block panic_nb;
};

/* One of @regulator, @pwm and @dac makes VCONT. */
struct kyo_vcont {
	const char *source;
	struct regulator *regulator;
	struct pwm_device *pwm;
	struct iio_channel *dac;
	/* Step n gives n * scale_uv / scale_steps, unless the regulator has a list. */
	u32 scale_uv, scale_steps;
	u32 first_step, last_step;
	int list_len;
	int min_uv, max_uv;	/* what a user may ask for */
	bool held;
};

struct kyo_curve_point {
	s32 millicelsius;
	s32 uv;
};

struct kyo_contrast {
	const char *zone;
	struct iio_channel *sensor;
	struct kyo_curve_point *curve;
	unsigned int curve_len;
	u32 poll_ms;
	int millicelsius;	/* the last good reading */
	int offset_uv;		/* the user's, on top of the curve */
	int uv;			/* at the pin now, or at the next power-on */
	bool on;
	bool sensor_failed;
	bool warned;
	struct delayed_work poll_work;
};

struct kyo_tether {
	struct device *controller;
	struct notifier_block nb;
	struct list_head orphan;
	struct drm_device *drm;
	bool pinned;
};

struct kyo_device {
	struct kyo_panel panel;
	struct device *dev;
	struct kyo_board board;
	struct kyo_config config;
	/* Guards everything below, and every change at the pins. */
	struct mutex lock;
	struct kyo_power power;
	struct kyo_vcont vcont;
	struct kyo_contrast contrast;
	struct kyo_tether tether;
};

/* True if the driver, and not only the controller, can stop the signals. */
static inline bool kyo_gated(const struct kyo_device *k)
{
	return k->board.gate || k->board.pins_active;
}

/* panel-kyocera-board.c */
int kyo_board_get(struct kyo_device *k);

/* panel-kyocera-config.c */
void kyo_config_defaults(struct kyo_device *k);
int kyo_config_parse(struct kyo_device *k);

/* panel-kyocera-steps.c */
const char *kyo_step_name(enum kyo_step step);
bool kyo_step_exists(const struct kyo_device *k, enum kyo_step step);
int kyo_step_set(struct kyo_device *k, enum kyo_step step, bool on);

/* panel-kyocera-power.c */
void kyo_power_init(struct kyo_device *k);
int kyo_power_take_over(struct kyo_device *k);
int kyo_power_start(struct kyo_device *k);
int kyo_power_prepare(struct kyo_device *k);
int kyo_power_enable(struct kyo_device *k);
void kyo_power_disable(struct kyo_device *k);
void kyo_power_unprepare(struct kyo_device *k);
void kyo_power_suspend(struct kyo_device *k, bool suspended);
void kyo_power_trip(struct kyo_device *k);
void kyo_power_stop(struct kyo_device *k);

/* panel-kyocera-events.c */
int kyo_events_register(struct kyo_device *k);
extern const struct dev_pm_ops kyo_pm_ops;

/* panel-kyocera-vcont.c */
int kyo_vcont_get(struct kyo_device *k);
int kyo_vcont_adopt(struct kyo_device *k);
int kyo_vcont_setup(struct kyo_device *k);
int kyo_vcont_nearest(const struct kyo_vcont *v, int uv);
int kyo_vcont_drive(struct kyo_vcont *v, int uv);
int kyo_vcont_ground(struct kyo_vcont *v);

/* panel-kyocera-contrast.c */
void kyo_contrast_init(struct kyo_device *k);
int kyo_contrast_setup(struct kyo_device *k);
int kyo_contrast_switch(struct kyo_device *k, bool on);
int kyo_contrast_set(struct kyo_device *k, int uv);
int kyo_contrast_nominal(struct kyo_device *k);

/* panel-kyocera-sysfs.c */
extern const struct attribute_group *kyo_sysfs_groups[];
int kyo_lcd_register(struct kyo_device *k);

/* panel-kyocera-debugfs.c */
int kyo_debugfs_register(struct kyo_device *k);

/* panel-kyocera-tether.c */
int kyo_tether_get(struct kyo_device *k);
void kyo_tether_release(void *data);
void kyo_tether_note_drm(struct kyo_device *k, struct drm_device *drm);
bool kyo_tether_stop_controller(struct kyo_device *k);
void kyo_tether_exit(void);

#endif
