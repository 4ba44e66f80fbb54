/* SPDX-License-Identifier: GPL-2.0-only */
/* What the boards' include files need to know about the example STN, which is not a real part. */

#define KYO_COMPATIBLE	"kyo,generic-stn"
#define KYO_VDD_UV	3300000
#define KYO_STN_LINES	4
/* The panel has an M input, and a switched bias supply instead of VCONT. */
#define KYO_M
#define KYO_VLCD
/* The brightness steps of an LED backlight, as duty cycles in per cent. */
#define KYO_TUBE_LEVELS	10 25 50 75 100
