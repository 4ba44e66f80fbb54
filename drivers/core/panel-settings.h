/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The settings in a panel's node, checked against its datasheet and with the defaults filled in.
 * The probe and the programs both use this code, so they accept and refuse the same trees.
 */

#ifndef KYO_CORE_PANEL_SETTINGS_H
#define KYO_CORE_PANEL_SETTINGS_H

#include "bus.h"
#include "order.h"

#define KYO_CURVE_MAX_POINTS	32
#define KYO_CURVE_MIN_MC	(-55000)
#define KYO_CURVE_MAX_MC	125000
/* The datasheets give their typical VCONT at 25 degrees C. */
#define KYO_NOMINAL_MC		25000
#define KYO_UV_PER_MV		1000

/* What makes the contrast voltage. */
enum kyo_source_kind {
	KYO_SOURCE_NONE,
	KYO_SOURCE_REGULATOR,
	KYO_SOURCE_PWM,		/* behind an RC filter */
	KYO_SOURCE_DAC,
	KYO_SOURCE_VLCD,	/* vlcd-supply is adjustable itself */
};

enum kyo_sensor {
	KYO_SENSOR_NONE,
	KYO_SENSOR_ZONE,
	KYO_SENSOR_IIO,
};

/*
 * The contrast voltage as a linear function of its source's voltage. For VCONT the two are
 * equal. VLCD may be negative, and may come from an amplifier behind the source.
 */
struct kyo_transfer {
	s32 zero_uv;		/* the contrast voltage with the source at 0 V */
	s32 swing_uv;		/* how much it gains with the source at @scale_uv */
	s32 scale_uv;
};

/* The settings of the contrast voltage, which is VCONT or VLCD. */
struct kyo_contrast_settings {
	enum kyo_source_kind source;
	struct kyo_transfer transfer;
	u32 full_scale_uv;			/* the source's highest output */
	struct kyo_signed_range range;		/* what a user may ask for */
	struct kyo_signed_range source_uv;	/* the same range, at the source */
	s32 start_uv;				/* at KYO_NOMINAL_MC */
	enum kyo_sensor sensor;
	u32 poll_ms;
	unsigned int curve_len;
	struct kyo_curve_point {
		s32 millicelsius;
		s32 uv;
	} curve[KYO_CURVE_MAX_POINTS];
};

/* A TFT's static inputs, which count as signals in the power order (section 4-1). */
enum kyo_scan_pin {
	KYO_PIN_RL,
	KYO_PIN_UD,
	KYO_PIN_VQ,
	KYO_NUM_SCAN_PINS
};

struct kyo_panel_settings {
	const struct kyo_desc *desc;
	u32 vdd_uv;				/* 0 if the regulator does not know it */
	const struct kyo_supply *supply;	/* the limits that hold at that VDD */

	struct kyo_timing timing;
	bool timing_named;			/* the device tree has chosen @timing */
	bool data_on_rising, sync_on_rising;	/* the edge on which the panel samples them */
	const struct kyo_bus_format *bus;	/* NULL on an STN */
	u32 bpc;
	bool alternate_bytes;

	struct kyo_waits waits;
	u32 rest_ms;				/* from DISP low to the next DISP high */

	u32 rotation;				/* in degrees, as the tree has it */
	bool rotates_itself;			/* R/L and U/D do it, so user space must not */
	bool scan_high[KYO_NUM_SCAN_PINS];

	struct kyo_contrast_settings contrast;
};

/*
 * The probe makes these calls in this order, and each leaves its error in @r.
 *
 * kyo_settings_init() sets the defaults and finds which switches the board has. It does all of
 * that even after an error, so that the probe can switch off a panel that the boot loader left on.
 * Only then can the probe ask the regulator for the voltage that kyo_settings_read() needs.
 * The last two calls check what the provider of the source says about it.
 */
void kyo_settings_init(struct kyo_panel_settings *s, const struct kyo_desc *desc,
		       struct kyo_reader *r);
void kyo_settings_read(struct kyo_panel_settings *s, u32 vdd_uv, struct kyo_reader *r);
void kyo_settings_check_pwm(u64 period_ns, struct kyo_reader *r);
void kyo_settings_fix_source(struct kyo_panel_settings *s, s32 uv, struct kyo_reader *r);

/* Reads only what shows on the panel's pins, from a node that need not describe a whole board. */
void kyo_settings_read_signals(struct kyo_panel_settings *s, const struct kyo_desc *desc,
			       struct kyo_reader *r);

bool kyo_settings_know(const struct kyo_desc *desc, const char *name);
void kyo_settings_show(const struct kyo_panel_settings *s, struct seq_file *file);

const char *kyo_source_property(enum kyo_source_kind source);
s32 kyo_transfer_from_source(const struct kyo_transfer *t, s32 source_uv);
s32 kyo_transfer_to_source(const struct kyo_transfer *t, s32 uv);
s32 kyo_curve_at(const struct kyo_contrast_settings *c, s32 millicelsius);

#endif
