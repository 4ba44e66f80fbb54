// SPDX-License-Identifier: GPL-2.0-only
/* Keys, signals and DRM events are all awaited in one poll(), so that no signal is missed. */

#include <ctype.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/signalfd.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "input.h"
#include "report.h"

#define ESCAPE	0x1b

static int signals = -1;
static struct termios cooked;

void input_catch_signals(void)
{
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGHUP);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGPIPE);
	sigaddset(&set, SIGQUIT);
	sigaddset(&set, SIGTERM);
	sigprocmask(SIG_BLOCK, &set, NULL);
	signals = signalfd(-1, &set, SFD_CLOEXEC);
	if (signals < 0)
		need(NULL);
}

static void input_cooked(void)
{
	tcsetattr(STDIN_FILENO, TCSANOW, &cooked);
}

void input_raw(void)
{
	struct termios raw;

	if (tcgetattr(STDIN_FILENO, &cooked))
		return;

	raw = cooked;
	raw.c_lflag &= ~(ICANON | ECHO);
	raw.c_cc[VMIN] = 1;
	raw.c_cc[VTIME] = 0;
	tcsetattr(STDIN_FILENO, TCSANOW, &raw);
	atexit(input_cooked);
}

double input_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec + now.tv_nsec / 1e9;
}

const char *input_date(void)
{
	time_t now = time(NULL);
	static char date[32];

	strftime(date, sizeof(date), "%Y-%m-%dT%H:%M:%SZ", gmtime(&now));

	return date;
}

int input_wait(bool keys, int fd, double deadline)
{
	struct pollfd fds[] = {
		{ signals, POLLIN }, { fd, POLLIN }, { keys ? STDIN_FILENO : -1, POLLIN },
	};
	int ready;
	u8 key;

	do {
		double left = deadline - input_now();

		if (deadline >= 0 && left <= 0)
			return INPUT_TIMEOUT;
		ready = poll(fds, ARRAY_SIZE(fds), deadline < 0 ? -1 : (int)(1000 * left) + 1);
		if (ready < 0 && errno != EINTR)
			need(NULL);
	} while (ready <= 0);

	if (fds[0].revents)
		return INPUT_SIGNAL;
	if (fds[2].revents)
		return read(STDIN_FILENO, &key, 1) == 1 ? key : INPUT_END;

	return INPUT_EVENT;
}

bool input_line(char *line, size_t size)
{
	size_t length = 0;
	int key;

	while ((key = input_wait(true, -1, -1)) >= 0 && key != '\n')
		if (length < size - 1 && (length || !isspace(key)))
			line[length++] = key;
	while (length && isspace((u8)line[length - 1]))
		length--;
	line[length] = '\0';

	return key == '\n' || (key == INPUT_END && length);
}

int input_key(void)
{
	int key = input_wait(true, -1, -1);

	if (key != ESCAPE)
		return key;

	/* An arrow key's sequence follows at once. Escape by itself cancels, like q. */
	if (input_wait(true, -1, input_now() + 0.1) < 0)
		return 'q';
	key = input_wait(true, -1, input_now() + 0.1);

	return key >= 'A' && key <= 'D' ? "][+-"[key - 'A'] : 0;
}

bool input_goes_on(int key)
{
	return key >= 0 && key != '\n' && key != '\r' && key != 'q';
}

bool input_keeps(int key)
{
	return key != 'q' && key != INPUT_SIGNAL;
}
