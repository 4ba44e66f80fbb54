/* SPDX-License-Identifier: GPL-2.0-only */
/* An example, and no real part: what the boards need to know of it. */

#define KYO_COMPATIBLE	"kyo,generic-stn"
#define KYO_VDD_UV	3300000
#define KYO_STN_LINES	4
/* It has an M input, and a switched bias supply in place of VCONT. */
#define KYO_M
#define KYO_VLCD
/* Per cent, of an LED backlight. */
#define KYO_TUBE_LEVELS	10 25 50 75 100
