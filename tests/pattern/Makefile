# SPDX-License-Identifier: GPL-2.0-only

programs := pattern
borrowed := describe.c image.c named.c panels.c report.c timing.c
libraries := 'libdrm >= 2.4.114' libpng json-c
packages := pkgconf libdrm-dev libpng-dev libjson-c-dev

include ../../tools/common/program.mk
