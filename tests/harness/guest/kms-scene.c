// SPDX-License-Identifier: GPL-2.0-only
/*
 * kms-scene DEVICE [console]: an atomic client that answers each line of its input with one.
 *
 *   buffer N FOURCC WIDTH HEIGHT BITS IMPORTED   draw N SEED Y0 Y1   arrow N
 *   set OBJECT PROPERTY VALUE   show PLANE N   gamma KIND   commit   dirty N X0 Y0 X1 Y1
 *   flips PLANE N N COUNT   moves PLANE COUNT   text COUNT   idle MS
 *
 * The objects are the planes 0 to 2, and the CRTC, 3. The last four lines answer
 * with the nanoseconds that passed, and those for which the CPU was busy.
 */

#include <fcntl.h>
#include <linux/dma-heap.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "noise.h"

#define CRTC	3
/* A pitch and an offset that are not the obvious ones. */
#define PADDING	64

static struct buffer {
	u32 fb, width, height, cpp, pitch;
	u8 *pixels;
} buffers[16];

static drmModeAtomicReq *request;
static u32 objects[CRTC + 1];
static int fd;

static u32 property(u32 object, const char *name)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
	u32 i;

	for (i = 0; i < all->count_props; i++)
		if (!strcmp(drmModeGetProperty(fd, all->props[i])->name, name))
			return all->props[i];

	return 0;
}

static int set(u32 object, const char *name, u64 value)
{
	return drmModeAtomicAddProperty(request, object, property(object, name), value) < 0;
}

static int set_blob(const char *name, const void *data, size_t size)
{
	u32 blob;

	return drmModeCreatePropertyBlob(fd, data, size, &blob) ?: set(objects[CRTC], name, blob);
}

static int commit(void)
{
	int ret = drmModeAtomicCommit(fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);

	drmModeAtomicSetCursor(request, 0);

	return ret;
}

static int take(const char *device)
{
	drmModeConnector *connector;
	drmModeRes *resources;

	fd = open(device, O_RDWR);
	if (drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1))
		return -1;

	resources = drmModeGetResources(fd);
	memcpy(objects, drmModeGetPlaneResources(fd)->planes, CRTC * sizeof(u32));
	objects[CRTC] = resources->crtcs[0];
	connector = drmModeGetConnector(fd, resources->connectors[0]);
	request = drmModeAtomicAlloc();

	return set(connector->connector_id, "CRTC_ID", objects[CRTC]) ?:
	       set(objects[CRTC], "ACTIVE", 1) ?:
	       set_blob("MODE_ID", connector->modes, sizeof(*connector->modes));
}

static int make_buffer(struct buffer *b, const char *fourcc, bool imported)
{
	struct dma_heap_allocation_data heap = { .fd_flags = O_RDWR };
	u32 handles[4] = { }, pitches[4] = { }, offsets[4] = { PADDING };
	uint64_t modifiers[4] = { }, size, offset = 0;
	char code[5];
	int ret;

	b->pitch = b->width * b->cpp + PADDING;
	pitches[0] = b->pitch;
	heap.len = b->pitch * (b->height + 1);
	if (imported)
		ret = ioctl(open("/dev/dma_heap/system", O_RDWR), DMA_HEAP_IOCTL_ALLOC, &heap) ?:
		      drmPrimeFDToHandle(fd, heap.fd, handles);
	else
		ret = drmModeCreateDumbBuffer(fd, b->pitch, b->height + 1, 8, 0, handles,
					      &(u32){ 0 }, &size) ?:
		      drmModeMapDumbBuffer(fd, handles[0], &offset);
	if (ret)
		return ret;

	b->pixels = mmap(NULL, heap.len, PROT_READ | PROT_WRITE, MAP_SHARED,
			 imported ? heap.fd : fd, offset) + PADDING;
	snprintf(code, sizeof(code), "%-4.4s", fourcc);

	return drmModeAddFB2WithModifiers(fd, b->width, b->height,
					  code[0] | code[1] << 8 | code[2] << 16 | code[3] << 24,
					  handles, pitches, offsets, modifiers, &b->fb,
					  DRM_MODE_FB_MODIFIERS);
}

/* As cursors are: mostly clear, with a soft edge. */
static void draw_arrow(const struct buffer *b)
{
	u32 x, y;

	for (y = 0; y < 24; y++)
		for (x = 0; x <= y; x++)
			((u32 *)(b->pixels + y * b->pitch))[x] = x < y ? 0xffffffff : 0x80000000;
}

/* 0 is none, 1 rises, and 2 falls. */
static int set_gamma(u32 kind)
{
	struct drm_color_lut table[256];
	u32 i;

	for (i = 0; i < 256; i++) {
		u32 level = kind == 1 ? i : 255 - i;

		table[i] = (struct drm_color_lut) { level * level, level << 7, level << 8 };
	}

	return kind ? set_blob("GAMMA_LUT", table, sizeof(table)) :
		      set(objects[CRTC], "GAMMA_LUT", 0);
}

static void read_clock(long long *now, long long *idle)
{
	FILE *file = fopen("/proc/timer_list", "r");
	char line[256];

	while (fgets(line, sizeof(line), file) && sscanf(line, " .idle_sleeptime : %lld", idle) < 1)
		if (!strncmp(line, "now at ", 7))
			*now = atoll(line + 7);
	fclose(file);
}

/* One commit a frame, with the two values in turn; if they are equal, with moving ones. */
static int repeat(u32 plane, u32 id, u32 first, u32 second, u32 count)
{
	int ret = 0;

	while (count-- && !ret) {
		drmModeAtomicAddProperty(request, plane, id, first == second ? first + 3 * count :
							     count % 2 ? first : second);
		ret = commit();
	}

	return ret;
}

static int write_text(u32 count)
{
	int tty = open("/dev/tty1", O_WRONLY), ret = 0;

	while (count-- && !ret) {
		drmVBlank frame = { .request = { DRM_VBLANK_RELATIVE, 1 } };

		dprintf(tty, "\r%-79u", count);
		ret = drmWaitVBlank(fd, &frame);
	}

	return ret;
}

static int measure(const char *line)
{
	long long start, end, before, after;
	u32 a, b, c, d, fb = property(objects[0], "FB_ID"), x = property(objects[0], "CRTC_X");
	int ret = -1;

	errno = EINVAL;
	read_clock(&start, &before);
	if (sscanf(line, "flips %u %u %u %u", &a, &b, &c, &d) == 4)
		ret = repeat(objects[a], fb, buffers[b].fb, buffers[c].fb, d);
	else if (sscanf(line, "moves %u %u", &a, &b) == 2)
		ret = repeat(objects[a], x, 1, 1, b);
	else if (sscanf(line, "text %u", &a) == 1)
		ret = write_text(a);
	else if (sscanf(line, "idle %u", &a) == 1)
		ret = usleep(1000 * a);
	read_clock(&end, &after);
	if (!ret)
		printf("%lld %lld ", end - start, end - start - (after - before));

	return ret;
}

static int act(const char *line)
{
	u32 n, a, b, c, d;
	long long value;
	char name[32];

	if (sscanf(line, "buffer %u %4s %u %u %u %u", &n, name, &a, &b, &c, &d) == 6) {
		buffers[n] = (struct buffer) { 0, a, b, c / 8 };
		return make_buffer(&buffers[n], name, d);
	}
	if (sscanf(line, "draw %u %u %u %u", &n, &a, &b, &c) == 4) {
		for (; b < c; b++)
			noise_row(buffers[n].pixels + b * buffers[n].pitch,
				  buffers[n].width * buffers[n].cpp, b, a);
		return 0;
	}
	if (sscanf(line, "arrow %u", &n) == 1) {
		draw_arrow(&buffers[n]);
		return 0;
	}
	if (sscanf(line, "set %u %31s %lld", &n, name, &value) == 3)
		return set(objects[n], name, value);
	if (sscanf(line, "show %u %lld", &n, &value) == 2)
		return set(objects[n], "FB_ID", value < 0 ? 0 : buffers[value].fb) ?:
		       set(objects[n], "CRTC_ID", value < 0 ? 0 : objects[CRTC]);
	if (sscanf(line, "gamma %u", &a) == 1)
		return set_gamma(a);
	if (sscanf(line, "dirty %u %u %u %u %u", &n, &a, &b, &c, &d) == 5)
		return drmModeDirtyFB(fd, buffers[n].fb, &(drmModeClip) { a, b, c, d }, 1);

	return strcmp(line, "commit\n") ? measure(line) : commit();
}

int main(int argc, char **argv)
{
	char line[128];

	if (take(argv[1])) {
		perror(argv[1]);
		return 1;
	}
	/* For the console to be shown. */
	if (argc > 2)
		drmDropMaster(fd);

	setlinebuf(stdout);
	while (fgets(line, sizeof(line), stdin))
		puts(act(line) ? strerror(errno) : "ok");

	return 0;
}
