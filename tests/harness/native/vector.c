// SPDX-License-Identifier: GPL-2.0-only
/* The vector path: the kernel's own NEON on ARM, and its twin on x86. */

#include "native.h"

#ifdef __x86_64__
#include <immintrin.h>

#pragma GCC push_options
#pragma GCC target("avx2")

/* 8 pixels to 24 bits: compare, put the dots in order, and gather the results. */
static inline u64 pack_eight(const u32 *pixels, __m256i limit)
{
	const __m256i order = _mm256_setr_epi8(-1, -1, -1, -1, 2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13,
					       12, 2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, -1, -1,
					       -1, -1);
	/* The mean, rounded up, of a dot and 254 less its threshold has its top bit just then. */
	__m256i above = _mm256_avg_epu8(_mm256_loadu_si256((const void *)pixels), limit);

	return (u32)_mm256_movemask_epi8(_mm256_shuffle_epi8(above, order));
}

static void pack_avx2(u8 *bits, const u32 *pixels, const u32 *thresholds, u32 tiles)
{
	const __m256i top = _mm256_set1_epi8(254);
	__m256i left = _mm256_sub_epi8(top, _mm256_loadu_si256((const void *)thresholds));
	__m256i right = _mm256_sub_epi8(top, _mm256_loadu_si256((const void *)(thresholds + 8)));

	for (; tiles--; pixels += KYO_TILE, bits += 6) {
		u64 dots = pack_eight(pixels, left) >> 4 | pack_eight(pixels + 8, right) << 20;

		memcpy(bits, &dots, sizeof(dots));
	}
}

#pragma GCC pop_options

kyo_pack_fn *vector_pack(void)
{
	return __builtin_cpu_supports("avx2") ? pack_avx2 : kyo_pack_portable;
}
#else
kyo_pack_fn *vector_pack(void)
{
	return kyo_pack_neon;
}
#endif
