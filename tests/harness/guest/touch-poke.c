// SPDX-License-Identifier: GPL-2.0-only
/*
 * touch-poke NAME FIFO: a touch screen that reports as the drivers ads7846 and tsc2007 do, with one
 * contact and 12 bits. It taps once for each line "X Y" that is written to the FIFO.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define MOST_VALUE	4095
#define PRESSURE	1000
#define CONTACT_US	100000

static int device;

static void control(unsigned long request, unsigned long argument)
{
	if (ioctl(device, request, argument))
		err(1, "uinput request %#lx", request);
}

static void report(int type, int code, int value)
{
	struct input_event event = { .type = type, .code = code, .value = value };

	if (write(device, &event, sizeof(event)) != sizeof(event))
		err(1, "cannot write an event");
}

static void add_axis(int code)
{
	struct uinput_abs_setup axis = { .code = code, .absinfo.maximum = MOST_VALUE };

	control(UI_ABS_SETUP, (unsigned long)&axis);
}

static void create(const char *name)
{
	struct uinput_setup setup = { .id.bustype = BUS_I2C };

	device = open("/dev/uinput", O_WRONLY);
	if (device < 0)
		err(1, "/dev/uinput");

	snprintf(setup.name, sizeof(setup.name), "%s", name);
	control(UI_SET_EVBIT, EV_KEY);
	control(UI_SET_KEYBIT, BTN_TOUCH);
	control(UI_SET_EVBIT, EV_ABS);
	add_axis(ABS_X);
	add_axis(ABS_Y);
	add_axis(ABS_PRESSURE);
	control(UI_DEV_SETUP, (unsigned long)&setup);
	control(UI_DEV_CREATE, 0);
}

static void tap(int x, int y)
{
	report(EV_KEY, BTN_TOUCH, 1);
	report(EV_ABS, ABS_X, x);
	report(EV_ABS, ABS_Y, y);
	report(EV_ABS, ABS_PRESSURE, PRESSURE);
	report(EV_SYN, SYN_REPORT, 0);
	usleep(CONTACT_US);
	report(EV_KEY, BTN_TOUCH, 0);
	report(EV_ABS, ABS_PRESSURE, 0);
	report(EV_SYN, SYN_REPORT, 0);
}

int main(int argc, char **argv)
{
	FILE *taps;
	int x, y;

	if (argc != 3)
		errx(2, "usage: touch-poke NAME FIFO");

	/* Opened for writing too, the FIFO does not end when a writer closes it. */
	taps = fopen(argv[2], "r+");
	if (!taps)
		err(1, "%s", argv[2]);

	create(argv[1]);
	puts("ready");
	fflush(stdout);
	while (fscanf(taps, "%d %d", &x, &y) == 2)
		tap(x, y);

	errx(1, "a line is not two numbers");
}
