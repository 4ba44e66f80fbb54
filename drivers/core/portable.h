/* SPDX-License-Identifier: GPL-2.0-only */
/* The few kernel names that the pure code needs, in user space too. */

#ifndef KYOCERA_PORTABLE_H
#define KYOCERA_PORTABLE_H

#ifdef __KERNEL__

#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/seq_file.h>
#include <linux/stdarg.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/types.h>

#else

#include <errno.h>
#include <linux/types.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s32 s32;
typedef __s64 s64;

#define NSEC_PER_SEC		1000000000L
#define U8_MAX			0xff
#define U16_MAX			0xffff
#define U32_MAX			0xffffffff
#define U64_MAX			(~0ULL)
#define S32_MAX			0x7fffffff
#define S32_MIN			(-S32_MAX - 1)
#define S64_MAX			0x7fffffffffffffffLL
#define BIT(n)			(1UL << (n))
#define ARRAY_SIZE(a)		(sizeof(a) / sizeof(typeof(*(a))))
#define DIV_ROUND_UP(n, d)	howmany(n, d)
#define min_t(type, a, b)	MIN((type)(a), (type)(b))
#define max_t(type, a, b)	MAX((type)(a), (type)(b))
#define OPTIMIZER_HIDE_VAR(x)	__asm__("" : "+r" (x))
#define noinline_for_stack
#define __format_of(a, b)	__format__(printf, a, b)
#define __printf(a, b)		__attribute__((__format_of(a, b)))

struct seq_file {
	FILE *file;
};

#define seq_printf(s, ...)	fprintf((s)->file, __VA_ARGS__)

static inline s64 div_s64(s64 dividend, s32 divisor)
{
	return dividend / divisor;
}

static inline u64 div64_u64(u64 dividend, u64 divisor)
{
	return dividend / divisor;
}

#endif

#endif
