/* SPDX-License-Identifier: GPL-2.0-only */

#define KYO_COMPATIBLE	"kyo,tcg062hv1ae-g00"
#define KYO_VDD_UV	3300000
#define KYO_STN_LINES	0
/* The brightness steps, in per cent of a tube current of 5.0 mA. The tube needs at least 3.0 mA. */
#define KYO_TUBE_LEVELS	60 70 80 90 100
