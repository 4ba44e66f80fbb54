/* SPDX-License-Identifier: GPL-2.0-only */
/* Lets the assembly build in user space too, where the tests run it. */

#ifdef __KERNEL__
#include <linux/linkage.h>
#else
#define SYM_FUNC_START(name)	.globl name; .type name, %function; .p2align 2; name:
#define SYM_FUNC_END(name)	.size name, . - name
#endif
