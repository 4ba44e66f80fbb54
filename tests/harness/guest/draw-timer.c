// SPDX-License-Identifier: GPL-2.0-only
/* Preloaded into a KMS client: prints its CPU time from mapping a buffer to adding it. */

#include <stdio.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include <drm.h>

int ioctl(int fd, unsigned long request, void *argument);

int ioctl(int fd, unsigned long request, void *argument)
{
	static struct timespec start;
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	if (request == DRM_IOCTL_MODE_MAP_DUMB)
		start = now;
	else if (request == DRM_IOCTL_MODE_ADDFB2)
		fprintf(stderr, "drawn in %ld us\n", (now.tv_sec - start.tv_sec) * 1000000 +
			(now.tv_nsec - start.tv_nsec) / 1000);

	return syscall(SYS_ioctl, fd, request, argument);
}
