// SPDX-License-Identifier: GPL-2.0-only
/*
 * kms-fuzz DEVICE SEED MS [lit]: random requests from one client after another, each
 * of which is killed. With "lit", each starts by showing a picture. No result is
 * looked at, but for a count: the host judges the wire.
 */

#include <drm_fourcc.h>
#include <linux/dma-buf.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>

#include "kms.h"

#define BUFFERS		4
#define PICK(array)	({ __auto_type list = &(array); (*list)[below(ARRAY_SIZE(*list))]; })

static struct buffer {
	u32 fb, handle, width, height;
} buffers[BUFFERS];

static drmModeRes *resources;
static drmModePlaneRes *planes;
static drmModeModeInfo own;
static u32 connector, crtc, *accepted;
static int fd;

static u32 below(u32 limit)
{
	return random() % limit;
}

static bool one_in(u32 count)
{
	return !below(count);
}

static u32 any_plane(void)
{
	return planes->planes[below(planes->count_planes)];
}

static u32 any_object(void)
{
	u32 objects[] = { connector, crtc, any_plane() };

	return PICK(objects);
}

/* The device's own, or that with some fields changed. */
static drmModeModeInfo any_mode(void)
{
	static const u32 clocks[] = { 6000, 12000, 20000, 26000, 28000, 31000, 65000 };
	drmModeModeInfo m = own;
	u16 *fields[] = {
		&m.hsync_start, &m.hsync_end, &m.htotal, &m.hskew, &m.vsync_start, &m.vsync_end,
		&m.vtotal, &m.hdisplay, &m.vdisplay,
	};

	do {
		switch (below(6)) {
		case 0:
			m.clock = PICK(clocks);
			break;
		case 1:
			m.vscan = below(4);
			break;
		case 2:
			m.flags ^= BIT(below(one_in(2) ? 4 : 14));
			break;
		case 3:
		case 4:
			*PICK(fields) += one_in(2) ? below(5) - 2 : 16 * (below(7) - 3);
			break;
		}
	} while (one_in(3));

	return m;
}

static int make_buffer(struct buffer *b, u32 width, u32 height, u32 format, bool imported)
{
	u32 pitches[4] = { width * (format == DRM_FORMAT_RGB565 ? 2 : 4) }, handles[4] = { };
	uint64_t size;

	if (b->fb)
		drmModeRmFB(fd, b->fb);
	drmCloseBufferHandle(fd, b->handle);
	if (imported)
		drmPrimeFDToHandle(fd, gpu_export(pitches[0] * height), handles);
	else
		drmModeCreateDumbBuffer(fd, width, height, 8 * pitches[0] / width, 0, handles,
					pitches, &size);
	*b = (struct buffer) { 0, handles[0], width, height };

	return drmModeAddFB2(fd, width, height, format, handles, pitches, (u32[4]) { }, &b->fb, 0);
}

/* The first is a screenful in a format that every device here has, and stays. */
static int make_screen(void)
{
	return make_buffer(buffers, own.hdisplay, own.vdisplay, DRM_FORMAT_RGB565, false);
}

static int new_buffer(void)
{
	static const u32 formats[] = {
		DRM_FORMAT_RGB565, DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_XBGR8888
	};
	bool small = one_in(2);

	return make_buffer(&buffers[1 + below(BUFFERS - 1)], small ? 64 : own.hdisplay,
			   small ? 64 : own.vdisplay, PICK(formats), one_in(3));
}

static struct buffer *any_buffer(void)
{
	struct buffer *b = &buffers[below(BUFFERS)];

	return b->fb ? b : buffers;
}

static int show(void)
{
	return drmModeSetCrtc(fd, crtc, buffers->fb, 0, 0, &connector, 1, &own);
}

static int set_mode(void)
{
	drmModeModeInfo mode = any_mode();

	if (one_in(12))
		return drmModeSetCrtc(fd, crtc, 0, 0, 0, NULL, 0, NULL);

	/* -1 is whatever is shown. */
	return drmModeSetCrtc(fd, crtc, one_in(6) ? -1 : buffers->fb, 0, 0, &connector, 1, &mode);
}

static int flip(void)
{
	return drmModePageFlip(fd, crtc, any_buffer()->fb, below(4), NULL);
}

static int cursor(void)
{
	if (one_in(2))
		return drmModeMoveCursor(fd, crtc, below(700) - 50, below(500) - 50);

	return drmModeSetCursor(fd, crtc, one_in(4) ? 0 : any_buffer()->handle, 64, 64);
}

static int set_plane(void)
{
	struct buffer *b = any_buffer();

	return drmModeSetPlane(fd, any_plane(), crtc, one_in(6) ? 0 : b->fb, 0, below(40) - 8,
			       below(40) - 8, b->width, b->height, 0, 0, b->width << 16,
			       b->height << 16);
}

static int set_gamma(void)
{
	u16 table[256];
	u32 i;

	for (i = 0; i < ARRAY_SIZE(table); i++)
		table[i] = random();

	return drmModeCrtcSetGamma(fd, crtc, ARRAY_SIZE(table), table, table, table);
}

static int dirty(void)
{
	u16 x = below(300), y = below(300);

	return drmModeDirtyFB(fd, any_buffer()->fb,
			      &(drmModeClip) { x, y, x + below(300), y + below(300) }, 1);
}

/* Any property of @object, with a value of its kind. */
static u32 any_property(u32 object, u64 *value)
{
	drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
	drmModePropertyRes *p;

	if (!all || !all->count_props)
		return 0;

	p = drmModeGetProperty(fd, all->props[below(all->count_props)]);
	if (drm_property_type_is(p, DRM_MODE_PROP_BITMASK))
		*value = BIT(below(4)) | below(4) << 4;
	else if (p->count_enums)
		*value = p->enums[below(p->count_enums)].value;
	else if (p->count_values == 2)
		*value = one_in(2) ? p->values[below(2)] : below(64);
	else
		*value = one_in(2) ? 0 : below(KMS_MOST_ID / 4);

	return p->prop_id;
}

static int set_property(void)
{
	u32 object = any_object();
	u64 value = 0;
	u32 id = any_property(object, &value);

	return drmModeObjectSetProperty(fd, object, DRM_MODE_OBJECT_ANY, id, value);
}

static void add_plane(drmModeAtomicReq *request, u32 plane, const struct buffer *b)
{
	struct dma_buf_export_sync_file fence = { DMA_BUF_SYNC_READ };
	int dmabuf;

	kms_add(fd, request, plane, "FB_ID", b->fb);
	kms_add(fd, request, plane, "CRTC_ID", crtc);
	kms_add(fd, request, plane, "SRC_W", b->width << 16);
	kms_add(fd, request, plane, "SRC_H", b->height << 16);
	kms_add(fd, request, plane, "CRTC_W", b->width);
	kms_add(fd, request, plane, "CRTC_H", b->height);
	if (one_in(3) && !drmPrimeHandleToFD(fd, any_buffer()->handle, 0, &dmabuf) &&
	    !ioctl(dmabuf, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &fence))
		kms_add(fd, request, plane, "IN_FENCE_FD", fence.fd);
}

static int commit(void)
{
	static const u32 kinds[] = {
		0, DRM_MODE_ATOMIC_TEST_ONLY, DRM_MODE_ATOMIC_TEST_ONLY, DRM_MODE_ATOMIC_NONBLOCK,
		DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT,
	};
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	drmModeModeInfo mode = any_mode();
	u32 object = any_object(), flags = PICK(kinds), id;
	static int out_fence;
	u64 value = 0;

	if (one_in(2)) {
		kms_add(fd, request, connector, "CRTC_ID", crtc);
		kms_add(fd, request, crtc, "ACTIVE", !one_in(flags == kinds[1] ? 2 : 8));
		kms_add_blob(fd, request, crtc, "MODE_ID", &mode, sizeof(mode));
	}
	if (one_in(2))
		add_plane(request, any_plane(), any_buffer());
	if (one_in(4))
		kms_add(fd, request, crtc, "OUT_FENCE_PTR", (unsigned long)&out_fence);
	if (one_in(4)) {
		id = any_property(object, &value);
		drmModeAtomicAddProperty(request, object, id, value);
	}

	return drmModeAtomicCommit(fd, request, flags | DRM_MODE_ATOMIC_ALLOW_MODESET * !one_in(4),
				   NULL);
}

static int steal(void)
{
	u32 id = one_in(2) ? drmModeGetCrtc(fd, crtc)->buffer_id : below(KMS_MOST_ID / 4);

	return !kms_clear_fb(fd, id, one_in(2));
}

static int use_gpu(void)
{
	return one_in(2) ? gpu_finish() :
	       gpu_do(one_in(2) ? TEST_GPU_HANG : TEST_GPU_MAP, fd, any_buffer()->handle);
}

/* The client goes on as the lessee. */
static int lease(void)
{
	u32 objects[16] = { connector, crtc }, count = 2, i, id;
	int lessee;

	for (i = 0; i < planes->count_planes && count < ARRAY_SIZE(objects); i++)
		objects[count++] = planes->planes[i];
	lessee = drmModeCreateLease(fd, objects, count, 0, &id);
	if (lessee < 0)
		return -1;

	fd = lessee;
	drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1);
	memset(buffers, 0, sizeof(buffers));

	return make_screen();
}

static int lose_master(void)
{
	return drmDropMaster(fd) ?: drmSetMaster(fd);
}

/* The panel's is the last. */
static void find_output(bool panel)
{
	drmModeConnector *c;
	drmModeEncoder *encoder;

	resources = drmModeGetResources(fd);
	planes = drmModeGetPlaneResources(fd);
	connector = resources->connectors[panel ? resources->count_connectors - 1 :
						  below(resources->count_connectors)];
	c = drmModeGetConnector(fd, connector);
	encoder = drmModeGetEncoder(fd, c->encoders[0]);
	crtc = resources->crtcs[__builtin_ctz(encoder->possible_crtcs)];
	own = c->count_modes ? c->modes[0] : drmModeGetCrtc(fd, crtc)->mode;
	if (!own.clock)
		own = (drmModeModeInfo) { 25175, 640, 656, 752, 800, 0, 480, 490, 492, 525 };
}

static void client(const char *device, bool lit)
{
	static int (*const requests[])(void) = {
		commit, commit, commit, commit, commit, set_mode, set_mode, show, flip, flip,
		cursor, cursor, set_plane, set_gamma, dirty, set_property, new_buffer, new_buffer,
		steal, use_gpu, lease, lose_master,
	};

	fd = open(device, O_RDWR);
	drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1);
	drmSetClientCap(fd, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 1);
	find_output(lit);
	make_screen();
	if (lit)
		show();

	for (;;) {
		*accepted += !PICK(requests)();
		/* Time for the panel to come back, now and then. */
		usleep(below(one_in(6) ? 200000 : 10000));
	}
}

static void set_by_name(u32 object, const char *name, u64 value)
{
	drmModeObjectSetProperty(fd, object, DRM_MODE_OBJECT_ANY,
				 kms_property(fd, object, name, NULL), value);
}

/* DRM keeps these from one client to the next. */
static int tidy(const char *device)
{
	u32 i, id;

	fd = open(device, O_RDWR);
	drmSetClientCap(fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
	resources = drmModeGetResources(fd);
	planes = drmModeGetPlaneResources(fd);
	for (i = 0; i < resources->count_crtcs; i++) {
		id = resources->crtcs[i];
		drmModeSetCrtc(fd, id, 0, 0, 0, NULL, 0, NULL);
		set_by_name(id, "GAMMA_LUT", 0);
	}
	for (i = 0; i < planes->count_planes; i++) {
		set_by_name(planes->planes[i], "rotation", DRM_MODE_ROTATE_0);
		set_by_name(planes->planes[i], "alpha", U16_MAX);
	}

	return printf("%u\n", *accepted) < 0;
}

int main(int argc, char **argv)
{
	int left_ms = atoi(argv[3]);

	accepted = mmap(NULL, sizeof(*accepted), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
			-1, 0);
	srandom(atoi(argv[2]));
	while (left_ms > 0) {
		u32 life_ms = 100 + below(2000), seed = random();
		pid_t pid = fork();
		int status;

		if (!pid) {
			srandom(seed);
			client(argv[1], argc > 4);
		}

		usleep(1000 * life_ms);
		left_ms -= life_ms;
		kill(pid, SIGKILL);
		/* A SoC's own driver would wait for the client's fences for ever. */
		gpu_finish();
		if (waitpid(pid, &status, 0) != pid || WTERMSIG(status) != SIGKILL) {
			fprintf(stderr, "a client ended by itself, with status %#x\n", status);
			return 1;
		}
	}
	gpu_finish();

	return tidy(argv[1]);
}
