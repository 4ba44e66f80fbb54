/* SPDX-License-Identifier: GPL-2.0-only */

#define KYO_COMPATIBLE	"kyo,khb104sv1aa-g81"
#define KYO_VDD_UV	5000000
#define KYO_STN_LINES	16
/* The brightness steps, in per cent of a tube current of 5.0 mA. The tube needs at least 2.0 mA. */
#define KYO_TUBE_LEVELS	40 55 70 85 100
