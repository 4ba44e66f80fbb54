// SPDX-License-Identifier: GPL-2.0-only
/*
 * Filtered PWMs, an 8-bit DAC, a sensor that is both IIO and thermal, and a monitor's
 * DDC bus. In debugfs, parts/sensor_ms is how long a reading takes.
 */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/iio/iio.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/thermal.h>

#include "parts.h"

#define FULL_SCALE_MV	3300
#define DAC_BITS	8
#define PWMS		4
#define DDC_ADDRESS	0x50

static atomic_t millicelsius = ATOMIC_INIT(25000);
static struct device *pwm_dev;
static unsigned long pwms_enabled;
static u32 sensor_ms;

int parts_pwm_suspend(struct device *dev)
{
	return pwms_enabled ? -EBUSY : 0;
}

static int pwm_set(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *state)
{
	u32 uv = div64_u64(1000 * FULL_SCALE_MV * state->duty_cycle, state->period);

	if (!state->enabled)
		uv = 0;
	assign_bit(pwm->hwpwm, &pwms_enabled, state->enabled);

	return parts_drive(parts_wire(pwm_dev, "test,pwm-wires", pwm->hwpwm,
				      pwm->hwpwm ? BACKLIGHT : VCONT), !!uv, uv);
}

static const struct pwm_ops pwm_ops = { .apply = pwm_set };

static int add_pwm(struct device *dev)
{
#ifdef KYO_HAVE_PWMCHIP_ALLOC
	struct pwm_chip *chip = devm_pwmchip_alloc(dev, PWMS, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);
#else
	static struct pwm_chip only = { .npwm = PWMS };
	struct pwm_chip *chip = &only;

	chip->dev = dev;
#endif
	chip->ops = &pwm_ops;
	pwm_dev = dev;

	return devm_pwmchip_add(dev, chip);
}

/* Each reading is reported, so that a test can count wake-ups. */
static int sense(struct thermal_zone_device *zone, int *value)
{
	if (sensor_ms)
		msleep(sensor_ms);
	*value = atomic_read(&millicelsius);

	return parts_drive(SENSOR, CALL_ON, 1);
}

static int iio_read(struct iio_dev *iio, const struct iio_chan_spec *channel, int *value,
		    int *value2, long mask)
{
	if (channel->type == IIO_TEMP)
		return sense(NULL, value) ?: IIO_VAL_INT;
	if (mask != IIO_CHAN_INFO_SCALE)
		return -EINVAL;

	*value = FULL_SCALE_MV;
	*value2 = DAC_BITS;

	return IIO_VAL_FRACTIONAL_LOG2;
}

static int iio_write(struct iio_dev *iio, const struct iio_chan_spec *channel, int code,
		     int unused, long mask)
{
	if (code < 0 || code >= BIT(DAC_BITS))
		return -EINVAL;

	return parts_drive(VCONT, !!code, code * FULL_SCALE_MV * 1000 >> DAC_BITS);
}

static int add_iio(struct device *dev)
{
	static const struct iio_info info = { .read_raw = iio_read, .write_raw = iio_write };
	static const struct iio_chan_spec channels[] = {
		{
			.type = IIO_VOLTAGE, .output = 1, .indexed = 1,
			.info_mask_separate = BIT(IIO_CHAN_INFO_RAW) | BIT(IIO_CHAN_INFO_SCALE),
		},
		{ .type = IIO_TEMP, .info_mask_separate = BIT(IIO_CHAN_INFO_PROCESSED) },
	};
	struct iio_dev *iio = devm_iio_device_alloc(dev, 0);

	if (!iio)
		return -ENOMEM;

	iio->name = "test-analog";
	iio->info = &info;
	iio->channels = channels;
	iio->num_channels = ARRAY_SIZE(channels);

	return devm_iio_device_register(dev, iio);
}

/* A DVI monitor with 640x480 alone. Linux 6.1's vc4 drives none without an EDID. */
static int ddc_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	static const u8 edid[128] = {
		0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00,
		[18] = 1, 3, 0x80,	/* version 1.3, and a digital input */
		[35] = 0x20,		/* the established timing */
		[127] = 0x62,		/* the checksum */
	};
	struct i2c_msg *last = &messages[count - 1];

	if (last->addr != DDC_ADDRESS || !(last->flags & I2C_M_RD) || last->len > sizeof(edid))
		return -ENXIO;

	memcpy(last->buf, edid, last->len);

	return count;
}

static u32 ddc_functions(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

int parts_add_ddc(struct device *dev)
{
	static const struct i2c_algorithm algorithm = {
		.master_xfer = ddc_transfer, .functionality = ddc_functions,
	};
	static struct i2c_adapter adapter = { .name = "test-ddc", .algo = &algorithm };

	adapter.dev.parent = dev;
	adapter.dev.of_node = of_get_child_by_name(dev->of_node, "ddc");

	return adapter.dev.of_node ? i2c_add_adapter(&adapter) : 0;
}

int parts_add_analog(struct device *dev)
{
	static const struct thermal_zone_device_ops thermal_ops = { .get_temp = sense };

	debugfs_create_atomic_t("millicelsius", 0600, parts_dir, &millicelsius);
	debugfs_create_u32("sensor_ms", 0600, parts_dir, &sensor_ms);

	if (!device_property_present(dev, "#thermal-sensor-cells"))
		return add_pwm(dev);

	return add_pwm(dev) ?: add_iio(dev) ?:
	       PTR_ERR_OR_ZERO(devm_thermal_of_zone_register(dev, 0, NULL, &thermal_ops));
}
