/* SPDX-License-Identifier: GPL-2.0-only */
/* scoped_ksimd() makes the vector registers usable for one statement, in every build. */

#ifndef KYO_CORE_SIMD_H
#define KYO_CORE_SIMD_H

#if defined(__KERNEL__) && defined(CONFIG_KERNEL_MODE_NEON)
#include "include/compat.h"
#else
#define scoped_ksimd()
#endif

#endif
