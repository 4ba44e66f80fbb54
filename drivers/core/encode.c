// SPDX-License-Identifier: GPL-2.0-only
/*
 * A band of rows is encoded in two passes. The first (pack.h) dithers its pixels to dots, and
 * the second (spread.h) writes those dots as carrier pixels.
 */

#include "encode.h"
#include "simd.h"

void kyo_encoder_set_look(struct kyo_encoder *e, const struct kyo_look *look,
			  const struct kyo_gamma *gamma)
{
	e->upside_down = look->value[KYO_LOOK_FLIP_Y];
	kyo_layout_init(&e->layout, e->stn->mono, look->value[KYO_LOOK_FLIP_X]);
	kyo_dither_set(&e->dither, look, gamma);
	kyo_spreader_init(&e->spreader, e->stn, &e->wiring, e->format, look);
}

void kyo_encoder_init(struct kyo_encoder *e, const struct kyo_glass *glass,
		      const struct kyo_carrier *carrier, const struct kyo_wiring *wiring,
		      enum kyo_pixel_format format, u32 phases)
{
	e->spreader.carrier = *carrier;
	e->stn = glass->desc->stn;
	e->wiring = *wiring;
	e->format = format;
	e->width = glass->timing->hactive;
	e->dither.phases = phases;
	e->dither.mono = e->stn->mono;
	kyo_spreader_init(&e->spreader, e->stn, wiring, format, &KYO_PLAIN_LOOK);
}

void kyo_encode_black(struct kyo_encoder *e, const struct kyo_target *target)
{
	const struct kyo_carrier *c = &e->spreader.carrier;

	memset(e->narrow, 0, sizeof(e->narrow));
	kyo_spread(&e->spreader, &(struct kyo_rows) {
		e->narrow[0], e->narrow[1], .count = c->rows, .end = c->cps
	}, target);
	kyo_spread_controls(&e->spreader, target);
}

/* Returns how many bytes the first pass makes of @pixels pixels, rounded up. */
static u32 kyo_groups_in(const struct kyo_encoder *e, u32 pixels)
{
	return e->stn->mono ? DIV_ROUND_UP(pixels, 4) : 3 * pixels / 8;
}

/* Returns the index, in the order of sending, of the row's byte with pixel @x's first dot. */
static u32 kyo_group_at(const struct kyo_encoder *e, u32 x)
{
	return e->layout.step > 0 ? kyo_groups_in(e, x) :
				    kyo_groups_in(e, e->width) - 1 - kyo_groups_in(e, x);
}

/* Rows of thresholds. Their count is a power of two. */
struct kyo_tile {
	const u32 (*row)[KYO_TILE];
	u32 rows;
};

static void kyo_pack_run(struct kyo_encoder *e, const struct kyo_packers *packers,
			 const struct kyo_run *run, const struct kyo_box *band,
			 struct kyo_tile tile, u8 *out)
{
	kyo_pack_fn *pack = packers->pack[e->dither.mono][run->rgb565];
	kyo_turn_fn *turn = packers->turn[run->rgb565];
	u32 most = run->columns ? KYO_CHUNK / KYO_BLOCK : run->blocks;
	u32 rows = band->y1 - band->y0, cpp = run->rgb565 ? 2 : 4, done, blocks, y;

	for (done = 0; done < run->blocks; done += blocks) {
		long column = (long)done * KYO_BLOCK * run->column_step;
		u8 *groups = out + (long)done * e->layout.step;
		const void *pixels = run->pixels;

		blocks = min_t(u32, run->blocks - done, most);
		for (y = 0; run->columns && y < rows; y += 4)
			turn(e->scratch.chunk + y, run->columns + column + y * cpp,
			     run->column_step, blocks);

		for (y = band->y0; y < band->y1; y++, pixels += run->pitch, groups += KYO_ROW_BYTES)
			pack(groups, pixels, tile.row[y & (tile.rows - 1)], blocks, &e->layout);
	}
}

/*
 * Runs the first pass on a band. Vector code runs with preemption disabled, so planes are
 * composed outside scoped_ksimd(), as is the second pass.
 */
static void kyo_pack_band(struct kyo_encoder *e, const struct kyo_packers *packers,
			  const struct kyo_scene *scene, struct kyo_box band, struct kyo_tile tile,
			  u8 (*groups)[KYO_ROW_BYTES])
{
	const struct kyo_dither *d = &e->dither;

	while (band.x0 < band.x1) {
		struct kyo_run run = kyo_scene_read(scene, d->unfolded, packers->vector, &band,
						    &e->scratch);
		u8 *out = kyo_layout_start(&e->layout, d->mono,
					   groups[0] + KYO_ROW_SLACK + kyo_group_at(e, band.x0));

		if (packers->vector) {
			scoped_ksimd()
				kyo_pack_run(e, packers, &run, &band, tile, out);
		} else {
			kyo_pack_run(e, packers, &run, &band, tile, out);
		}
		band.x0 += run.blocks * KYO_BLOCK;
	}
}

/*
 * For buses narrower than four bits: gives each CP pulse of a row its own byte. A mirrored row
 * may begin in the middle of a byte.
 */
static void kyo_split_row(const struct kyo_encoder *e, const u8 *groups, u8 *narrow, u32 first,
			  u32 end)
{
	u32 size = e->stn->narrow, padded = 4 * kyo_groups_in(e, e->width);
	bool mirrored = e->layout.step < 0;

	for (; first < end; first++) {
		u32 dot = first * size + (mirrored ? padded - e->width : 0);
		u32 shift = mirrored ? 4 - size - dot % 4 : dot % 4;

		narrow[first] = groups[dot / 4] >> shift & (BIT(size) - 1);
	}
}

static void kyo_spread_narrow(struct kyo_encoder *e, const struct kyo_rows *rows,
			      const struct kyo_target *target)
{
	struct kyo_rows one = {
		e->narrow[0], e->narrow[1], 0, rows->row, 1, rows->first, rows->end
	};
	long i;

	for (i = 0; i < rows->count; i++, one.row++) {
		kyo_split_row(e, rows->upper + i * rows->pitch, e->narrow[0], one.first, one.end);
		if (e->stn->bus == KYO_BUS_DUAL)
			kyo_split_row(e, rows->lower + i * rows->pitch, e->narrow[1], one.first,
				      one.end);
		kyo_spread(&e->spreader, &one, target);
	}
}

void kyo_encode_band(struct kyo_encoder *e, const struct kyo_packers *packers,
		     const struct kyo_scene *scene, const struct kyo_box *band,
		     const struct kyo_target *target)
{
	const struct kyo_carrier *c = &e->spreader.carrier;
	u32 half, halves = kyo_stn_scans(e->stn), count = band->y1 - band->y0;
	u32 dots = kyo_stn_dots_per_pixel(e->stn), per_cp = kyo_stn_dots_per_cp(e->stn);
	struct kyo_box piece = {
		band->x0 / KYO_BLOCK * KYO_BLOCK, band->y0,
		min_t(u32, DIV_ROUND_UP(band->x1, KYO_BLOCK) * KYO_BLOCK, e->width), band->y1
	};
	u32 first = piece.x0 * dots / per_cp, end = piece.x1 * dots / per_cp;
	u32 top = e->upside_down ? count - 1 : 0;
	struct kyo_tile tile = { e->dither.thresholds[target->phase], KYO_TILE };
	bool mirrored = e->layout.step < 0;
	struct kyo_rows rows = {
		e->groups[0][top] + KYO_ROW_SLACK, e->groups[1][top] + KYO_ROW_SLACK,
		e->upside_down ? -KYO_ROW_BYTES : KYO_ROW_BYTES,
		e->upside_down ? c->rows - band->y1 : band->y0, count,
		mirrored ? c->cps - end : first, mirrored ? c->cps - first : end
	};

	for (half = 0; half < halves; half++, piece.y0 += c->rows, piece.y1 += c->rows)
		kyo_pack_band(e, packers, scene, piece, tile,
			      e->groups[e->upside_down ? halves - 1 - half : half]);

	if (e->stn->narrow)
		kyo_spread_narrow(e, &rows, target);
	else
		kyo_spread(&e->spreader, &rows, target);
}

bool kyo_band_is_steady(struct kyo_encoder *e, const struct kyo_packers *packers,
			const struct kyo_scene *scene, u32 y0, u32 y1)
{
	u32 rows = e->spreader.carrier.rows, half, i;

	for (half = 0; half < kyo_stn_scans(e->stn); half++) {
		struct kyo_box band = { 0, y0 + half * rows, e->width, y1 + half * rows };

		for (i = 0; i < 2; i++)
			kyo_pack_band(e, packers, scene, band,
				      (struct kyo_tile) { &e->dither.bounds[i], 1 }, e->groups[i]);
		for (i = 0; i < y1 - y0; i++)
			if (memcmp(e->groups[0][i] + KYO_ROW_SLACK, e->groups[1][i] + KYO_ROW_SLACK,
				   kyo_groups_in(e, e->width)))
				return false;
	}

	return true;
}
