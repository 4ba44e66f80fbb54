// SPDX-License-Identifier: GPL-2.0-only
/* Shows dumb buffers through atomic KMS, and restores the previous state at exit. */

#include <stdlib.h>
#include <sys/mman.h>

#include "input.h"
#include "screen.h"

enum object { CONNECTOR, CRTC, PLANE, NUM_OBJECTS };

enum setting {
	CONNECTOR_CRTC, ACTIVE, MODE_ID, FB_ID, PLANE_CRTC,
	SRC_X, SRC_Y, SRC_W, SRC_H, CRTC_X, CRTC_Y, CRTC_W, CRTC_H, NUM_SETTINGS
};

static const struct {
	enum object object;
	const char *name;
} settings[NUM_SETTINGS] = {
	{ CONNECTOR, "CRTC_ID" }, { CRTC, "ACTIVE" }, { CRTC, "MODE_ID" },
	{ PLANE, "FB_ID" }, { PLANE, "CRTC_ID" },
	{ PLANE, "SRC_X" }, { PLANE, "SRC_Y" }, { PLANE, "SRC_W" }, { PLANE, "SRC_H" },
	{ PLANE, "CRTC_X" }, { PLANE, "CRTC_Y" }, { PLANE, "CRTC_W" }, { PLANE, "CRTC_H" },
};

static struct {
	struct display display;
	const struct format *format;
	u32 objects[NUM_OBJECTS];
	u32 properties[NUM_SETTINGS];
	u64 saved[NUM_SETTINGS];
	u32 mode_blob;
	struct {
		struct canvas canvas;
		u32 fb;
	} pages[SCREEN_PAGES];
	bool changed;
} screen;

u32 screen_live_crtc(const struct display *d, int *index)
{
	drmModeRes *resources = need(drmModeGetResources(d->fd));
	drmModeConnector *connector;
	drmModeEncoder *encoder;
	u32 crtc;
	int i;

	connector = need(drmModeGetConnectorCurrent(d->fd, d->connector->connector_id));
	encoder = drmModeGetEncoder(d->fd, connector->encoder_id);
	crtc = encoder ? encoder->crtc_id : 0;
	for (i = 0; i < resources->count_crtcs; i++)
		if (resources->crtcs[i] == crtc)
			*index = i;

	drmModeFreeEncoder(encoder);
	drmModeFreeConnector(connector);
	drmModeFreeResources(resources);

	return crtc;
}

static u32 find_free_crtc(const struct display *d, int *index)
{
	drmModeRes *resources = need(drmModeGetResources(d->fd));
	u32 possible = drmModeConnectorGetPossibleCrtcs(d->fd, d->connector);
	u32 crtc = 0;
	int i;

	for (i = 0; i < resources->count_crtcs && !crtc; i++) {
		u64 mode = 0;

		kms_property(d->fd, resources->crtcs[i], "MODE_ID", &mode);
		if (possible & BIT(i) && !mode) {
			crtc = resources->crtcs[i];
			*index = i;
		}
	}
	drmModeFreeResources(resources);
	if (!crtc)
		die(STATUS_SYSTEM, "no CRTC is free for %s; switch another output off", d->name);

	return crtc;
}

static u32 find_plane(const struct display *d, u32 crtc, int index, const struct format *format)
{
	drmModePlaneRes *planes = need(drmModeGetPlaneResources(d->fd));
	u32 found = 0, i, j;

	for (i = 0; i < planes->count_planes && !found; i++) {
		drmModePlane *plane = need(drmModeGetPlane(d->fd, planes->planes[i]));
		u64 type = 0;

		kms_property(d->fd, plane->plane_id, "type", &type);
		if (type == DRM_PLANE_TYPE_PRIMARY && plane->possible_crtcs & BIT(index) &&
		    (!plane->crtc_id || plane->crtc_id == crtc))
			for (j = 0; j < plane->count_formats; j++)
				if (plane->formats[j] == format->fourcc)
					found = plane->plane_id;
		drmModeFreePlane(plane);
	}
	drmModeFreePlaneResources(planes);

	return found;
}

static u32 make_mode_blob(const drmModeModeInfo *mode)
{
	u32 blob;

	if (drmModeCreatePropertyBlob(screen.display.fd, mode, sizeof(*mode), &blob))
		need(NULL);

	return blob;
}

static int commit(const u64 *values, u32 flags, void *context)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int i, ret;

	for (i = 0; i < NUM_SETTINGS; i++)
		drmModeAtomicAddProperty(request, screen.objects[settings[i].object],
					 screen.properties[i], values[i]);
	ret = drmModeAtomicCommit(screen.display.fd, request, flags, context);
	drmModeAtomicFree(request);

	return ret;
}

static void restore(void)
{
	static const u64 off[NUM_SETTINGS];

	if (!screen.changed)
		return;

	/* If the previous framebuffer is gone, disable the display instead. */
	if (commit(screen.saved, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL))
		commit(off, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
}

static void save(const struct display *d)
{
	drmModeCrtc *crtc = need(drmModeGetCrtc(d->fd, screen.objects[CRTC]));
	int i;

	for (i = 0; i < NUM_SETTINGS; i++)
		screen.properties[i] = kms_property(d->fd, screen.objects[settings[i].object],
						    settings[i].name, &screen.saved[i]);
	/* The kernel frees the old mode's blob as soon as it is replaced. */
	if (crtc->mode_valid)
		screen.saved[MODE_ID] = make_mode_blob(&crtc->mode);
	drmModeFreeCrtc(crtc);
	atexit(restore);
}

const struct format *screen_take(const struct display *d, const struct format *format)
{
	const struct format *tried = format ?: formats;
	int index = 0;
	u32 crtc;

	if (drmSetClientCap(d->fd, DRM_CLIENT_CAP_ATOMIC, 1))
		die(STATUS_SYSTEM, "%s has no atomic mode setting; use a newer kernel", d->driver);
	if (!drmIsMaster(d->fd))
		die(STATUS_SYSTEM, "another program is the DRM master of %s; stop the compositor or display server first",
		    d->path);

	crtc = screen_live_crtc(d, &index);
	if (!crtc)
		crtc = find_free_crtc(d, &index);
	screen.objects[CONNECTOR] = d->connector->connector_id;
	screen.objects[CRTC] = crtc;
	do {
		screen.format = tried++;
		screen.objects[PLANE] = find_plane(d, crtc, index, screen.format);
	} while (!screen.objects[PLANE] && !format && tried->name);
	if (!screen.objects[PLANE])
		die(STATUS_SYSTEM, "%s cannot scan out %s; try another --format", d->driver,
		    screen.format->name);

	screen.display = *d;
	screen.mode_blob = make_mode_blob(&d->mode);
	input_catch_signals();
	save(d);

	return screen.format;
}

static u32 map_page(struct canvas *c)
{
	const drmModeModeInfo *mode = &screen.display.mode;
	int fd = screen.display.fd;
	uint64_t size, offset;
	u32 handle, pitch;

	if (drmModeCreateDumbBuffer(fd, mode->hdisplay, mode->vdisplay, 8 * screen.format->cpp, 0,
				    &handle, &pitch, &size))
		die(STATUS_SYSTEM, "cannot allocate a %ux%u buffer: %s; enlarge the CMA pool (cma=)",
		    mode->hdisplay, mode->vdisplay, strerror(errno));
	if (drmModeMapDumbBuffer(fd, handle, &offset))
		die(STATUS_SYSTEM, "cannot map a %ux%u buffer: %s", mode->hdisplay, mode->vdisplay,
		    strerror(errno));

	*c = (struct canvas) {
		mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset),
		mode->hdisplay, mode->vdisplay, pitch, screen.format,
	};
	if (c->data == MAP_FAILED)
		need(NULL);

	return handle;
}

const struct canvas *screen_draw(int page, const struct pattern *pattern)
{
	const struct display *d = &screen.display;
	struct canvas *c = &screen.pages[page].canvas;
	u32 handles[4] = { }, pitches[4] = { }, offsets[4] = { };

	if (!c->data)
		handles[0] = map_page(c);
	pattern_draw(pattern, c, &d->panel, mode_hz(&d->mode) + 0.5);

	pitches[0] = c->pitch;
	if (handles[0] && drmModeAddFB2(d->fd, c->width, c->height, c->format->fourcc, handles,
					pitches, offsets, &screen.pages[page].fb, 0))
		die(STATUS_SYSTEM, "%s refuses an %s framebuffer: %s; try another --format",
		    d->driver, c->format->name, strerror(errno));

	return c;
}

static void present(int page, u32 flags, void *context)
{
	const struct canvas *c = &screen.pages[page].canvas;
	u64 values[NUM_SETTINGS] = {
		[CONNECTOR_CRTC] = screen.objects[CRTC], [PLANE_CRTC] = screen.objects[CRTC],
		[ACTIVE] = 1, [MODE_ID] = screen.mode_blob, [FB_ID] = screen.pages[page].fb,
		[SRC_W] = (u64)c->width << 16, [SRC_H] = (u64)c->height << 16,
		[CRTC_W] = c->width, [CRTC_H] = c->height,
	};
	int ret = commit(values, flags, context);

	if (ret)
		die(STATUS_SYSTEM, "%s refuses to show %dx%d on %s: %s; see dmesg",
		    screen.display.driver, c->width, c->height, screen.display.name,
		    strerror(-ret));
	screen.changed = true;
}

void screen_show(int page)
{
	present(page, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL);
}

const struct canvas *screen_start(const struct display *display, const struct options *options)
{
	const struct canvas *canvas;

	screen_take(display, options->format);
	canvas = screen_draw(0, options->pattern);
	screen_show(0);

	return canvas;
}

void screen_flip(int page, void *context)
{
	present(page, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT, context);
}
