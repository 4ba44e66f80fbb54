/* SPDX-License-Identifier: GPL-2.0-only */

#define KYO_COMPATIBLE	"kyo,kcb060vg1cb-a02"
#define KYO_VDD_UV	3300000
#define KYO_STN_LINES	16
#define KYO_ODD_EVEN
/* The brightness steps, in per cent of a tube current of 3.5 mA. The tube needs at least 2.0 mA. */
#define KYO_TUBE_LEVELS	60 70 80 90 100
