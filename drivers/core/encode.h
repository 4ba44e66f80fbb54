/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder: turns the planes that applications show into carrier frames. */

#ifndef KYO_CORE_ENCODE_H
#define KYO_CORE_ENCODE_H

#include "dither.h"
#include "spread.h"

/*
 * A row buffer holds the row's groups of dots (see pack.h). It has slack at both ends, because
 * the last block of a row may reach beyond the picture.
 */
#define KYO_ROW_SLACK	16
#define KYO_ROW_BYTES	(3 * KYO_MAX_SIDE / 8 + 2 * KYO_ROW_SLACK)

struct kyo_encoder {
	struct kyo_spreader spreader;
	const struct kyo_stn *stn;
	struct kyo_wiring wiring;
	enum kyo_pixel_format format;
	u32 width;
	bool upside_down;
	struct kyo_layout layout;
	struct kyo_dither dither;
	struct kyo_scratch scratch;
	/* The groups of one band in the panel's upper half, and of its twin in the lower half. */
	u8 groups[2][KYO_BAND][KYO_ROW_BYTES];
	/* One row of each half, with a byte per CP pulse, for buses narrower than four bits. */
	u8 narrow[2][KYO_MAX_SIDE];
};

/*
 * Prepares @e for kyo_encode_black(). @phases must be odd. Before any band is encoded or
 * examined, the caller must also call kyo_encoder_set_look().
 */
void kyo_encoder_init(struct kyo_encoder *e, const struct kyo_glass *glass,
		      const struct kyo_carrier *carrier, const struct kyo_wiring *wiring,
		      enum kyo_pixel_format format, u32 phases);
/*
 * Sets the look and the gamma table for everything that is encoded from now on. @gamma may be
 * NULL; otherwise it must stay valid until the next call.
 */
void kyo_encoder_set_look(struct kyo_encoder *e, const struct kyo_look *look,
			  const struct kyo_gamma *gamma);
/* Writes a complete black frame, with all control signals. Bands later change only its data. */
void kyo_encode_black(struct kyo_encoder *e, const struct kyo_target *target);

/*
 * Encodes at least the pixels of @band, which has at most KYO_BAND rows. On a dual-scan panel,
 * a band of the upper half also stands for its twin in the lower half.
 */
void kyo_encode_band(struct kyo_encoder *e, const struct kyo_packers *packers,
		     const struct kyo_scene *scene, const struct kyo_box *band,
		     const struct kyo_target *target);
/* Returns whether all phases have the same dots in the band of rows @y0 to @y1. */
bool kyo_band_is_steady(struct kyo_encoder *e, const struct kyo_packers *packers,
			const struct kyo_scene *scene, u32 y0, u32 y1);

#endif
