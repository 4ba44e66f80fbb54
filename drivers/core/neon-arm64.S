/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The kyo_pack_fn for 64-bit ARM, 16 pixels in each turn.
 * x0: groups, x1: pixels, x2: thresholds, w3: tiles
 */

#include <linux/cfi_types.h>
#include <linux/linkage.h>

	.text

/* These leave blue, green and red in v0, v1 and v2. */
.macro	load32
	ld4	{v0.16b - v3.16b}, [x1], #64
.endm

.macro	load16
	ld2	{v1.16b - v2.16b}, [x1], #32		/* low and high bytes */
	shl	v0.16b, v1.16b, #3
	ushr	v1.16b, v1.16b, #3
	sli	v1.16b, v2.16b, #5
	sri	v0.16b, v0.16b, #5			/* the top bits repeat below */
	sri	v1.16b, v1.16b, #6
	sri	v2.16b, v2.16b, #5
.endm

.macro	colour, load
	ld4	{v16.16b - v19.16b}, [x2]
	movi	v19.16b, #7
1:	\load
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
.endm

.macro	mono, load
	ld4	{v16.16b - v19.16b}, [x2]
	movi	v16.16b, #29				/* as kyo_luma() */
	movi	v18.16b, #150
	movi	v19.16b, #77
	mov	w2, #0x0201
	movk	w2, #0x0804, lsl #16
	dup	v20.4s, w2
1:	\load
	umull	v4.8h, v0.8b, v16.8b
	umull2	v5.8h, v0.16b, v16.16b
	umlal	v4.8h, v1.8b, v18.8b
	umlal2	v5.8h, v1.16b, v18.16b
	umlal	v4.8h, v2.8b, v19.8b
	umlal2	v5.8h, v2.16b, v19.16b
	rshrn	v0.8b, v4.8h, #8
	rshrn2	v0.16b, v5.8h, #8
	cmhi	v0.16b, v0.16b, v17.16b
	and	v0.16b, v0.16b, v20.16b			/* each dot's own bit */
	addp	v0.16b, v0.16b, v0.16b
	addp	v0.16b, v0.16b, v0.16b			/* 4 bits a byte */
	str	s0, [x0], #4
	subs	w3, w3, #1
	b.ne	1b
	ret
.endm

SYM_TYPED_FUNC_START(kyo_pack_neon_colour32)
	colour	load32
SYM_FUNC_END(kyo_pack_neon_colour32)

SYM_TYPED_FUNC_START(kyo_pack_neon_colour16)
	colour	load16
SYM_FUNC_END(kyo_pack_neon_colour16)

SYM_TYPED_FUNC_START(kyo_pack_neon_mono32)
	mono	load32
SYM_FUNC_END(kyo_pack_neon_mono32)

SYM_TYPED_FUNC_START(kyo_pack_neon_mono16)
	mono	load16
SYM_FUNC_END(kyo_pack_neon_mono16)
