/* SPDX-License-Identifier: GPL-2.0-only */
/* NEON versions of kyo_pack_fn and kyo_turn_fn (see pack.h) for 64-bit ARM. */

#include <linux/cfi_types.h>
#include <linux/linkage.h>

	.text

/* The load macros leave blue, green and red of 16 pixels in the first three registers. */
.macro	load32, b, g, r, x
	ld4	{\b\().16b - \x\().16b}, [x1], #64
.endm

.macro	load16, b, g, r, x
	ld2	{\g\().16b - \r\().16b}, [x1], #32	/* low and high bytes */
	shl	\b\().16b, \g\().16b, #3
	ushr	\g\().16b, \g\().16b, #3
	sli	\g\().16b, \r\().16b, #5
	sri	\b\().16b, \b\().16b, #5		/* the top bits repeat below */
	sri	\r\().16b, \r\().16b, #5
	sri	\g\().16b, \g\().16b, #6
.endm

/* x0: groups, x1: pixels, x2: thresholds, w3: blocks, x4: the layout */
.macro	begin
	ld4	{v16.16b - v19.16b}, [x2]
	ld1	{v19.16b - v21.16b}, [x4], #48		/* order, first and last */
	ldrsw	x2, [x4]
.endm

/* The two halves of a block are interleaved, because a Cortex-A53 stalls on each result. */
.macro	colour, load
	begin
1:	\load	v0, v1, v2, v3
	\load	v4, v5, v6, v7
	cmhi	v2.16b, v2.16b, v18.16b
	cmhi	v1.16b, v1.16b, v17.16b
	cmhi	v0.16b, v0.16b, v16.16b
	cmhi	v6.16b, v6.16b, v18.16b
	cmhi	v5.16b, v5.16b, v17.16b
	cmhi	v4.16b, v4.16b, v16.16b
	bif	v2.16b, v1.16b, v20.16b
	bif	v6.16b, v5.16b, v20.16b
	bit	v2.16b, v0.16b, v21.16b			/* 3 bits a byte */
	bit	v6.16b, v4.16b, v21.16b
	uzp1	v0.16b, v2.16b, v6.16b			/* even and odd pixels */
	uzp2	v1.16b, v2.16b, v6.16b
	sli	v0.16b, v1.16b, #3			/* 6 bits a byte */
	ushr	v1.8h, v0.8h, #8
	sli	v0.8h, v1.8h, #6			/* 12 bits in 16 */
	ushr	v1.4s, v0.4s, #16
	sli	v0.4s, v1.4s, #12			/* 24 bits in 32 */
	tbl	v0.16b, {v0.16b}, v19.16b
	subs	w3, w3, #1
	st1	{v0.16b}, [x0], x2
	b.ne	1b
	ret
.endm

/* Dithers the luminance of 16 pixels. Each byte of @b is then 0, or its dot's bit. */
.macro	mono_dots, b, g, r, low, high
	umull	\low\().8h, \b\().8b, v16.8b
	umull2	\high\().8h, \b\().16b, v16.16b
	umlal	\low\().8h, \g\().8b, v18.8b
	umlal2	\high\().8h, \g\().16b, v18.16b
	umlal	\low\().8h, \r\().8b, v21.8b
	umlal2	\high\().8h, \r\().16b, v21.16b
	rshrn	\b\().8b, \low\().8h, #8
	rshrn2	\b\().16b, \high\().8h, #8
	cmhi	\b\().16b, \b\().16b, v17.16b
	and	\b\().16b, \b\().16b, v20.16b
.endm

.macro	mono, load
	begin
	movi	v16.16b, #29				/* as kyo_luma() */
	movi	v18.16b, #150
	movi	v21.16b, #77
1:	\load	v0, v1, v2, v3
	\load	v4, v5, v6, v7
	mono_dots v0, v1, v2, v22, v23
	mono_dots v4, v5, v6, v24, v25
	addp	v0.16b, v0.16b, v4.16b
	addp	v0.16b, v0.16b, v0.16b			/* 4 bits a byte */
	tbl	v0.8b, {v0.16b}, v19.8b
	subs	w3, w3, #1
	st1	{v0.8b}, [x0], x2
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

/* x0: rows, x1: pixels, x2: step, w3: blocks. Each st4 writes four pixels of one row. */
.macro	turn, lane, bytes
	add	x4, x0, #512				/* a row of the chunk */
	add	x5, x0, #1024
	add	x6, x0, #1536
1:	.rept	8
	ld1	{v0.4\lane}, [x1], x2
	ld1	{v1.4\lane}, [x1], x2
	ld1	{v2.4\lane}, [x1], x2
	ld1	{v3.4\lane}, [x1], x2
	st4	{v0.\lane - v3.\lane}[0], [x0], #\bytes
	st4	{v0.\lane - v3.\lane}[1], [x4], #\bytes
	st4	{v0.\lane - v3.\lane}[2], [x5], #\bytes
	st4	{v0.\lane - v3.\lane}[3], [x6], #\bytes
	.endr
	subs	w3, w3, #1
	b.ne	1b
	ret
.endm

SYM_TYPED_FUNC_START(kyo_turn_neon32)
	turn	s, 16
SYM_FUNC_END(kyo_turn_neon32)

SYM_TYPED_FUNC_START(kyo_turn_neon16)
	turn	h, 8
SYM_FUNC_END(kyo_turn_neon16)
