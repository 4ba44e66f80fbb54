// SPDX-License-Identifier: GPL-2.0-only
/* The verb picture: writes what the panel would show. A data line that was not probed is dark. */

#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "guess.h"
#include "image.h"

static void paint_stn(const struct options *o, const struct raster *r, u8 *rgb)
{
	const struct kyo_stn *stn = o->probes.desc->stn;
	u32 each = kyo_stn_dots_per_cp(stn), half, row, dot, copies = stn->mono ? 3 : 1;
	bool dark = stn->bright_low != o->active_low;

	for (half = 0; half < kyo_stn_scans(stn); half++) {
		for (row = 0; row < r->rows; row++) {
			for (dot = 0; dot < r->clocks * each; dot++, rgb += copies) {
				u32 line = kyo_stn_data_line(stn, o->panel.alternate_bytes,
							     half * each + dot % each);
				float high = raster_at(r, row, dot / each, line);

				if (o->probes.bit[DATA + line])
					memset(rgb, lroundf(255 * (dark ? 1 - high : high)),
					       copies);
			}
		}
	}
}

static void paint_tft(const struct raster *r, u8 *rgb)
{
	u32 pixel, channel, bit;

	for (pixel = 0; pixel < r->rows * r->clocks; pixel++) {
		for (channel = 0; channel < 3; channel++) {
			float intensity = 0;

			for (bit = 0; bit < KYO_TFT_BITS; bit++)
				intensity += BIT(bit) *
					     raster_at(r, 0, pixel, KYO_TFT_BITS * channel + bit);
			*rgb++ = lroundf(intensity * 255 / (BIT(KYO_TFT_BITS) - 1));
		}
	}
}

/* Compares the files and not their names, since a link or another path may lead to the capture. */
static void refuse_own_input(const struct options *o)
{
	struct stat input, output;

	if (stat(o->capture->path, &input) || stat(o->png, &output))
		return;
	if (input.st_dev == output.st_dev && input.st_ino == output.st_ino)
		capture_die(o->capture, "--png %s would overwrite this capture; give it another file",
			    o->png);
}

enum status verb_picture(struct options *o)
{
	const struct kyo_timing *size;
	struct json_object *report;
	struct raster raster;
	struct guess guess;
	u8 *rgb;

	if (!o->png)
		die(STATUS_USAGE, "picture needs --png FILE");
	refuse_own_input(o);
	if (!o->panel.desc) {
		guess_panel(&guess, o->capture, &o->probes);
		free(guess.raster.sums);
	}
	if (!probes_mask(&o->probes, DATA, NUM_LINES))
		capture_die(o->capture, "no channel has a data line's name; name them with --line, or leave --panel out");

	raster = raster_read(o->capture, &o->probes, o->frame ?: 1, o->frame ?: U32_MAX);
	size = &o->probes.desc->timing;
	rgb = need(calloc(size->hactive * size->vactive, 3));
	if (o->probes.desc->stn)
		paint_stn(o, &raster, rgb);
	else
		paint_tft(&raster, rgb);
	image_write(o->png, size->hactive, size->vactive, rgb);
	free(rgb);
	free(raster.sums);

	report = report_begin(o);
	put_text(report, "png", o->png);
	put_int(report, "width", size->hactive);
	put_int(report, "height", size->vactive);
	put_int(report, "frames", raster.frames);
	if (!o->json)
		printf("%s: %ux%u, from %u whole frames\n", o->png, size->hactive, size->vactive,
		       raster.frames);
	finish_json(report, o->json);

	return STATUS_OK;
}
