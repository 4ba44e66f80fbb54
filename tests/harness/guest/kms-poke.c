// SPDX-License-Identifier: GPL-2.0-only
/*
 * A KMS client that does what modetest cannot, one word at a time:
 *
 *   kms-poke DEVICE [fill=RRGGBB | set | flip | off | blank | unblank | invert | touch |
 *                    flip-async | mode=KHZ,H...,V...[,FLAGS] | dirty=Y,HEIGHT | sleep=MS |
 *                    say | wait | pause | video=FRAMES | hog=MS] ...
 *
 * It works on the device's last connector, and stops at the first failure.
 */

#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "core/portable.h"

static drmModeConnectorPtr connector;
static drmModeModeInfoPtr mode;
static u32 crtc, fb, pitch;
static void *pixels;
static int fd;

static int add_fb(u32 handle)
{
	u32 handles[4] = { handle }, pitches[4] = { pitch }, offsets[4] = { };
	u32 format = DRM_FORMAT_XBGR8888, i;
	drmModePlane *plane;

	/* A BeagleBone may have only that one. */
	drmSetClientCap(fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
	plane = drmModeGetPlane(fd, drmModeGetPlaneResources(fd)->planes[0]);
	for (i = 0; i < plane->count_formats; i++)
		if (plane->formats[i] == DRM_FORMAT_XRGB8888)
			format = DRM_FORMAT_XRGB8888;

	return drmModeAddFB2(fd, mode->hdisplay, mode->vdisplay, format, handles, pitches, offsets,
			     &fb, 0);
}

static int fill(u32 colour)
{
	uint64_t size, offset;
	u32 handle, i;

	if (!fb) {
		if (drmModeCreateDumbBuffer(fd, mode->hdisplay, mode->vdisplay, 32, 0, &handle,
					    &pitch, &size) ||
		    drmModeMapDumbBuffer(fd, handle, &offset) ||
		    add_fb(handle))
			return -1;
		pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
	}
	for (i = 0; i < pitch / 4 * mode->vdisplay; i++)
		((u32 *)pixels)[i] = colour;

	return 0;
}

static int set_dpms(int state)
{
	int i;

	for (i = 0; i < connector->count_props; i++)
		if (!strcmp(drmModeGetProperty(fd, connector->props[i])->name, "DPMS"))
			return drmModeConnectorSetProperty(fd, connector->connector_id,
							   connector->props[i], state);

	return -1;
}

static int invert(void)
{
	u16 ramp[256];
	int i;

	for (i = 0; i < 256; i++)
		ramp[i] = (255 - i) * 0x101;

	return drmModeCrtcSetGamma(fd, crtc, 256, ramp, ramp, ramp);
}

static int set_mode(const char *text)
{
	drmModeModeInfoPtr m = mode;

	*m = (drmModeModeInfo) { .name = "own" };

	return sscanf(text, "%u,%hu,%hu,%hu,%hu,%hu,%hu,%hu,%hu,%x", &m->clock, &m->hdisplay,
		      &m->hsync_start, &m->hsync_end, &m->htotal, &m->vdisplay, &m->vsync_start,
		      &m->vsync_end, &m->vtotal, &m->flags) < 9;
}

/* Changes nothing, as a compositor's commit for another output might. */
static int touch_without_blocking(void)
{
	drmModeObjectProperties *all;
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	u32 i;

	drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1);
	all = drmModeObjectGetProperties(fd, crtc, DRM_MODE_OBJECT_CRTC);
	for (i = 0; i < all->count_props; i++)
		if (!strcmp(drmModeGetProperty(fd, all->props[i])->name, "ACTIVE"))
			drmModeAtomicAddProperty(request, crtc, all->props[i], all->prop_values[i]);

	return drmModeAtomicCommit(fd, request, DRM_MODE_ATOMIC_NONBLOCK, NULL);
}

/* Keeps every ordinary thread from the CPU. */
static int hog(u32 ms)
{
	clock_t end = clock() + ms * (CLOCKS_PER_SEC / 1000);

	if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) { 1 }))
		return -1;
	while (clock() < end)
		;

	return 0;
}

static int dirty(u32 y, u32 height)
{
	return drmModeDirtyFB(fd, fb, &(drmModeClip) { 0, y, mode->hdisplay, y + height }, 1);
}

static int act(const char *word)
{
	u32 a, b;

	if (sscanf(word, "fill=%x", &a) == 1)
		return fill(a);
	if (sscanf(word, "sleep=%u", &a) == 1)
		return usleep(1000 * a);
	if (sscanf(word, "hog=%u", &a) == 1)
		return hog(a);
	if (sscanf(word, "dirty=%u,%u", &a, &b) == 2)
		return dirty(a, b);
	if (sscanf(word, "video=%u", &a) == 1) {
		while (a--)
			if (fill(a * 0x010203) || dirty(0, mode->vdisplay))
				return -1;
		return 0;
	}
	if (!strcmp(word, "set"))
		return drmModeSetCrtc(fd, crtc, fb, 0, 0, &connector->connector_id, 1, mode);
	if (!strcmp(word, "flip"))
		return drmModePageFlip(fd, crtc, fb, 0, NULL);
	if (!strcmp(word, "off"))
		return drmModeSetCrtc(fd, crtc, 0, 0, 0, NULL, 0, NULL);
	if (!strcmp(word, "blank"))
		return set_dpms(DRM_MODE_DPMS_OFF);
	if (!strcmp(word, "unblank"))
		return set_dpms(DRM_MODE_DPMS_ON);
	if (!strcmp(word, "invert"))
		return invert();
	if (!strncmp(word, "mode=", 5))
		return set_mode(word + 5);
	if (!strcmp(word, "flip-async"))
		return drmModePageFlip(fd, crtc, fb, DRM_MODE_PAGE_FLIP_ASYNC, NULL);
	if (!strcmp(word, "touch"))
		return touch_without_blocking();
	if (!strcmp(word, "pause"))
		return pause();
	if (!strcmp(word, "say"))
		return puts("here") < 0 || fflush(stdout);
	if (!strcmp(word, "wait"))
		return getchar() == EOF;

	errno = EINVAL;

	return -1;
}

int main(int argc, char **argv)
{
	drmModeRes *resources;
	int i;

	fd = open(argv[1], O_RDWR);
	resources = drmModeGetResources(fd);
	if (!resources) {
		perror(argv[1]);
		return 1;
	}
	/* A carrier's connector is hidden, but not from someone who insists. */
	if (!resources->count_connectors) {
		drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1);
		drmSetClientCap(fd, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 1);
		resources = drmModeGetResources(fd);
	}

	crtc = resources->crtcs[resources->count_crtcs - 1];
	connector = drmModeGetConnector(fd, resources->connectors[resources->count_connectors - 1]);
	/* A carrier's connector offers no mode, and this is to try it anyway. */
	mode = connector->count_modes ? connector->modes : &drmModeGetCrtc(fd, crtc)->mode;
	for (i = 2; i < argc; i++) {
		if (act(argv[i])) {
			perror(argv[i]);
			return 1;
		}
	}

	return 0;
}
