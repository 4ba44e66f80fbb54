# SPDX-License-Identifier: GPL-2.0-only

programs := setup overlay
borrowed := carrier.c describe.c named.c order.c panel-settings.c panels.c report.c \
	stn-settings.c timing.c
libraries := json-c
links := -lfdt
packages := pkgconf libjson-c-dev libfdt-dev

include ../common/program.mk
