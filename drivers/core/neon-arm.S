/* SPDX-License-Identifier: GPL-2.0-only */
/* kyo_pack_fn for 32-bit ARM: 16 pixels to 48 bits in each turn. */

#include <linux/linkage.h>

	.text
	.syntax	unified
	.arch	armv7-a
	.fpu	neon

/* r0: bits, r1: pixels, r2: thresholds, r3: tiles */
SYM_FUNC_START(kyo_pack_neon)
	vld4.8		{d16, d18, d20, d22}, [r2]!
	vld4.8		{d17, d19, d21, d23}, [r2]
	vmov.i8		q11, #7
	mov		r2, #6

1:	vld4.8		{d0, d2, d4, d6}, [r1]!		/* blue, green, red */
	vld4.8		{d1, d3, d5, d7}, [r1]!
	pld		[r1, #256]
	vcgt.u8		q0, q0, q8
	vcgt.u8		q1, q1, q9
	vcgt.u8		q2, q2, q10
	vsli.8		q2, q1, #1
	vsli.8		q2, q0, #2
	vand		q2, q2, q11			/* 3 bits a byte */
	vsra.u16	q2, q2, #5
	vmovn.i16	d0, q2				/* 6 bits a byte */
	vshr.u16	d1, d0, #8
	vsli.16		d0, d1, #6			/* 12 bits in 16 */
	vshr.u32	d1, d0, #16
	vsli.32		d0, d1, #12			/* 24 bits in 32 */
	vshr.u64	d1, d0, #32
	vsli.64		d0, d1, #24			/* 48 bits in 64 */
	vst1.8		{d0}, [r0], r2
	subs		r3, r3, #1
	bne		1b
	bx		lr
SYM_FUNC_END(kyo_pack_neon)
