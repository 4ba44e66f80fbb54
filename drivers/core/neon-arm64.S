/* SPDX-License-Identifier: GPL-2.0-only */
/* kyo_pack_fn for 64-bit ARM: 16 pixels to 48 bits in each turn. */

#include <linux/linkage.h>

	.text

/* x0: bits, x1: pixels, x2: thresholds, w3: tiles */
SYM_FUNC_START(kyo_pack_neon)
	ld4	{v16.16b - v19.16b}, [x2]
	movi	v19.16b, #7

1:	ld4	{v0.16b - v3.16b}, [x1], #64		/* blue, green, red */
	cmhi	v0.16b, v0.16b, v16.16b
	cmhi	v1.16b, v1.16b, v17.16b
	cmhi	v2.16b, v2.16b, v18.16b
	sli	v2.16b, v1.16b, #1
	sli	v2.16b, v0.16b, #2
	and	v2.16b, v2.16b, v19.16b			/* 3 bits a byte */
	usra	v2.8h, v2.8h, #5
	xtn	v0.8b, v2.8h				/* 6 bits a byte */
	ushr	v1.4h, v0.4h, #8
	sli	v0.4h, v1.4h, #6			/* 12 bits in 16 */
	ushr	v1.2s, v0.2s, #16
	sli	v0.2s, v1.2s, #12			/* 24 bits in 32 */
	ushr	d1, d0, #32
	sli	d0, d1, #24				/* 48 bits in 64 */
	str	d0, [x0], #6
	subs	w3, w3, #1
	b.ne	1b
	ret
SYM_FUNC_END(kyo_pack_neon)
