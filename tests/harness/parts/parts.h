/* SPDX-License-Identifier: GPL-2.0-only */
/* Test-only providers. Each shows its output outside the guest, and fails on demand. */

#ifndef PARTS_H
#define PARTS_H

#include <linux/platform_device.h>

/* In the order of WIRES in ../board/pins.py. */
enum wire {
	VDD, VCONT, PINS, BACKLIGHT, DISP, GATE, SENSOR, CRTC, HDMI, RL, UD, VQ, DIMMER, VLCD,
	POWER_FAIL, HDMI2, FLIP, TIME_HIGH, TIME_LOW, WORD_HIGH, WORD_LOW, NUM_WIRES
};

enum call { CALL_OFF, CALL_ON, CALL_SET, NUM_CALLS };

extern struct dentry *parts_dir;
extern struct platform_driver parts_regulator_driver;
extern struct platform_driver parts_raster_driver;

void parts_report(enum wire wire, u32 value);
/* Reports whether the modelled controller runs, if that has changed. */
void parts_raster_sample(void);
/* The wire behind line @index, as the property @name of @dev has it, or else @usual. */
enum wire parts_wire(struct device *dev, const char *name, u32 index, enum wire usual);
/* Reports @value, unless a fault is due. */
int parts_drive(enum wire wire, enum call call, u32 value);

/* As on an STM32, a PWM that is enabled refuses a suspend. */
int parts_pwm_suspend(struct device *dev);

int parts_add_analog(struct device *dev);
int parts_add_ddc(struct device *dev);
int parts_add_pins(struct device *dev);

#endif
