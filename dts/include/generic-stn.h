/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A generic STN. The board reserves the pins for four data lines, for M, for VLCD's switch
 * and for the contrast PWM.
 */

#define KYO_GENERIC
#define KYO_COMPATIBLE	"kyo,generic-stn"
#define KYO_VDD_UV	3300000
#define KYO_STN_LINES	4
#define KYO_ODD_EVEN
#define KYO_M
#define KYO_VLCD
#define KYO_VLCD_LEVEL
/* The backlight's brightness steps, as duty cycles in per cent. */
#define KYO_TUBE_LEVELS	60 70 80 90 100
