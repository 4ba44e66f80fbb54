/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The kyo_pack_fn for 32-bit ARM, 16 pixels in each turn.
 * r0: groups, r1: pixels, r2: thresholds, r3: tiles
 */

#include <linux/cfi_types.h>
#include <linux/linkage.h>

	.text
	.syntax	unified
	.arch	armv7-a
	.fpu	neon

/* These leave blue, green and red in q0, q1 and q2. */
.macro	load32
	vld4.8		{d0, d2, d4, d6}, [r1]!
	vld4.8		{d1, d3, d5, d7}, [r1]!
.endm

.macro	load16
	vld2.8		{d2 - d5}, [r1]!		/* low and high bytes */
	vshl.i8		q0, q1, #3
	vshr.u8		q1, q1, #3
	vsli.8		q1, q2, #5
	vsri.8		q0, q0, #5			/* the top bits repeat below */
	vsri.8		q1, q1, #6
	vsri.8		q2, q2, #5
.endm

.macro	load_thresholds
	vld4.8		{d16, d18, d20, d22}, [r2]!
	vld4.8		{d17, d19, d21, d23}, [r2]
.endm

.macro	colour, load
	load_thresholds
	vmov.i8		q11, #7
	mov		r2, #6
1:	\load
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
.endm

.macro	mono, load
	load_thresholds
	vmov.i8		d16, #29			/* as kyo_luma() */
	vmov.i8		d17, #150
	vmov.i8		d20, #77
	movw		r2, #0x0201
	movt		r2, #0x0804
	vdup.32		q11, r2
1:	\load
	pld		[r1, #256]
	vmull.u8	q12, d0, d16
	vmull.u8	q13, d1, d16
	vmlal.u8	q12, d2, d17
	vmlal.u8	q13, d3, d17
	vmlal.u8	q12, d4, d20
	vmlal.u8	q13, d5, d20
	vrshrn.u16	d0, q12, #8
	vrshrn.u16	d1, q13, #8
	vcgt.u8		q0, q0, q9
	vand		q0, q0, q11			/* each dot's own bit */
	vpadd.i8	d0, d0, d1
	vpadd.i8	d0, d0, d0			/* 4 bits a byte */
	vst1.32		{d0[0]}, [r0]!
	subs		r3, r3, #1
	bne		1b
	bx		lr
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
