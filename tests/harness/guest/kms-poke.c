// SPDX-License-Identifier: GPL-2.0-only
/*
 * A KMS client that does what modetest cannot, one word at a time:
 *
 *   kms-poke DEVICE [fill=RRGGBB | set | flip | off | blank | unblank | invert | touch |
 *                    flip-async | mode=KHZ,H...,V...[,FLAGS] | vscan=N | dirty=Y,HEIGHT |
 *                    sleep=MS | say | wait | pause | video=FRAMES | hog=MS[,PRIORITY] |
 *                    first | test-off | insist | steal | hang | raise=FILE |
 *                    flip-event | flip-event-async | event | persist] ...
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

#include "kms.h"

static drmModeConnectorPtr connector;
static drmModeModeInfoPtr mode;
static drmModeRes *resources;
static u32 crtc, fb, handle, pitch;
static void *pixels;
static int fd;

static void choose_output(int connector_index, int crtc_index)
{
	crtc = resources->crtcs[crtc_index];
	connector = drmModeGetConnector(fd, resources->connectors[connector_index]);
	/* A carrier's connector offers no mode, and this is to try it anyway. */
	mode = connector->count_modes ? connector->modes : &drmModeGetCrtc(fd, crtc)->mode;
}

static int add_fb(void)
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
	u32 i;

	if (!fb) {
		if (drmModeCreateDumbBuffer(fd, mode->hdisplay, mode->vdisplay, 32, 0, &handle,
					    &pitch, &size) ||
		    drmModeMapDumbBuffer(fd, handle, &offset) || add_fb())
			return -1;
		pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
	}
	for (i = 0; i < pitch / 4 * mode->vdisplay; i++)
		((u32 *)pixels)[i] = colour;

	return 0;
}

static int set_dpms(int state)
{
	u32 id = connector->connector_id;

	return drmModeConnectorSetProperty(fd, id, kms_property(fd, id, "DPMS", NULL), state);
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
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	u64 active = 0;
	u32 id;

	drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1);
	id = kms_property(fd, crtc, "ACTIVE", &active);
	drmModeAtomicAddProperty(request, crtc, id, active);

	return drmModeAtomicCommit(fd, request, DRM_MODE_ATOMIC_NONBLOCK, NULL);
}

static int commit_mode(bool active, u32 flags)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();

	drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1);

	return kms_add(fd, request, crtc, "ACTIVE", active) ?:
	       kms_add_blob(fd, request, crtc, "MODE_ID", mode, sizeof(*mode)) ?:
	       drmModeAtomicCommit(fd, request, flags, NULL);
}

/* Clears every framebuffer that it can get at, and says how many those were. */
static int steal(void)
{
	u32 id, count = 0;

	for (id = 1; id < KMS_MOST_ID; id++)
		count += kms_clear_fb(fd, id, false) + kms_clear_fb(fd, id, true);

	return printf("%u cleared\n", count) < 0;
}

/* Keeps every ordinary thread from the CPU. */
static int hog(u32 ms, int priority)
{
	clock_t end = clock() + ms * (CLOCKS_PER_SEC / 1000);

	if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param) { priority }))
		return -1;
	while (clock() < end)
		;

	return 0;
}

/* Sets the mode again and again, whatever comes of it. */
static int persist(void)
{
	for (;;) {
		drmModeSetCrtc(fd, crtc, fb, 0, 0, &connector->connector_id, 1, mode);
		usleep(500);
	}

	return 0;
}

static int dirty(u32 y, u32 height)
{
	return drmModeDirtyFB(fd, fb, &(drmModeClip) { 0, y, mode->hdisplay, y + height }, 1);
}

static int act(const char *word)
{
	struct drm_event_vblank event;
	u32 a, b = 1;

	if (sscanf(word, "fill=%x", &a) == 1)
		return fill(a);
	if (sscanf(word, "sleep=%u", &a) == 1)
		return usleep(1000 * a);
	if (sscanf(word, "hog=%u,%u", &a, &b) > 0)
		return hog(a, b);
	if (sscanf(word, "vscan=%hu", &mode->vscan) == 1)
		return 0;
	if (!strncmp(word, "raise=", 6))
		return dprintf(open(word + 6, O_WRONLY), "1") < 0;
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
	if (!strcmp(word, "flip-event"))
		return drmModePageFlip(fd, crtc, fb, DRM_MODE_PAGE_FLIP_EVENT, NULL);
	if (!strcmp(word, "flip-event-async"))
		return drmModePageFlip(fd, crtc, fb,
				       DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_PAGE_FLIP_ASYNC, NULL);
	if (!strcmp(word, "event"))
		return read(fd, &event, sizeof(event)) < 0;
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
	if (!strcmp(word, "test-off"))
		return commit_mode(0, DRM_MODE_ATOMIC_TEST_ONLY | DRM_MODE_ATOMIC_ALLOW_MODESET);
	if (!strcmp(word, "insist"))
		return commit_mode(1, 0);
	if (!strcmp(word, "persist"))
		return persist();
	if (!strcmp(word, "steal"))
		return steal();
	if (!strcmp(word, "hang"))
		return gpu_do(TEST_GPU_HANG, fd, handle);
	if (!strcmp(word, "first")) {
		choose_output(0, 0);
		return 0;
	}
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

	choose_output(resources->count_connectors - 1, resources->count_crtcs - 1);
	for (i = 2; i < argc; i++) {
		if (act(argv[i])) {
			perror(argv[i]);
			return 1;
		}
	}

	return 0;
}
