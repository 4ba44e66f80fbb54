# SPDX-License-Identifier: GPL-2.0-only

programs := capture
borrowed := carrier.c describe.c image.c named.c order.c panel-settings.c panels.c report.c timing.c
libraries := libzip libpng json-c
links := -lfdt -lm
packages := pkgconf libzip-dev libpng-dev libjson-c-dev libfdt-dev

include ../common/program.mk
