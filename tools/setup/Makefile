# SPDX-License-Identifier: GPL-2.0-only

programs := setup overlay
borrowed := carrier.c describe.c named.c order.c panel-settings.c panels.c \
	stn-settings.c timing.c
probe = $(have_libfdt)
links := -lfdt
packages := libfdt-dev

include ../common/program.mk
