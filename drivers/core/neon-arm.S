/* SPDX-License-Identifier: GPL-2.0-only */
/* NEON versions of kyo_pack_fn and kyo_turn_fn (see pack.h) for 32-bit ARM. */

#include <linux/cfi_types.h>
#include <linux/linkage.h>

	.text
	.syntax	unified
	.arch	armv7-a
	.fpu	neon

/* The load macros leave blue, green and red of 16 pixels in q0, q1 and q2. */
.macro	load32
	vld4.8		{d0, d2, d4, d6}, [r1]!
	vld4.8		{d1, d3, d5, d7}, [r1]!
	pld		[r1, #256]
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

/* r0: groups, r1: pixels, r2: thresholds, r3: blocks. It leaves the step of r0 in r2. */
.macro	begin
	vld4.8		{d16, d18, d20, d22}, [r2]!
	vld4.8		{d17, d19, d21, d23}, [r2]
	ldr		ip, [sp]			/* the layout */
	vld1.8		{d22, d23}, [ip]!		/* order */
	vld1.8		{d26 - d29}, [ip]!		/* first and last */
	ldr		r2, [ip]
.endm

/* Leaves the three dots of each of 16 pixels in the low bits of a byte of @dots. */
.macro	colour_dots, load, dots
	\load
	vcgt.u8		\dots, q2, q10
	vcgt.u8		q1, q1, q9
	vcgt.u8		q0, q0, q8
	vbif		\dots, q1, q13
	vbit		\dots, q0, q14
.endm

.macro	colour, load
	begin
1:	colour_dots	\load, q12
	colour_dots	\load, q15
	vuzp.8		q12, q15			/* even and odd pixels */
	vsli.8		q12, q15, #3			/* 6 bits a byte */
	vshr.u16	q0, q12, #8
	vsli.16		q12, q0, #6			/* 12 bits in 16 */
	vshr.u32	q0, q12, #16
	vsli.32		q12, q0, #12			/* 24 bits in 32 */
	vtbl.8		d0, {d24, d25}, d22
	vtbl.8		d1, {d24, d25}, d23
	subs		r3, r3, #1
	vst1.8		{d0, d1}, [r0], r2
	bne		1b
	bx		lr
.endm

/* Dithers the luminance of 16 pixels, and leaves two dots in each byte of @dots. */
.macro	mono_dots, load, dots
	\load
	vmull.u8	q3, d0, d16
	vmull.u8	q15, d1, d16
	vmlal.u8	q3, d2, d17
	vmlal.u8	q15, d3, d17
	vmlal.u8	q3, d4, d20
	vmlal.u8	q15, d5, d20
	vrshrn.u16	d0, q3, #8
	vrshrn.u16	d1, q15, #8
	vcgt.u8		q0, q0, q9
	vand		q0, q0, q13			/* each dot's own bit */
	vpadd.i8	\dots, d0, d1
.endm

.macro	mono, load
	begin
	vmov.i8		d16, #29			/* as kyo_luma() */
	vmov.i8		d17, #150
	vmov.i8		d20, #77
1:	mono_dots	\load, d24
	mono_dots	\load, d25
	vpadd.i8	d0, d24, d25			/* 4 bits a byte */
	vtbl.8		d0, {d0}, d22
	subs		r3, r3, #1
	vst1.8		{d0}, [r0], r2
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

/* Transposes four columns of four pixels. Each single-element store writes one row. */
.macro	columns32
	vld1.32		{d0, d1}, [r1], r2
	vld1.32		{d2, d3}, [r1], r2
	vld1.32		{d4, d5}, [r1], r2
	vld1.32		{d6, d7}, [r1], r2
	vst4.32		{d0[0], d2[0], d4[0], d6[0]}, [r0]!
	vst4.32		{d0[1], d2[1], d4[1], d6[1]}, [r4]!
	vst4.32		{d1[0], d3[0], d5[0], d7[0]}, [ip]!
	vst4.32		{d1[1], d3[1], d5[1], d7[1]}, [lr]!
.endm

.macro	columns16
	vld1.16		{d0}, [r1], r2
	vld1.16		{d1}, [r1], r2
	vld1.16		{d2}, [r1], r2
	vld1.16		{d3}, [r1], r2
	vst4.16		{d0[0], d1[0], d2[0], d3[0]}, [r0]!
	vst4.16		{d0[1], d1[1], d2[1], d3[1]}, [r4]!
	vst4.16		{d0[2], d1[2], d2[2], d3[2]}, [ip]!
	vst4.16		{d0[3], d1[3], d2[3], d3[3]}, [lr]!
.endm

/* r0: rows, r1: pixels, r2: step, r3: blocks */
.macro	turn, columns
	push		{r4, lr}
	add		r4, r0, #512			/* a row of the chunk */
	add		ip, r0, #1024
	add		lr, r0, #1536
1:	.rept		8
	\columns
	.endr
	subs		r3, r3, #1
	bne		1b
	pop		{r4, pc}
.endm

SYM_TYPED_FUNC_START(kyo_turn_neon32)
	turn	columns32
SYM_FUNC_END(kyo_turn_neon32)

SYM_TYPED_FUNC_START(kyo_turn_neon16)
	turn	columns16
SYM_FUNC_END(kyo_turn_neon16)
