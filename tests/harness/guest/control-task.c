// SPDX-License-Identifier: GPL-2.0-only
/*
 * A machine's own real-time program:
 *
 *   control-task busy BUSY_US PERIOD_US COUNT   works for so long in each period
 *   control-task wake MS                        prints its latest wake-up, in ns
 *   control-task write MS FILE TEXT             writes it then, whatever else is busy
 *   control-task watch FILE                     prints a sysfs file whenever poll() says so
 */

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#define NS_PER_S	1000000000LL
/* Above the interrupts' threads, which have 50. */
#define BUSY_PRIORITY	80
#define WAKE_PRIORITY	99
/* No part of a frame time, so that the wake-ups fall everywhere in the frame. */
#define WAKE_NS		211000

static long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

static void sleep_until(long long ns)
{
	struct timespec due = { ns / NS_PER_S, ns % NS_PER_S };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
}

static int become_real_time(int priority)
{
	return mlockall(MCL_CURRENT) ||
	       sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) { priority });
}

/* The clock is a device, which the emulator reads far more slowly than it runs a loop. */
static void work_until(long long ns)
{
	int i;

	while (now_ns() < ns)
		for (i = 0; i < 2000; i++)
			__asm__ __volatile__(".rept 14\n\tnop\n.endr");
}

static int busy(long long busy_us, long long period_us, int count)
{
	long long start = now_ns();

	if (become_real_time(BUSY_PRIORITY))
		return 1;

	for (; count--; start += 1000 * period_us) {
		sleep_until(start);
		work_until(start + 1000 * busy_us);
	}

	return 0;
}

static int wake(long long ms)
{
	long long due, end, late, worst = 0;

	if (become_real_time(WAKE_PRIORITY))
		return 1;

	due = now_ns() + WAKE_NS;
	for (end = due + 1000000 * ms; due < end; due += WAKE_NS) {
		sleep_until(due);
		late = now_ns() - due;
		if (late > worst)
			worst = late;
	}

	return printf("%lld\n", worst) < 0;
}

static int write_later(long long ms, const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);

	if (become_real_time(WAKE_PRIORITY))
		return 1;

	sleep_until(now_ns() + 1000000 * ms);

	return write(fd, text, strlen(text)) < 0;
}

static int watch(const char *path)
{
	struct pollfd file = { open(path, O_RDONLY), POLLPRI };
	char text[32];
	ssize_t length;

	while ((length = pread(file.fd, text, sizeof(text), 0)) > 0)
		if (write(STDOUT_FILENO, text, length) < 0 || poll(&file, 1, -1) < 0)
			break;
	perror(path);

	return 1;
}

int main(int argc, char **argv)
{
	if (argc == 5 && !strcmp(argv[1], "busy"))
		return busy(atoi(argv[2]), atoi(argv[3]), atoi(argv[4]));
	if (argc == 3 && !strcmp(argv[1], "wake"))
		return wake(atoi(argv[2]));
	if (argc == 5 && !strcmp(argv[1], "write"))
		return write_later(atoi(argv[2]), argv[3], argv[4]);
	if (argc == 3 && !strcmp(argv[1], "watch"))
		return watch(argv[2]);

	return 2;
}
