/* SPDX-License-Identifier: GPL-2.0-only */
/* A generic TFT, which overlay parameters describe. */

#define KYO_GENERIC
#define KYO_COMPATIBLE	"kyo,generic-tft"
#define KYO_VDD_UV	3300000
#define KYO_STN_LINES	0
/* The brightness steps of an LED backlight, as duty cycles in per cent. */
#define KYO_TUBE_LEVELS	10 25 50 75 100
